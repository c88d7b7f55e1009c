import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { parse } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { projectWith } from '../support/index.js';
import { inTurn, jsonex } from './support.js';
import { APP } from './template-app.js';

const BASE = `hosts: [x, "\${db.host}"], zip: "1.10", port: \${PORT:-8080}, plugins: [q]
  db { host: base, password: \${vault:db}, url: "pg://u:\${PW:-hunter2}@\${db.host}" }`;
const KEY_LINE = /^( *)# (.*)/;

// For each config: all its lines, and those that change a value, since they have no default to repeat.
const TOP = ['id', 'pin', 'seed', 'db.user', 'db.password', 'db.url', 'db.tls'];
const CLASS_CHANGES = [...TOP, 'level', 'home', 'verbose', 'tags'];
const CASES = {
  classes: [30, [...CLASS_CHANGES, 'port']],
  layered: [30, CLASS_CHANGES],
  untyped: [7, ['db.password', 'db.url']],
  object: [6, ['db.user', 'db.token', 'db.wait', 'pool', 'weights', 'mail']],
  zod: [
    16,
    ['id', 'home', 'workers', 'pin', 'stripe.key', 'db.user', 'db.url', 'bare', 'tls', 'mail'],
  ],
  valibot: [10, ['id', 'home', 'pin', 'db.user']],
};

describe('jsonex template', () => {
  let cwd, app;
  const run = (line) => jsonex(['template', ...line.split(' ').filter(Boolean)], { cwd });
  before(async () => {
    const more = `
      export const fresh = { type: Pool, dir: 'config', env: { files: ['.env'] } };
      export const broken = { files: ['broken.jsonex'] };
      export const verbatim = { placeholders: false, schema: z.object({ a: z.string().default('$' + '{a}'), token: z.string() }) };
      export const picky = z.object({ code: z.string().regex(/^X\\d$/) });
      export const counted = z.object({ size: z.string().transform((text) => text.length).default(99) });
      export const Text = String;`;
    const files = { 'app.js': APP + more, 'base.jsonex': BASE };
    cwd = projectWith({ ...files, 'broken.jsonex': 'password: "hunter2' }, ['zod', 'valibot']);
    app = await import(pathToFileURL(join(cwd, 'app.js')));
  });

  for (const [name, [count, expectedChanges]] of Object.entries(CASES)) {
    it(`changes nothing until a line is uncommented, and then only that key: ${name}`, async () => {
      const { stdout, stderr } = await run(`--options app.js#${name}`);
      expect(stderr).to.equal('');
      expect(stdout).not.to.match(/hunter2|4711|# old:/);
      const slots = [...stdout.matchAll(/(?<!\$)\$\{(\w+)\}/g)].map(([, each]) => [each, '12345']);
      const [needed, file] = ['needed', 'template'].map((each) => join(cwd, `${each}.jsonex`));
      writeFileSync(needed, name === 'untyped' ? '' : 'db { user: ann }');
      const load = (text) => {
        writeFileSync(file, text);
        const own = (app[name].files ?? []).map((each) => join(cwd, each));
        return loadConfig({
          ...app[name],
          files: [...own, needed, file],
          env: { source: Object.fromEntries(slots) },
          onWarning: ({ message }) => expect.fail(message),
        });
      };
      const before = load('');
      const changesOf = (config) =>
        config
          .changesSince(before)
          .map((path) => path.replace(/^\//, '').replaceAll('/', '.'))
          .filter((path) => path !== 'id');
      expect(changesOf(load(stdout))).to.eql([]);

      const lines = stdout.split('\n');
      const changed = [];
      const groups = [];
      let tried = 0;
      lines.forEach((line, at) => {
        if (/^ *\w+ \{$/.test(line)) groups.push(line.trim().split(' ')[0]);
        if (/^ *\}$/.test(line)) groups.pop();
        if (!KEY_LINE.test(line)) return;
        const entry = line.replace(KEY_LINE, '$1$2');
        const keys = [...groups, ...Object.keys(parse(entry))];
        const path = keys.join('.');
        const config = load(lines.with(at, entry).join('\n'));
        const changes = changesOf(config);
        tried++;
        expect(config.explain(keys).origin, path).to.include({ file, line: at + 1 });
        for (const each of changes) expect(`${each}.`.startsWith(`${path}.`), each).to.equal(true);
        const isChanged = changes.length > 0 || path === 'id';
        if (isChanged) changed.push(path);
        const isPlaceholder = /: \$\{\w+\}$/.test(line);
        expect(lines[at - 1].includes('an example'), path).to.equal(isChanged && !isPlaceholder);
      });
      expect(changed).to.have.members(expectedChanges);
      expect(tried).to.equal(count);
    });
  }

  it('puts each key beneath its description, before a project has files', async () => {
    expect((await run('--options app.js#fresh')).stdout).to.match(
      /^## a number\n# min: 1\n\n## a duration/,
    );
    expect((await run('--options app.js#valibot')).stdout).to.match(
      /^## The greeting.\n## port: 1\n## }\n## a string\n# greeting: /,
    );
  });

  it('writes a placeholder where no example is accepted, and none if placeholders are off', async () => {
    expect((await run('--type app.js#picky')).stdout).to.equal(
      '## a string, required\n# code: ${CODE}\n',
    );
    const lines = (await run('--options app.js#verbatim')).stdout.match(/^# .*/gm);
    expect(lines).to.eql(['# a: "${a}"', '# token: ""']);
  });

  it('calls a value an example if no input gives the default', async () => {
    expect((await run('--type app.js#counted')).stdout).to.equal(
      '## a string\n## This value is an example, not the default.\n# size: ""\n',
    );
  });

  it('refuses a config without keys, and quotes no line of a broken file', async () => {
    expect(
      await inTurn(['', '--type app.js#Text'], async (line) => (await run(line)).status),
    ).to.eql([2, 2]);
    const { status, stderr } = await run('--options app.js#broken');
    expect(status).to.equal(1);
    expect(stderr).to.include('broken.jsonex:1').and.not.include('hunter2');
  });
});
