import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { loadConfig } from 'jsonex/config';
import { node, projectWith, writeFiles } from '../support/index.js';
import { native } from '../support/system.js';
import { CLI, fine, inFolder, jsonex } from './support.js';

const APP = `
import { defineType, t } from 'jsonex';
import { toStandardSchema } from 'jsonex/schema';
class Store {}
defineType(Store, { abstract: true });
defineType(class extends Store { path = ''; }, { name: 'disk' });
defineType(class extends Store { bucket = ''; }, { name: 's3' });
export class App { port = 80; level = 'info'; hosts = ['a']; db = { tls: false }; }
defineType(App, { fields: { level: t.enum(['debug', 'info']), stores: t.array(Store), name: t.nullable(String) } });
export const standard = toStandardSchema(App);`;

const messagesOf = ({ stdout }) =>
  JSON.parse(stdout).map(
    ({ line, column, path = [], message }) => `${line}:${column} ${path.join('.')}: ${message}`,
  );

describe("a class's schema", () => {
  let cwd;
  // The module gives its types names, so `schema` needs a process of its own.
  const run = (line) =>
    line.startsWith('schema')
      ? node([CLI, ...line.split(' ')], { cwd })
      : jsonex(line.split(' '), { cwd });
  before(async () => {
    cwd = projectWith({ 'app.js': APP });
    writeFiles(cwd, {
      'config/app.schema.json': (await run('schema ./app.js#App --layer')).stdout,
    });
  });

  it('is printed for a draft', async () => {
    expect(
      JSON.parse((await run('schema ./app.js#App --strict --target draft-07')).stdout),
    ).to.deep.include({
      $schema: 'http://json-schema.org/draft-07/schema#',
      required: ['stores', 'name'],
    });
    expect((await run('schema ./app.js#standard')).status).to.equal(2);
  });

  it('passes a file that loads, in which $schema is no unknown key', async () => {
    const text =
      '$schema: ./app.schema.json\nport: ${PORT:-1}\nhosts { $append: [b] }\nstores: [{ $type: s3, bucket: b }]\nname: null';
    writeFiles(cwd, { 'config/good.jsonex': text });
    expect(await run('check --strict config/good.jsonex')).to.include({ status: 0, stderr: '' });
    const { App } = await import(pathToFileURL(join(cwd, 'app.js')));
    const config = loadConfig({
      files: [join(cwd, 'config/good.jsonex')],
      type: App,
      option: { strict: true },
    });
    expect(config.value.hosts).to.eql(['a', 'b']);
  });

  it('finds each mistake once, with its line and a caret', async () => {
    const lines = [
      'prot: 1',
      'port: eighty',
      'level: 3',
      'hosts { $append: [[]] }',
      'db { tls: 2 }',
      'name: []',
      'stores: [{ $type: s3, path: p }, { $type: ftp }]',
    ];
    writeFiles(cwd, { 'bad.jsonex': lines.join('\n') });
    expect(messagesOf(await run('check --json --schema config/app.schema.json bad.jsonex'))).to.eql(
      [
        '1:1 prot: unknown property; did you mean "port"?',
        '2:7 port: expected a number',
        '3:8 level: expected "debug" or "info"',
        '4:19 hosts.$append.0: expected a string',
        '5:11 db.tls: expected a boolean',
        '6:7 name: expected a string or null',
        '7:23 stores.0.path: unknown property',
        '7:43 stores.1.$type: expected "disk" or "s3"',
      ],
    );
    const { status, stderr } = await run('check --schema config/app.schema.json bad.jsonex');
    expect([status, stderr.split('\n').slice(4, 6)]).to.eql([
      1,
      ['2 | port: eighty', '  |       ^'],
    ]);
  });
});

describe('check with a schema from elsewhere', () => {
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    required: ['name'],
    properties: {
      'a/b': { $ref: 'parts.json#/definitions/size' },
      no: false,
      one: { oneOf: [{}, {}] },
      web: { $ref: 'https://example.org/s.json#/a' },
    },
  };
  const files = {
    's.json': JSON.stringify(schema),
    'parts.json': '{"definitions": {"size": {"minimum": 1}}}',
  };

  it('follows local references, and says which it did not', async () => {
    const { run } = inFolder({
      ...files,
      a: '$schema: s.json\n"a/b": 0\nno: 1\none: 1\nweb: 1',
      'l.jsonl': '{"name":1}\n{}',
    });
    expect(messagesOf(await run('check --json a'))).to.eql([
      '1:10 $schema: "https://example.org/s.json" is not checked against, since only local schemas are read',
      '1:1 name: this is required',
      '2:8 a/b: 0 is less than 1',
      '3:5 no: this is not allowed here',
      '4:6 one: this does not match exactly one subschema (2 matches)',
    ]);
    expect(messagesOf(await run('check --json --schema s.json l.jsonl'))).to.include(
      '2:1 1.name: this is required',
    );
  });

  it('reads nothing but local files, and fails on one that it cannot use', async () => {
    const web = '{"$schema": "https://example.org/s.json"}';
    const { run } = inFolder({
      'a.json': web,
      'a.jsonex': web,
      b: '$schema: nope.json',
      c: '$schema: ./',
      d: '$schema: ./list',
      named: '$schema: order-v2',
      list: '[]',
      e: '$schema: ./loop',
      loop: '$ref: "#/nope"',
      f: '$schema: ./typo, a: x',
      typo: 'properties { a { type: strnig } }',
    });
    expect(await run('check --strict named')).to.eql(fine(''));
    expect((await run('check --strict a.json')).status).to.equal(0);
    expect(await run('check a.jsonex'))
      .to.include({ status: 0 })
      .and.property('stderr')
      .includes('only local schemas');
    expect((await run('check --schema https://example.org/s.json a.json')).status).to.equal(2);
    const causes = {
      b: 'no such file',
      c: 'not a regular file',
      d: 'must be an object',
      e: 'cannot be used',
      f: 'typo: this schema cannot be used: there is no type "strnig"; did you mean "string"?',
    };
    for (const [file, cause] of Object.entries(causes)) {
      expect(await run(`check ${file}`))
        .to.include({ status: 1 })
        .and.property('stderr')
        .includes(cause);
    }
  });
});

describe('check with a real schema', () => {
  const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
  const json = (files) =>
    Object.fromEntries(Object.entries(files).map(([name, each]) => [name, JSON.stringify(each)]));
  const reasons = async (schema, data, others) =>
    messagesOf(
      await inFolder(json({ 's.json': schema, 'a.json': data, ...others })).run(
        'check --json --schema s.json a.json',
      ),
    ).map((each) => each.replace(/^\S+ /, ''));

  it('sees the key $schema, which no schema needs to allow', async () => {
    expect(await reasons({ required: ['$schema'] }, { $schema: 's.json' })).to.eql([]);
    expect(await reasons({ additionalProperties: false }, { $schema: 's.json' })).to.eql([]);
    expect(
      await reasons({ properties: { $schema: { const: 'x' } } }, { $schema: 's.json' }),
    ).to.have.length(1);
  });

  it('takes the habits of published schemas', async () => {
    const definitions = {
      A: { type: 'number', default: { $ref: 'x', $schema: 'y' } },
      unused: { $ref: '#/nope' },
    };
    expect(
      await reasons(
        {
          $schema: 'https://json-schema.org/draft-07/schema',
          $ref: '#/definitions/A',
          definitions,
        },
        'x',
      ),
    ).to.eql([': expected a number']);
    expect(await reasons({ items: [{ type: 'null' }] }, [1])).to.eql(['0: expected null']);
    expect(await reasons({ dependencies: { a: ['b'] } }, { a: 1 })).to.eql([
      'b: this is required beside "a"',
    ]);
    expect((await reasons({ $schema: DRAFT_7, $ref: '#' }, 1))[0]).to.include('without end');
    expect(
      (
        await reasons(
          { oneOf: [{ $ref: 'https://example.org/a' }, { $ref: 'https://example.org/b' }] },
          1,
        )
      ).filter((each) => !each.includes('only local')),
    ).to.eql([]);
  });

  it('follows a reference to a sibling file under an https $id', async () => {
    const [$id, part] = ['https://example.org/v1/root.json', 'https://example.org/v1/part.json'];
    const cases = [
      [{ $id, $ref: 'part.json' }, {}],
      [{ $ref: 'part.json' }, { $id: part }],
      [{ $ref: part }, { $id: part }],
      [{ $id, $ref: part }, { $id: part }],
    ];
    for (const [root, own] of cases) {
      expect(
        await reasons(root, 1, {
          'part.json': { ...own, $ref: '#/$defs/a', $defs: { a: { type: 'null' } } },
        }),
      ).to.eql([': expected null']);
    }
    expect(
      (await reasons({ $id, $ref: part }, 1, { 'part.json': { type: 'module' } }))[0],
    ).to.include('only local');
  });

  it('names the cause', async () => {
    const target = { anyOf: [{ enum: ['es5', 'es2022'] }, { pattern: '^[Ee][Ss](5|2022)$' }] };
    expect(await reasons(target, 'es2o22')).to.eql([': expected "es5" or "es2022"']);
    const [long] = await reasons(
      { enum: Array.from({ length: 900 }, (_, i) => `zone/${i}`) },
      'zone/77x',
    );
    expect(long).to.match(/^: expected "zone\/77" or .{50,60}, or one of 895 more$/);
    const closed = {
      allOf: [{ properties: { port: { type: 'number' }, host: {} } }],
      unevaluatedProperties: false,
    };
    expect(await reasons(closed, { port: 'x', host: 1, hots: 1 })).to.eql([
      'port: expected a number',
      'hots: unknown property; did you mean "host"?',
    ]);
    const bounds = {
      a: { maxProperties: 0 },
      b: { minLength: 2 },
      c: { exclusiveMaximum: 1 },
      d: { multipleOf: 2 },
      e: { format: 'date' },
      f: { contains: false },
      g: { propertyNames: { enum: ['k'] } },
      h: { if: false, else: { not: {} } },
    };
    expect(
      await reasons(
        { properties: bounds, patternProperties: { '^z': false } },
        { a: { k: 1 }, b: '', c: 1, d: 1, e: 'x', f: [], g: { j: 1 }, h: 1, z: 1 },
      ),
    ).to.eql([
      'a: expected at most 0 properties',
      'b: expected at least 2 characters',
      'c: 1 is not less than 1',
      'd: 1 is not a multiple of 2',
      'e: this does not match the format "date"',
      'f: the number of items that match "contains" must be at least 1',
      'g.j: expected "k"',
      'h: this is not allowed here',
      'z: this is not allowed here',
    ]);
  });

  it('ends for a deep recursive union, and for many unique items', async () => {
    const variant = (kind) => ({ properties: { of: { $ref: '#' }, kind: { const: kind } } });
    const nest = (kind) =>
      Array(60)
        .fill()
        .reduce((of) => ({ of, kind: 'c' }), { kind });
    const schema = { anyOf: [...'abc'].map(variant) };
    expect(await reasons(schema, nest('a'))).to.eql([]);
    expect(await reasons(schema, nest('x'))).to.eql([
      `${'of.'.repeat(60)}kind: expected "a" or "b" or "c"`,
    ]);
    const items = Array.from({ length: 10_000 }, (_, id) => ({ id }));
    expect(await reasons({ uniqueItems: true }, [...items, { id: 0 }])).to.eql([
      ': this list has duplicate items',
    ]);
  });

  it('lists a thousand findings, and says that there are more', async () => {
    const { run } = inFolder({
      's.json': '{"items": false}',
      a: `[${'1,'.repeat(150_000)}]`,
      b: 'k: 1\n'.repeat(150_000),
    });
    for (const [args, status] of [
      ['--schema s.json a', 1],
      ['b', 0],
    ]) {
      const result = await run(`check --json ${args}`);
      const found = messagesOf(result);
      expect([result.status, found.length]).to.eql([status, 1001]);
      expect(found.at(-1)).to.include('there are more problems');
    }
  });

  it('passes a fresh clone, and says once what it did not validate', async () => {
    const web = { $schema: 'https://example.org/s.json' };
    const { run } = inFolder(
      json({
        'a.json': web,
        'b.json': web,
        'c.json': { $schema: './node_modules/@a/b/s.json' },
        bad: { $schema: './nope.json' },
      }),
    );
    const { status, stderr } = await run('check .');
    expect([status, stderr.match(/^note: .*?,|warning: .*/gm)]).to.eql([
      0,
      [
        `warning: $schema: this file is not validated, since ${JSON.stringify(native('node_modules/@a/b'))} is not installed`,
        'note: 2 files were not validated,',
      ],
    ]);
    expect(await run('check --no-schema --strict . bad')).to.eql(fine(''));
  });
});

describe('check of a config file', () => {
  it("finds a missing base, and a placeholder's default that does not fit", async () => {
    const text =
      '$schema: ./s.json\n$extends: [./nope.jsonex, s.json]\nlevel: ${L:-verbose}\nport: ${P:-x}\nname: ${N:-1.10}\nhosts: "${H:-a,b}"';
    const cwd = projectWith({ 'app.js': APP, 'a.jsonex': text });
    writeFiles(cwd, { 's.json': node([CLI, 'schema', './app.js#App', '--layer'], { cwd }).stdout });
    expect(messagesOf(await jsonex(['check', '--json', 'a.jsonex'], { cwd }))).to.eql([
      '2:12 $extends.0: there is no file "nope.jsonex"',
      `3:8 level: this placeholder's default does not fit: expected "debug" or "info"`,
      "4:7 port: this placeholder's default does not fit: expected a number",
    ]);
  });
});

describe('jsonex schema', () => {
  it("keeps the program's log lines out of the schema, and says how to load TypeScript", () => {
    const cwd = projectWith({
      'a.js': "console.log('up'); setTimeout(console.info, 1, 'later'); export class A { n = 1 }",
      'b.ts': 'export enum B { b }',
    });
    const { stdout, stderr } = node([CLI, 'schema', './a.js#A'], { cwd });
    expect([JSON.parse(stdout).type, stderr]).to.eql(['object', 'up\nlater\n']);
    expect(node([CLI, 'schema', './b.ts#B'], { cwd }).stderr).to.include('--import tsx');
  });
});
