// Generates grammar/ from the Chevrotain grammar.
// With --check it writes nothing, and fails if a file is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import railroad from 'railroad-diagrams';
import { analyseGrammar } from './chevrotain/analyse-grammar.js';

const NOTICE = 'Generated from src/syntax/grammar.ts by `npm run grammar`. Do not edit.';
const TERMINALS = {
  Key: 'a quoted or bare key and its colon, which may be left out only before a { on the same line',
  QuotedString: 'text in double, single or back quotes',
  Literal: 'true, false, null or a number',
  BareString: 'any other unquoted text, up to a line end, a comma, a closer or a comment',
  EntryEnd: 'a comma, a line end or both; before a closer or TextEnd, also nothing',
  TextEnd: 'the end of the text',
};

function render(production, as) {
  const parts = production.definition?.map((part) => render(part, as));
  if (production.type === 'NonTerminal') return as.rule(production.name);
  if (production.type === 'Terminal') return as.terminal(production.label);
  if (production.type === 'Alternation') return as.choice(parts);
  const sequence = as.sequence(parts);
  return as[production.type]?.(sequence) ?? sequence;
}

const asEbnf = {
  rule: (name) => name,
  terminal: (label) => (label in TERMINALS ? label : `"${label}"`),
  choice: (parts) => `( ${parts.join(' | ')} )`,
  sequence: (parts) => parts.join(' , '),
  Option: (body) => `[ ${body} ]`,
  Repetition: (body) => `{ ${body} }`,
  RepetitionMandatory: (body) => `${body} , { ${body} }`,
};

const asDiagram = {
  rule: (name) => railroad.NonTerminal(name),
  terminal: (label) => railroad.Terminal(label),
  choice: (parts) => railroad.Choice(0, ...parts),
  sequence: (parts) => railroad.Sequence(...parts),
  Option: (body) => railroad.Optional(body),
  Repetition: (body) => railroad.ZeroOrMore(body),
  RepetitionMandatory: (body) => railroad.OneOrMore(body),
};

const rules = (await analyseGrammar()).getSerializedGastProductions();
const terminals = Object.entries(TERMINALS);
const css = createRequire(import.meta.url).resolve('railroad-diagrams/railroad-diagrams.css');
const files = {
  'grammar/jsonex.ebnf': [
    `(* ${NOTICE} *)`,
    '(* Space and comments may stand between any two terminals. See docs/syntax.md. *)\n',
    ...rules.map((rule) => `${rule.name} = ${render(rule, asEbnf)} ;`),
    '',
    ...terminals.map(([name, meaning]) => `${name} = ? ${meaning} ? ;`),
  ],
  'grammar/railroad.html': [
    `<!doctype html>\n<!-- ${NOTICE} -->`,
    `<meta charset="utf-8">\n<title>JSONEX grammar</title>\n<style>\n${readFileSync(css, 'utf8')}</style>`,
    ...rules.map((rule) => `<h2>${rule.name}</h2>\n${railroad.Diagram(render(rule, asDiagram))}`),
    '<h2>Terminals</h2>\n<dl>',
    ...terminals.map(([name, meaning]) => `<dt>${name}</dt><dd>${meaning}</dd>`),
    '</dl>',
  ],
};

for (const [path, lines] of Object.entries(files)) {
  const text = `${lines.join('\n')}\n`;
  if (!process.argv.includes('--check')) {
    writeFileSync(path, text);
  } else if (
    readFileSync(path, 'utf8').replaceAll('\r\n', '\n') !== text.replaceAll('\r\n', '\n')
  ) {
    console.error(`${path} is stale; run npm run grammar`);
    process.exitCode = 1;
  }
}
