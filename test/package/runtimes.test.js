// A config load and a round trip through the coder, on the runtimes other than Node.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { writeFiles } from '../support/index.js';
import { filesOf, install, pack, run } from './support.js';

const CONFIG = 'port: "80", password: hunter2';
const LOADED = '{"port":80,"password":"[Masked]"}';
const ROUND_TRIP = `import { JSONCoder } from 'jsonex';
  class Order { id = 0n; placed = new Date(0); tags = new Set(); next = null; }
  const option = { showType: true };
  export function roundTrip() {
    const order = Object.assign(new Order(), { id: 2n ** 70n, placed: new Date(1e12), tags: new Set(['a']) });
    order.next = order;
    const copy = JSONCoder.decode(JSONCoder.encode(order, option), Order, option);
    return [copy instanceof Order, copy.id, copy.placed.getTime(), copy.tags.has('a'), copy.next === copy].join();
  }`;
const RETURNED = 'true,1180591620717411303424,1000000000000,true,true';

// The service named internet is what a Worker's own requests go to. It is allowed no address.
const WORKERD = `using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (
    services = [
      (name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js"), (name = "app.jsonex", text = embed "config/default.jsonex")],
        bindings = [(name = "APP_PORT", text = "81")],
        compatibilityDate = "2025-09-15",
        compatibilityFlags = ["nodejs_compat"],
      )),
      (name = "internet", network = (allow = [])),
    ],
    sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
  );`;

describe('the packed package runs on', () => {
  let cwd;
  const bin = (name) => join(cwd, 'node_modules/.bin', name);
  before(() => {
    cwd = install(pack().tarball, ['bun@1', 'deno@2', 'workerd@1'], {
      ...filesOf('docs/toolchains.md'),
      'config/default.jsonex': CONFIG,
      'round-trip.mjs': ROUND_TRIP,
      'both.mjs':
        "import './main.mjs'; import { roundTrip } from './round-trip.mjs'; console.log(roundTrip());",
    });
  });

  it('Bun', () => {
    expect(run(cwd, bin('bun'), '--no-install', 'both.mjs')).to.equal(`${LOADED}\n${RETURNED}\n`);
  });

  it('Deno', () => {
    const flags = ['--cached-only', '--allow-read=.', '--allow-env'];
    expect(run(cwd, bin('deno'), 'run', ...flags, 'both.mjs')).to.equal(`${LOADED}\n${RETURNED}\n`);
  });

  it('workerd', async () => {
    const contents = `import worker from './worker.mjs'; import { roundTrip } from './round-trip.mjs';
      export default { fetch: async (...args) => new Response(await worker.fetch(...args).text() + roundTrip()) };`;
    buildSync({
      stdin: { contents, resolveDir: cwd },
      outfile: join(cwd, 'worker.js'),
      bundle: true,
      format: 'esm',
      external: ['node:*'],
    });
    writeFiles(cwd, { 'config.capnp': WORKERD });
    const server = spawn(bin('workerd'), ['serve', 'config.capnp', '--control-fd=1'], {
      cwd,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    try {
      const [line] = await Promise.race([
        once(createInterface(server.stdout), 'line'),
        once(server, 'exit'),
      ]);
      const response = await fetch(`http://127.0.0.1:${JSON.parse(line).port}/`);
      expect(await response.text()).to.equal(LOADED.replace('80', '81') + RETURNED);
    } finally {
      server.kill();
    }
  });
});
