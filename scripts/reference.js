// Writes the reference of the manual from the doc comments of the build.
import ts from 'typescript';
import { checker, commands, entryPoints, isPublic, resolved } from './declarations.js';

const { Class, Function: FunctionFlag, Interface, TypeAlias, Variable } = ts.SymbolFlags;
const oneLine = (text) =>
  text
    .replace(/\/\*[^]*?\*\//g, '')
    .replace(/\s+/g, ' ')
    .trim();
const docOf = (symbol) =>
  ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, ' ');
const spell = (declaration) =>
  oneLine(declaration.getText())
    .replace(/^(export |declare )+|;$/g, '')
    .replace(/import\("[^"]*"\)\./g, '');
const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);

function membersOf(symbol) {
  const types = [
    symbol.flags & (Class | Variable) && checker.getTypeOfSymbol(symbol),
    symbol.flags & (Class | Interface | TypeAlias) && checker.getDeclaredTypeOfSymbol(symbol),
  ].filter((type) => type && !type.isUnion());
  return types.flatMap((type) => checker.getPropertiesOfType(type)).filter(isPublic);
}

function section(symbol) {
  const shown = symbol.flags & (FunctionFlag | TypeAlias) ? symbol.declarations : [];
  const constructors =
    symbol.members
      ?.get('__constructor')
      ?.declarations.filter((each) => !/^private/.test(each.getText())) ?? [];
  const signatures = [...shown, ...constructors].map(spell);
  const members = membersOf(symbol).map((member) =>
    `- ${member.declarations.map(spell).map(code).join(', ')}\n  ${docOf(member)}`
      .trimEnd()
      .replace('\n', '\\\n'),
  );
  return [
    `### ${symbol.name}`,
    docOf(symbol),
    signatures.length > 0 && `\`\`\`typescript\n${signatures.join('\n')}\n\`\`\``,
    members.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

// The types that the exports mention without exporting them hold settings too.
function mentionedBy(exported) {
  const all = new Set(exported);
  for (const symbol of all) {
    const visit = (node) => {
      const named = ts.isTypeReferenceNode(node) && checker.getSymbolAtLocation(node.typeName);
      const target = named && resolved(named);
      if (
        target &&
        target.flags & (Class | Interface | TypeAlias) &&
        isPublic(target) &&
        docOf(target)
      ) {
        all.add(target);
      }
      ts.forEachChild(node, visit);
    };
    for (const each of [symbol, ...membersOf(symbol)]) each.declarations.forEach(visit);
  }
  return [...all].filter((symbol) => !exported.includes(symbol));
}

const sections = (symbols) =>
  symbols.toSorted((a, b) => a.name.localeCompare(b.name, 'en')).map(section);

/** The text of docs/reference.md. */
export const reference = `${[
  '# Reference',
  '`npm run api` makes this page from the doc comments.',
  ...entryPoints.flatMap(({ name, symbols }) => [`## ${name}`, ...sections(symbols)]),
  '## Types that these mention',
  ...sections(mentionedBy(entryPoints.flatMap(({ symbols }) => symbols))),
  '## The command',
  ...commands.flatMap(({ name, help }) => [`### jsonex ${name}`, `\`\`\`text\n${help}\`\`\``]),
].join('\n\n')}\n`;
