import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { folderWith, ROOT } from '../support/index.js';
import { blocksOf } from '../support/manual.js';

/** The folder where the tools that only these tests need are installed. */
export const TOOLS = join(ROOT, 'test/package/tools');

// No tool may report home, or look for an update.
const OFFLINE = {
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  BUN_ENABLE_CRASH_REPORTING: '0',
  npm_config_update_notifier: 'false',
};

/** Runs a command, and gives its status and all that it prints. */
export function attempt(cwd, command, ...args) {
  // What npm tells its scripts would steer the npm that is run here.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_|^CI$/.test(name)),
  );
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env: { ...env, ...OFFLINE, NO_COLOR: '1' },
    encoding: 'utf8',
  });
  return { status, stdout, output: `${stdout}${stderr}` };
}

/** Runs a command that must succeed, and gives its standard output. */
export function run(cwd, command, ...args) {
  const { status, stdout, output } = attempt(cwd, command, ...args);
  expect(status, `${command} ${args.join(' ')}\n${output}`).to.equal(0);
  return stdout;
}

/** The files that a page of the manual shows, by their names. */
export function filesOf(page) {
  const blocks = blocksOf(page).filter(({ label }) => label.startsWith('recipe='));
  return Object.fromEntries(blocks.map(({ label, code }) => [label.slice('recipe='.length), code]));
}

const HOMES = [ROOT, TOOLS];

/** One of the project's development tools. */
export const tool = (name) =>
  HOMES.map((home) => join(home, 'node_modules/.bin', name)).find(existsSync);

let packed;

/** A git repository of the project as it is, and the tarball that it packs to. */
export function pack() {
  if (packed) return packed;
  // Packing builds, so it happens in a copy, and not under the other tests.
  const copy = folderWith();
  cpSync(ROOT, copy, {
    recursive: true,
    filter: (path) => !/^(node_modules|dist|\.git|\.released)$/.test(basename(path)),
  });
  const author = [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.org',
    '-c',
    'commit.gpgsign=false',
  ];
  run(copy, 'git', 'init', '--quiet');
  run(copy, 'git', 'add', '.');
  run(copy, 'git', ...author, 'commit', '--quiet', '--message=test');
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  run(copy, 'npm', 'pack');
  return (packed = {
    copy,
    tarball: join(
      copy,
      readdirSync(copy).find((name) => name.endsWith('.tgz')),
    ),
  });
}

/** A new project that has installed the package, and some others at the versions that we use. */
export function install(origin, names, files = {}) {
  const manifests = HOMES.map((home) =>
    JSON.parse(readFileSync(join(home, 'package.json'), 'utf8')),
  );
  const devDependencies = Object.assign({}, ...manifests.map((each) => each.devDependencies));
  const others = names.map((name) =>
    name in devDependencies ? `${name}@${devDependencies[name]}` : name,
  );
  const cwd = folderWith({ 'package.json': '{}', ...files });
  run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', origin, ...others);
  return cwd;
}

const ENTRIES = ['config', 'stream', 'snapshot', 'decorators', 'schema'];

// Statements for every entry point, each spelled by a function of its name and path.
const imports = (spell) =>
  [spell('main', 'jsonex'), ...ENTRIES.map((name) => spell(name, `jsonex/${name}`))].join('\n');

/** Imports every entry point. */
export const IMPORTS = imports((name, path) => `import * as ${name} from '${path}';`);

/** Requires every entry point. */
export const REQUIRES = imports((name, path) => `const ${name} = require('${path}');`);

/** The file that `USE` reads. */
export const APP = { 'app.jsonex': '$type: sub, port: "1"' };

/** Defines `use`, which registers a type through one entry point and meets it through the others. */
export const USE = `
  async function use() {
    class Db { port = 0; }
    class Sub extends Db { pin = 1; }
    decorators.type({ name: 'sub', fields: { pin: { secret: true } } })(Sub);
    const loaded = config.loadConfig({ files: ['app.jsonex'], type: Db }).value;
    let error;
    try { snapshot.assertMatchesSnapshot(1); } catch (thrown) { error = thrown; }
    const { value } = await stream.decodeStream('{$type: sub}').next();
    const variants = schema.toJSONSchema(Db).anyOf.length;
    return [main.JSONCoder.encode(loaded), value instanceof Sub, error instanceof main.JsonexError, variants].join(' ');
  }`;

/** What `use` gives. */
export const USED = '{"$type":"sub","port":1,"pin":"[Masked]"} true true 2';
