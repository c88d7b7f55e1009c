// Lists the public API of the build in api.txt: exports, members, error codes, commands and flags.
// With --check it writes nothing, and fails if the list differs.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(exports).filter(([, target]) => target.import);
const program = ts.createProgram(
  entries.map(([, target]) => target.import.types),
  { strict: true, module: ts.ModuleKind.NodeNext, types: ['node'] },
);
const checker = program.getTypeChecker();
const FLAGS =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const lines = [];

function listMembers(owner, type) {
  for (const member of checker.getPropertiesOfType(type)) {
    const [declaration] = member.declarations ?? [];
    const isOurs = declaration?.getSourceFile().fileName.includes('dist/types/');
    if (
      !isOurs ||
      member.name.startsWith('#') ||
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private
    ) {
      continue;
    }
    const optional = member.flags & ts.SymbolFlags.Optional ? '?' : '';
    const spelled = checker.typeToString(checker.getTypeOfSymbol(member), undefined, FLAGS);
    lines.push(
      `${owner}${member.name}${optional}: ${optional ? spelled.replace(/ \| undefined$/, '') : spelled}`,
    );
  }
}

for (const [path, target] of entries) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(target.import.types));
  for (const alias of checker.getExportsOfModule(module)) {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const name = `${path.replace('.', 'jsonex')} ${alias.name}`;
    const value = checker.getTypeOfSymbol(symbol);
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    lines.push(
      symbol.flags & ts.SymbolFlags.Function
        ? `${name}: ${checker.typeToString(value, undefined, FLAGS)}`
        : name,
    );
    if (symbol.flags & ts.SymbolFlags.Value) listMembers(`${name}.`, value);
    if (type.isUnion()) {
      lines.push(
        ...type.types.map((each) => `${name} | ${checker.typeToString(each, undefined, FLAGS)}`),
      );
    } else if (symbol.flags & ts.SymbolFlags.Type) listMembers(`${name}#`, type);
  }
}

const help = (...args) =>
  execFileSync(process.execPath, ['dist/cli.js', ...args, '--help'], { encoding: 'utf8' });
for (const [, command] of help().matchAll(/^ {2}(\w+) \[options\]/gm)) {
  const text = help(command);
  lines.push(text.split('\n')[0].replace('Usage: jsonex', 'command'));
  for (const [, flag] of text.matchAll(/^ {2}(--\S+(?: [<[]\S+)?)/gm)) {
    lines.push(`command ${command} ${flag}`);
  }
}

const listed = lines.sort();
if (process.argv.includes('--check')) {
  const known = readFileSync('api.txt', 'utf8').trim().split(/\r?\n/);
  const changes = [
    ...known
      .filter((line) => !listed.includes(line))
      .map((line) => `gone, which may break users: ${line}`),
    ...listed
      .filter((line) => !known.includes(line))
      .map((line) => `new, and to be kept for good: ${line}`),
  ];
  if (changes.length > 0) {
    throw new Error(`The API changed. If that is meant, run npm run api.\n${changes.join('\n')}`);
  }
} else {
  writeFileSync('api.txt', `${listed.join('\n')}\n`);
}
