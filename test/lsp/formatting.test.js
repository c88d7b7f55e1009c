import { expect } from 'chai';
import { CLI } from '../cli/support.js';
import { folderWith } from '../support/index.js';
import { connect } from './client.js';

describe("the language server's formatting", () => {
  let client;
  before(async () => (client = await connect([CLI, 'lsp', '--stdio'], folderWith())));
  after(async () => expect(await client.close()).to.equal(0));

  const nested = (indent) => `a {\n${indent}b {\n${indent}${indent}c: 1\n${indent}}\n}\n`;
  async function formatted(text, options) {
    const edits = await client.ask('formatting', text, { options });
    return edits.map(({ newText }) => newText);
  }

  it('indents with tabs where the editor inserts no spaces', async () => {
    const options = { tabSize: 4, insertSpaces: false };
    expect(await formatted(nested('    '), options)).to.eql([nested('\t')]);
    expect(await formatted(nested('\t'), options)).to.eql([]);
  });

  it('replaces tabs where the editor inserts spaces', async () => {
    expect(await formatted(nested('\t'), { tabSize: 3, insertSpaces: true })).to.eql([
      nested('   '),
    ]);
  });
});
