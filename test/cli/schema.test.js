import { join } from 'node:path';
import { expect } from 'chai';
import { loadConfig } from 'jsonex/config';
import { node, projectWith, writeFiles } from '../support/index.js';
import { CLI, fine, inFolder } from './support.js';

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
  const run = (line) => node([CLI, ...line.split(' ')], { cwd });
  before(() => {
    cwd = projectWith({ 'app.js': APP });
    writeFiles(cwd, { 'config/app.schema.json': run('schema ./app.js#App --layer').stdout });
  });

  it('is printed for a draft', () => {
    expect(
      JSON.parse(run('schema ./app.js#App --strict --target draft-07').stdout),
    ).to.deep.include({
      $schema: 'http://json-schema.org/draft-07/schema#',
      required: ['stores', 'name'],
    });
    expect(run('schema ./app.js#standard').status).to.equal(2);
  });

  it('passes a file that loads, in which $schema is no unknown key', async () => {
    const text =
      '$schema: ./app.schema.json\nport: ${PORT:-1}\nhosts { $append: [b] }\nstores: [{ $type: s3, bucket: b }]\nname: null';
    writeFiles(cwd, { 'config/good.jsonex': text });
    expect(run('check --strict config/good.jsonex')).to.include({ status: 0, stderr: '' });
    const { App } = await import(join(cwd, 'app.js'));
    const config = loadConfig({
      files: [join(cwd, 'config/good.jsonex')],
      type: App,
      option: { strict: true },
    });
    expect(config.value.hosts).to.eql(['a', 'b']);
  });

  it('finds each mistake once, with its line and a caret', () => {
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
    expect(messagesOf(run('check --json --schema config/app.schema.json bad.jsonex'))).to.eql([
      '1:1 prot: unknown property; did you mean "port"?',
      '2:7 port: expected a number',
      '3:8 level: expected "debug" or "info"',
      '4:19 hosts.$append.0: expected a string',
      '5:11 db.tls: expected a boolean',
      '6:7 name: expected a string or null',
      '7:23 stores.0.path: unknown property',
      '7:43 stores.1.$type: expected "disk" or "s3"',
    ]);
    const { status, stderr } = run('check --schema config/app.schema.json bad.jsonex');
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

  it('follows local references, and says which it did not', () => {
    const { run } = inFolder({
      ...files,
      a: '$schema: s.json\n"a/b": 0\nno: 1\none: 1\nweb: 1',
      'l.jsonl': '{"name":1}\n{}',
    });
    expect(messagesOf(run('check --json a'))).to.eql([
      '1:10 $schema: "https://example.org/s.json" is not checked against, since only local schemas are read',
      '1:1 name: this is required',
      '2:8 a/b: 0 is less than 1',
      '3:5 no: this is not allowed here',
      '4:6 one: this does not match exactly one subschema (2 matches)',
    ]);
    expect(messagesOf(run('check --json --schema s.json l.jsonl'))).to.include(
      '2:1 1.name: this is required',
    );
  });

  it('reads nothing but local files, and fails on one that it cannot use', () => {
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
    expect(run('check --strict a.json named')).to.eql(fine(''));
    expect(run('check a.jsonex'))
      .to.include({ status: 0 })
      .and.property('stderr')
      .includes('only local schemas');
    expect(run('check --schema https://example.org/s.json a.json').status).to.equal(2);
    const causes = {
      b: 'no such file',
      c: 'not a regular file',
      d: 'must be an object',
      e: 'cannot be used',
      f: 'typo: this schema cannot be used: there is no type "strnig"; did you mean "string"?',
    };
    for (const [file, cause] of Object.entries(causes)) {
      expect(run(`check ${file}`))
        .to.include({ status: 1 })
        .and.property('stderr')
        .includes(cause);
    }
  });
});
