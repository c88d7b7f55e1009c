// The built package as its users meet it: its type declarations, and the help of its command.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import ts from 'typescript';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(exports).filter(([, target]) => target.import);
const program = ts.createProgram(
  entries.map(([, target]) => target.import.types),
  { strict: true, module: ts.ModuleKind.NodeNext, types: ['node'] },
);

/** The compiler's view of the declarations. */
export const checker = program.getTypeChecker();

/** What a symbol stands for, if it is an import or a re-export. */
export function resolved(symbol) {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

const declared = entries.map(([path, target]) => ({
  name: path.replace('.', 'jsonex'),
  symbols: checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(target.import.types)))
    .map(resolved),
}));

/** Each entry point that has exports: its name, with those exports. */
export const entryPoints = declared.filter(({ symbols }) => symbols.length > 0);

/** The names of the entry points that are imported only for their effect. */
export const effects = declared.filter(({ symbols }) => !symbols.length).map(({ name }) => name);

/** Whether the package declares a symbol, and does not keep it private. */
export function isPublic({ name, declarations: [declaration] = [] }) {
  return (
    declaration?.getSourceFile().fileName.includes('dist/types/') &&
    !name.startsWith('#') &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private)
  );
}

const help = (...args) =>
  execFileSync(process.execPath, ['dist/cli.js', ...args, '--help'], { encoding: 'utf8' });

/** Each command's name, with its help. */
export const commands = [...help().matchAll(/^ {2}(\w+) \[options\]/gm)].map(([, name]) => ({
  name,
  help: help(name),
}));
