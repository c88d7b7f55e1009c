import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { parseTree } from 'jsonex';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { ROOT } from '../support/index.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

describe('the TextMate grammar', () => {
  let grammar;
  before(async () => {
    await oniguruma.loadWASM(
      readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
    );
    const onigLib = Promise.resolve({
      createOnigScanner: (sources) => new oniguruma.OnigScanner(sources),
      createOnigString: (text) => new oniguruma.OnigString(text),
    });
    grammar = await new textmate.Registry({
      onigLib,
      loadGrammar: async () => JSON.parse(read('grammar/jsonex.tmLanguage.json')),
    }).loadGrammar('source.jsonex');
  });

  // The scopes of each character of a text.
  function scopesOf(text) {
    let state = textmate.INITIAL;
    return text.split('\n').flatMap((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      return [
        ...line
          .split('')
          .map((_, i) => tokens.find((token) => i < token.endIndex).scopes.join(' ')),
        undefined,
      ];
    });
  }

  const cases = JSON.parse(read('fixtures/syntax-cases.json')).filter(
    ({ text, error, options }) => !error && !options && !/\r|\ufeff|\n:/.test(text),
  );

  it('sees each key and value as the parser does', () => {
    for (const text of [read('fixtures/service.jsonex'), ...cases.map((each) => each.text)]) {
      const scopes = scopesOf(text);
      const visit = (node) => {
        if (node.parent?.type === 'map') {
          expect(scopes[node.keyStart], `${node.key} in ${text}`).to.include('property-name');
        }
        if (node.type !== 'simple') return node.children.forEach(visit);
        const kind =
          { string: 'string.', number: 'constant.numeric', bigint: 'constant.numeric' }[
            typeof node.value
          ] ?? 'constant.language';
        for (const scope of scopes.slice(node.start, node.end)) {
          expect(scope ?? kind, `${node.text} in ${text}`).to.include(kind);
        }
        expect(scopes[node.end] ?? '', `after ${node.text}`).not.to.include(kind);
      };
      visit(parseTree(text));
    }
  });

  it('marks comments, escapes and placeholders, and recovers from an unclosed string', () => {
    const text = `${read('fixtures/service.jsonex')}a: "open\nlast: 1`;
    const scopes = scopesOf(text);
    for (const [piece, scope] of [
      ['// A', 'comment.line'],
      ['# a', 'comment.line'],
      ['/* c', 'comment.block'],
      ['\\u002e', 'escape'],
      ['${DB', 'placeholder'],
      ['last', 'property-name'],
    ]) {
      expect(scopes[text.indexOf(piece)], piece).to.include(scope);
    }
  });
});
