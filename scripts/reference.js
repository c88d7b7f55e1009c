// Makes the pages of docs/reference from the doc comments of the build.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { checker, commands, entryPoints, isPublic, resolved } from './declarations.js';

const { Class, Function: FunctionFlag, Interface, TypeAlias, Variable } = ts.SymbolFlags;

// Each heading of that file names an export, and the text below it is the export's example.
const EXAMPLES = new Map(
  readFileSync('scripts/reference-examples.md', 'utf8')
    .split(/^## /m)
    .slice(1)
    .map((section) => /^(.*)\s+([^]*?)\s*$/.exec(section).slice(1)),
);

const oneLine = (text) =>
  text
    .replace(/\/\*[^]*?\*\//g, '')
    .replace(/\s+/g, ' ')
    .trim();
const spell = (declaration) =>
  oneLine(declaration.getText())
    .replace(/^(export |declare )+|;$/g, '')
    .replace(/import\("[^"]*"\)\./g, '');
const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);
const byName = (a, b) => a.name.localeCompare(b.name, 'en');

// A member with several declarations has a comment for each, and the first is the most specific.
const docOf = (symbol) =>
  ts.displayPartsToString(symbol.getDocumentationComment(checker).slice(0, 1)).replace(/\s+/g, ' ');

// The types that no entry point exports, but whose members or values a user writes or reads. Any other
// such type only serves the compiler, and gets no section.
const WORTH_READING = new Set(
  `CoderContext ConfigFile Conversion DecodeSource FilterField FilterFunction FilterResult IssueDetails JsonSettings
  MaskStrategy MergeArray OptionLike Pattern QuoteChar RewriteOptions SizeLimits TextInput Truncate TypeStyle
  VariableMap VariableName`.split(/\s+/),
);
const exported = new Set(entryPoints.flatMap(({ symbols }) => symbols));
const hasSection = (symbol) =>
  exported.has(symbol) || (WORTH_READING.has(symbol.name) && isPublic(symbol));

// The types with a section that some declarations name.
function namedIn(declarations) {
  const named = new Set();
  const visit = (node) => {
    const name =
      node.typeName ?? (ts.isExpressionWithTypeArguments(node) ? node.expression : undefined);
    const symbol = name && checker.getSymbolAtLocation(name);
    const target = symbol && resolved(symbol);
    if (target && target.flags & (Class | Interface | TypeAlias) && hasSection(target)) {
      named.add(target);
    }
    ts.forEachChild(node, visit);
  };
  declarations.forEach(visit);
  return [...named];
}

// Each type has one page: that of the first entry point that exports it, or else that mentions it.
const pageOf = new Map();
const pages = entryPoints.map(({ name, symbols }) => ({
  name,
  file: `${name.split('/').at(-1)}.md`,
  symbols,
}));
for (const page of pages) {
  for (const symbol of page.symbols) if (!pageOf.has(symbol)) pageOf.set(symbol, page);
}
for (const [symbol, page] of pageOf) {
  for (const each of namedIn(symbol.declarations)) if (!pageOf.has(each)) pageOf.set(each, page);
}
const symbolsOn = (page) => [...pageOf.keys()].filter((symbol) => pageOf.get(symbol) === page);

// Values come first, so of `type` and `Type` on one page, the type gets GitHub's numbered anchor.
const isValue = (symbol) => Boolean(symbol.flags & (Class | FunctionFlag | Variable));
const inOrder = (page) => symbolsOn(page).sort((a, b) => isValue(b) - isValue(a) || byName(a, b));

function link(symbol, from) {
  const page = pageOf.get(symbol);
  const twins = inOrder(page).filter(
    ({ name }) => name.toLowerCase() === symbol.name.toLowerCase(),
  );
  const number = twins.indexOf(symbol) > 0 ? `-${twins.indexOf(symbol)}` : '';
  return `[${code(symbol.name)}](${page === from ? '' : page.file}#${symbol.name.toLowerCase()}${number})`;
}

// Inherited members are listed only under the type that declares them.
function ownMembersOf(symbol) {
  const types = [
    symbol.flags & (Class | Variable) && checker.getTypeOfSymbol(symbol),
    symbol.flags & (Class | Interface) && checker.getDeclaredTypeOfSymbol(symbol),
  ];
  const isOwn = (member) =>
    member.declarations.some((each) =>
      ts.findAncestor(each, (node) => symbol.declarations.includes(node)),
    );
  const members = types
    .flatMap((type) => (type ? checker.getPropertiesOfType(type) : []))
    .filter(isPublic)
    .filter(isOwn);
  // A static method that has an instance method of the same name is listed once.
  return members.filter(({ name }, at) => members.findIndex((each) => each.name === name) === at);
}

function signaturesOf(symbol, members) {
  const isWhole =
    symbol.flags & (FunctionFlag | TypeAlias) || (members.length === 0 && !(symbol.flags & Class));
  if (isWhole) return symbol.declarations.map(spell);
  const heads = symbol.declarations
    .filter((each) => each.heritageClauses)
    .map(
      (each) =>
        `${ts.isClassDeclaration(each) ? 'class' : 'interface'} ${symbol.name} ${each.heritageClauses.map(spell).join(' ')}`,
    );
  const constructors = symbol.declarations
    .flatMap((each) => each.members ?? [])
    .filter(ts.isConstructorDeclaration)
    .map(spell);
  return [...heads, ...constructors.filter((each) => !each.startsWith('private'))];
}

function section(symbol, page) {
  const members = ownMembersOf(symbol);
  const signatures = signaturesOf(symbol, members);
  const linksIn = (declarations) =>
    namedIn(declarations)
      .filter((each) => each !== symbol)
      .map((each) => link(each, page));
  const see = (links) => (links.length > 0 ? `See ${links.join(', ')}.` : '');
  const items = members.map((member) => {
    const text = [docOf(member), see(linksIn(member.declarations))].filter(Boolean).join(' ');
    return `- ${member.declarations.map(spell).map(code).join(', ')}${text && `\\\n  ${text}`}`;
  });
  const heads =
    members.length === 0
      ? symbol.declarations
      : symbol.declarations.flatMap((each) => [
          ...(each.heritageClauses ?? []),
          ...(each.members ?? []).filter(ts.isConstructorDeclaration),
        ]);
  return [
    `### ${symbol.name}`,
    docOf(symbol),
    signatures.length > 0 && `\`\`\`typescript\n${signatures.join('\n')}\n\`\`\``,
    see(linksIn(heads)),
    EXAMPLES.get(symbol.name),
    items.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

// What each entry point is for. The sentence opens its page, and its part of the index.
const PURPOSES = {
  jsonex:
    'parses and edits JSONEX text, and [decodes and encodes](../coder.md) instances of your classes',
  'jsonex/config': '[loads a typed config](../config.md) from files, variables and flags',
  'jsonex/stream': 'reads and writes [large files](../streams.md) one value at a time',
  'jsonex/snapshot': 'compares a value with its stored [snapshot](../snapshots.md) in a test',
  'jsonex/schema': 'makes a JSON Schema or a Standard Schema [from your classes](../schemas.md)',
  'jsonex/decorators': 'lets you [declare types](../types.md) with decorators',
  'jsonex/prettier': 'is the [plug-in](../plugins.md) with which Prettier formats JSONEX files',
  'jsonex/vite': 'is the [plug-in](../plugins.md) with which Vite imports JSONEX files',
  'jsonex/esbuild': 'is the [plug-in](../plugins.md) with which esbuild imports JSONEX files',
  'jsonex/webpack':
    'is the [loader](../plugins.md) with which webpack, Rspack and Next.js import JSONEX files',
  'jsonex/jest': 'is the [transform](../plugins.md) with which Jest imports JSONEX files',
  'jsonex/register': 'lets Node [import and require](../plugins.md) JSONEX files',
};

function purposeOf({ name }) {
  if (!PURPOSES[name]) throw new Error(`Add ${name} to PURPOSES in scripts/reference.js.`);
  return `${code(name)} ${PURPOSES[name]}.`;
}

const FOOTER = [
  '<!-- `npm run api` makes this page. Do not edit it. -->',
  '---',
  '[Manual](../index.md)',
];
const toText = (parts) => `${[...parts, ...FOOTER].filter(Boolean).join('\n\n')}\n`;

function indexOf(page, from) {
  const list = (symbols) =>
    symbols
      .toSorted(byName)
      .map((each) => link(each, from))
      .join(', ');
  const [values, types] = [
    page.symbols.filter(isValue),
    page.symbols.filter((each) => !isValue(each)),
  ];
  const others = symbolsOn(page).filter((each) => !page.symbols.includes(each));
  return [
    `- Functions and classes: ${list(values)}`,
    types.length > 0 && `- Types: ${list(types)}`,
    others.length > 0 && `- Types that these use: ${list(others)}`,
  ]
    .filter(Boolean)
    .join('\n');
}

function pageText(page) {
  const group = (title, symbols) =>
    symbols.length > 0 ? [`## ${title}`, ...symbols.map((each) => section(each, page))] : [];
  const symbols = inOrder(page);
  return toText([
    `# The entry point ${page.name}`,
    `${purposeOf(page)} [The index](index.md) has the other entry points.`,
    indexOf(page, page),
    ...group('Functions and classes', symbols.filter(isValue)),
    ...group(
      'Types',
      symbols.filter((each) => !isValue(each)),
    ),
  ]);
}

/** The text of each page of the reference, by its path. */
export const reference = Object.fromEntries(
  [
    [
      'index.md',
      toText([
        '# Reference',
        'Look up the signature and the options of any export here, or the flags of a command.',
        ...pages.flatMap((page) => [
          `## [${page.name}](${page.file})`,
          purposeOf(page),
          indexOf(page),
        ]),
        '## [The command](command.md)',
        commands.map(({ name }) => `[${code(name)}](command.md#jsonex-${name})`).join(', '),
      ]),
    ],
    ...pages.map((page) => [page.file, pageText(page)]),
    [
      'command.md',
      toText([
        '# The command',
        'Look up the arguments and flags of each command here, as its `--help` prints them. [The manual](../command.md) has examples.',
        ...commands.flatMap(({ name, help }) => [`## jsonex ${name}`, `\`\`\`text\n${help}\`\`\``]),
      ]),
    ],
  ].map(([file, text]) => [`docs/reference/${file}`, text]),
);
