import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { defineType, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { CLI } from '../cli/support.js';
import { check, folderWith, tally } from '../support/index.js';
import { connect } from './client.js';

class Db {
  host = 'localhost';
  port = 5432;
  tls = false;
}
defineType(Db, { fields: { port: { description: 'The TCP port.' } } });
const Sink = t.union(
  t.object({ kind: t.literal('file'), path: String }),
  t.object({ kind: t.literal('web'), url: String }),
);
const App = t.object({
  db: Db,
  level: t.enum(['debug', 'very loud']),
  sinks: t.array(Sink),
  modes: t.array(t.enum(['a', 'b'])),
  'x-y': Number,
});
const HEAD = '$schema: ./app.schema.json\n';

describe('the language server', () => {
  let folder, client;
  before(async () => {
    folder = folderWith({
      'app.schema.json': JSON.stringify(toJSONSchema(App, {}, { layer: true })),
      'split.json':
        '{"properties": {"a": {"$ref": "parts/a.json"}, "b": {"$ref": "https://example.org/b"}}}',
      'old.json': '{"properties": {"cache": {"deprecated": true}}}',
      'parts/a.json': '{"enum": [1, 2]}',
      'base.jsonex': '$extends: base.jsonex\nbase { url: x }',
      'default.jsonex': '\nlow: 1',
    });
    client = await connect([CLI, 'lsp', '--stdio'], folder);
  });
  after(async () => expect(await client.close()).to.equal(0));
  const summary = (diagnostics) =>
    diagnostics.map(
      ({ range: { start, end }, severity, message }) =>
        `${start.line}:${start.character}-${end.character} ${severity} ${message}`,
    );
  const offered = async (text, options) =>
    (await client.ask('completion', text, options)).map(({ textEdit }) => textEdit.newText);

  it('strikes a deprecated key through', async () => {
    const text = '$schema: old.json\ncache: 1';
    const diagnostics = await client.notify('didOpen', 'old.jsonex', { text });
    expect(summary(diagnostics)).to.eql(['1:0-5 4 cache: this is deprecated']);
    expect(diagnostics[0].tags).to.eql([2]);
  });

  it('reports syntax errors, warnings and what the schema says, as the text changes', async () => {
    const text = `${HEAD}db { prot: 1, host: True }`;
    expect(summary(await client.notify('didOpen', 'a.jsonex', { text }))).to.have.members([
      '1:5-9 1 db.prot: unknown property; did you mean "port"?',
      '1:20-24 2 db.host: this is a string, since true, false and null are in lower case; if it is meant, quote it',
    ]);
    const end = { line: 2, character: 0 };
    const typed = { contentChanges: [{ range: { start: end, end }, text: '\nlev' }] };
    expect(summary(await client.notify('didChange', 'a.jsonex', typed))).to.eql([
      '1:5-9 1 db.prot: unknown property; did you mean "port"?',
      '2:0-3 1 this key has no colon; write key: value',
    ]);
    expect(await client.notify('didClose', 'a.jsonex')).to.eql([]);
    expect(await client.notify('didOpen', 'untitled:1', { text: '[' })).to.have.length(1);
  });

  it('follows a schema that changes', async () => {
    writeFileSync(join(folder, 'own.json'), '{}');
    expect(await client.notify('didOpen', 'b.jsonex', { text: '$schema: own.json\na: 1' })).to.eql(
      [],
    );
    writeFileSync(join(folder, 'own.json'), '{"properties": {"a": {"enum": ["x"]}}}');
    expect(summary(await client.notify('didSave', 'b.jsonex'))).to.eql(['1:3-4 1 a: expected "x"']);
    expect(await offered('$schema: own.json\na: |')).to.eql(['x']);
  });

  it('forgets a schema when its last document is closed', async () => {
    // With the same size and time, only a schema that was forgotten is read again.
    const allow = (choice) => {
      writeFileSync(join(folder, 'kept.json'), `{"properties": {"a": {"const": "${choice}"}}}`);
      utimesSync(join(folder, 'kept.json'), 1, 1);
    };
    const open = async (name) =>
      summary(await client.notify('didOpen', name, { text: '$schema: kept.json\na: 1' }));
    allow('x');
    await open('c.jsonex');
    allow('y');
    expect(await open('d.jsonex')).to.eql(['1:3-4 1 a: expected "x"']);
    await client.notify('didClose', 'c.jsonex');
    await client.notify('didClose', 'd.jsonex');
    expect(await open('c.jsonex')).to.eql(['1:3-4 1 a: expected "y"']);
  });

  const completions = [
    ['db {\n  po|\n}', ['host: ', 'port: ', 'tls: ']],
    ['db { host: a, |', ['port: ', 'tls: ']],
    ['db {\n  host: "open\n  |\n  tls: true\n}', ['host: ', 'port: ']],
    ['db { |ho: a, tls: true }', ['host', 'port']],
    ['db {}\nlevel: debug\n|\nsinks: []', ['$extends: ', 'modes: ', '"x-y": ']],
    ['level: |', ['debug', '"very loud"']],
    ['level:de|bug', [' debug', ' "very loud"']],
    ["level: '|'", ["'debug'", "'very loud'"]],
    ["db { host: 'h' }\nlevel: |\nmodes: []", ["'debug'", "'very loud'"]],
    ['db { tls: | }', ['true', 'false']],
    ['db { port: |', ['5432']],
    ['modes: [a, |]', ['a', 'b']],
    ['sinks: [{ kind: | }]', ['file', 'web']],
    ['sinks: [\n  { kind: web\n    |', ['url: ']],
    ['db { // |\n}', []],
    ['nope { |', []],
  ];
  for (const [text, expected] of completions) {
    it(`completes ${JSON.stringify(text)}`, async () =>
      expect(await offered(HEAD + text)).to.eql(expected));
  }

  it('completes JSON in quotes, over what is typed', async () => {
    const text = '{"$schema": "./app.schema.json", "db": {"host": "h", "p|"}}';
    const [{ textEdit, documentation }] = await client.ask('completion', text, { name: 'a.json' });
    expect(textEdit.newText).to.equal('"port": ');
    expect(
      text.replace('|', '').slice(textEdit.range.start.character, textEdit.range.end.character),
    ).to.equal('"p"');
    expect(documentation.value).to.include('The TCP port.');
  });

  it('follows references to local schemas alone', async () => {
    expect(await offered('$schema: split.json\na: |')).to.eql(['1', '2']);
    expect(await offered('$schema: split.json\nb: |')).to.eql([]);
    expect(await offered('$schema: missing.json\n|')).to.eql([]);
  });

  it('shows the description and the default', async () => {
    const shown = async (text) => (await client.ask('hover', HEAD + text))?.contents.value;
    expect(await shown('oops\ndb { po|rt: 1')).to.equal('The TCP port.\n\nDefault: `5432`');
    expect(await shown('level: de|bug')).to.equal('One of `"debug"`, `"very loud"`');
    expect(await shown('db { | }')).to.equal(undefined);
  });

  it('formats, unless the text has an error', async () => {
    const options = { tabSize: 4, insertSpaces: true };
    expect((await client.ask('formatting', 'a{\nb:1}', { options }))[0].newText).to.equal(
      'a {\n    b: 1\n}\n',
    );
    expect(await client.ask('formatting', 'a{', { options })).to.eql([]);
  });

  it('outlines and folds half-typed text', async () => {
    const text = '/* a\n b */\ndb {\n  ho\n  list: [\n    1\n  ]\n}\nopen {\n  a: 1';
    const names = (symbols) =>
      symbols.map(({ name, children = [] }) =>
        children.length > 0 ? { [name]: names(children) } : name,
      );
    expect(names(await client.ask('documentSymbol', text))).to.eql([
      { db: [{ list: ['0'] }] },
      { open: ['a'] },
    ]);
    const folds = await client.ask('foldingRange', text);
    expect(folds.map(({ startLine, endLine }) => `${startLine}-${endLine}`)).to.eql([
      '0-1',
      '2-6',
      '4-5',
      '8-9',
    ]);
  });

  it("goes to a base file, and to a placeholder's value in any layer beneath", async () => {
    const target = async (text) => {
      const found = await client.ask('definition', text);
      return (
        found &&
        `${found.uri.split('/').at(-1)}:${found.range.start.line}:${found.range.start.character}`
      );
    };
    expect(await target('$extends: [ba|se.jsonex]')).to.equal('base.jsonex:0:0');
    expect(await target('db { a: 1 }\nb: "${x} ${db.|a:-2}"')).to.equal('app.jsonex:0:5');
    expect(await target('$extends: base.jsonex\nb: ${base.u|rl}')).to.equal('base.jsonex:1:7');
    expect(await target('b: ${lo|w}')).to.equal('default.jsonex:1:0');
    expect(await target('$extends: base.jsonex\nb: ${HO|ME}')).to.equal(null);
  });

  it('answers at any place of any text', async () => {
    const piece = fc.constantFrom(
      ...'{}[],:"\'`\n #',
      'db',
      'level',
      '/*',
      '${',
      ' = ',
      '\\',
      '1',
      '<<<<<<< ',
    );
    const text = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(''));
    const method = fc.constantFrom(
      'completion',
      'hover',
      'documentSymbol',
      'foldingRange',
      'definition',
    );
    const reached = tally();
    await check(
      fc.asyncProperty(
        fc.constantFrom('', HEAD),
        text,
        text,
        method,
        async (head, before, after, asked) => {
          reached.note(asked);
          expect(await client.ask(asked, `${head}${before}|${after}`)).to.not.equal(undefined);
        },
      ),
      400,
    );
    reached.expectEach(['completion', 'hover', 'definition'], 20);
  });
});
