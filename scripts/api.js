// Lists the public API of the build in api.txt: exports, members, error codes, commands and flags.
// It writes docs/reference too. With --check it writes nothing, and fails if either differs.
import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { checker, commands, effects, entryPoints, isPublic } from './declarations.js';
import { reference } from './reference.js';

const FLAGS =
  ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const lines = [...effects];

function listMembers(owner, type) {
  for (const member of checker.getPropertiesOfType(type).filter(isPublic)) {
    const optional = member.flags & ts.SymbolFlags.Optional ? '?' : '';
    const spelled = checker.typeToString(checker.getTypeOfSymbol(member), undefined, FLAGS);
    lines.push(
      `${owner}${member.name}${optional}: ${optional ? spelled.replace(/ \| undefined$/, '') : spelled}`,
    );
  }
}

for (const entry of entryPoints) {
  for (const symbol of entry.symbols) {
    const name = `${entry.name} ${symbol.name}`;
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

for (const { name: command, help: text } of commands) {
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
  for (const [page, text] of Object.entries(reference)) {
    if (readFileSync(page, 'utf8').replaceAll('\r', '') !== text) {
      throw new Error(`${page} is stale; run npm run api.`);
    }
  }
} else {
  for (const [page, text] of Object.entries(reference)) writeFileSync(page, text);
  writeFileSync('api.txt', `${listed.join('\n')}\n`);
}
