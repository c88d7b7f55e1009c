import { expect } from 'chai';
import { defineType, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { CLI } from '../cli/support.js';
import { folderWith, writeFiles } from '../support/index.js';
import { connect } from './client.js';

class Expression {}
defineType(Expression, { abstract: true });
for (const name of ['add', 'mul', 'sub']) {
  defineType(class extends Expression {}, {
    name: `expression.${name}`,
    fields: { of: Expression, n: Number },
  });
}
const files = {
  's.json': JSON.stringify({
    properties: {
      level: { description: 'In **/__tests__/** ![a](b)', default: 1 },
      db: { properties: { host: {} } },
    },
    patternProperties: { '^x-': { enum: ['on'], description: 'An extension.' } },
    additionalProperties: false,
  }),
  'tree.json': JSON.stringify(toJSONSchema(t.object({ e: Expression }), {}, { layer: true })),
  'default.jsonex': 'base { url: x }',
};
const HEAD = '$schema: ./s.json\n';

describe('the language server, for a client', () => {
  let client, folder;
  const start = async (capabilities) =>
    (client = await connect([CLI, 'lsp'], (folder = folderWith(files)), capabilities));
  afterEach(async () => expect(await client.close()).to.equal(0));

  it('completes config paths inside a placeholder', async () => {
    await start();
    const edits = async (text) =>
      (await client.ask('completion', HEAD + text)).map(({ textEdit }) => textEdit.newText);
    expect(await edits('port: ${lev|}\nlater: 1')).to.have.members([
      'later',
      'base',
      'base.url',
      'level',
      'db',
      'db.host',
    ]);
    expect(await edits('port: ${lev|\nlater: 1')).to.include.members(['level}', 'later}']);
    expect(await edits('port: "a ${db.|:-1}"')).to.include('db.host');
    expect(await edits('port: ${env:|}')).to.eql([]);
  });

  it('knows patternProperties, and escapes a plain description', async () => {
    await start();
    expect((await client.ask('completion', `${HEAD}x-a: |`)).map(({ label }) => label)).to.eql([
      'on',
    ]);
    expect((await client.ask('hover', `${HEAD}x|-a: on`)).contents.value).to.equal('An extension.');
    expect((await client.ask('hover', `${HEAD}le|vel: 1`)).contents.value).to.include(
      '\\*\\*/\\_\\_tests\\_\\_/\\*\\* !\\[a\\](b)',
    );
  });

  it('sends plain text and flat symbols unless more is declared', async () => {
    await start({});
    expect((await client.ask('hover', `${HEAD}le|vel: 1`)).contents).to.eql({
      kind: 'plaintext',
      value: 'In **/__tests__/** ![a](b)\n\nDefault: 1',
    });
    const symbols = await client.ask('documentSymbol', 'a { b: 1 }');
    expect(symbols.map(({ name, location }) => [name, location.uri])).to.eql(
      ['a', 'b'].map((name) => [name, client.uriOf('app.jsonex')]),
    );
  });

  it('watches the files in use, and outlives a refusal and an odd URI', async () => {
    await start({ workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } });
    const patterns = [];
    client.connection.onRequest('client/registerCapability', ({ registrations }) => {
      patterns.push(registrations[0].registerOptions.watchers[0].globPattern);
      throw new Error('refused');
    });
    expect(
      await client.notify('didOpen', 'a.jsonex', { text: `${HEAD}$extends: default.jsonex` }),
    ).to.have.length(1);
    writeFiles(folder, { 's.json': '{}' });
    const refreshed = client.next('a.jsonex');
    await client.connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [] });
    expect([await refreshed, patterns.sort()]).to.eql([[], ['**/default.jsonex', '**/s.json']]);
    expect(
      await client.notify('didOpen', `${client.uriOf('100')}%.jsonex`, { text: `${HEAD}a = 1` }),
    ).to.have.length(1);
  });

  it('answers for a deep recursive union, and folds one long line', async () => {
    await start();
    const text = `$schema: ./tree.json\ne ${'{ $type: expression.sub, of '.repeat(40)}{ $type: expression.add, | }${' }'.repeat(40)}`;
    expect((await client.ask('completion', text)).map(({ label }) => label)).to.include('n');
    expect(await client.ask('foldingRange', JSON.stringify(Array(50_000).fill({ a: [1] })))).to.eql(
      [],
    );
  });
});
