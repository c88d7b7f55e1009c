import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { stringify } from 'jsonex';
import { helpText } from 'jsonex/config';
import { projectWith } from '../support/index.js';
import { inTurn, jsonex } from './support.js';

// The outputs of `env`, `template` and `helpText` for a class `App`.
async function outputsOf(code, text = '{}') {
  const cwd = projectWith({
    'app.js': `import { fileURLToPath } from 'node:url';
      import { defineType, t } from 'jsonex';
      ${code}
      const dir = fileURLToPath(new URL('config', import.meta.url));
      export const options = { type: App, dir, env: { prefix: 'APP_' } };`,
    'config/default.jsonex': text,
  });
  const [env, template] = await inTurn(
    ['env', 'template'],
    async (command) => (await jsonex([command, '--options', 'app.js#options'], { cwd })).stdout,
  );
  const { options } = await import(pathToFileURL(join(cwd, 'app.js')));
  return { cwd, env, template, help: helpText(options) };
}

describe('the listings of settings', () => {
  it('name every tag of a union, and null', async () => {
    const { env, template, help } = await outputsOf(`
      class App { cache = { kind: 'memory', size: 1 }; proxy = null; port = 1; mode = 'a'; data = 1; }
      const cache = t.union(
        t.object({ kind: t.literal('memory'), size: Number }),
        t.object({ kind: t.literal('redis'), url: String }),
      );
      const port = t.union(t.nullable(Number), Boolean);
      const mode = t.union(t.literal('a'), t.literal(null));
      defineType(App, { fields: { cache, proxy: t.nullable(String), port, mode, data: t.json } });`);
    for (const output of [env, template, help]) {
      expect(output).to.include('"memory" or "redis"');
      expect(output).to.include('a string or null');
      expect(output).to.include('a number or a boolean or null');
      expect(output.match(/ or null/g)).to.have.length(3);
    }
  });

  it('show a path as it is written, and no default that is built from a path', async () => {
    const { cwd, env, template, help } = await outputsOf(
      `class App { dataDir = 'data'; name = 'n'; }
      const paths = { dataDir: t.path, logFile: t.path, cache: t.path, all: t.array(t.path), home: t.path };
      const tls = t.object({ cert: t.path });
      const copy = t.object({ cert: String });
      defineType(App, { fields: { ...paths, tls, copy, url: String, again: String } });`,
      `logFile: "\${dataDir}/app.log", cache: "\${CACHE:-tmp}/\${name}", all: [a, "\${name}"]
      home: "~/\${name}", url: "file://\${cache}", again: "\${url}", tls { cert: "\${name}.pem" }, copy: "\${tls}"`,
    );
    for (const output of [env, template, help]) {
      expect(output).not.to.include(basename(cwd));
      expect(output).not.to.match(/app\.log|file:/);
    }
    expect(help.match(/(?<=default: )[^;\n]*/g)).to.have.members(
      ['data', 'n', 'tmp/n', ['a', 'n'], '~/n', 'n.pem'].map((each) =>
        stringify(each, { indentFactor: 0 }),
      ),
    );
    expect(env).to.include('# CACHE=tmp\n');
    expect(template).to.match(/relative to this file's folder.*\n# dataDir: "data"/);
    expect(template).to.match(/relative to this file's folder.*\n# all: /);
    expect(template).to.include('## a string\n# name: "n"');
  });
});
