import type { Command } from 'commander';
import { exactDigits, writeStrictJson } from '../../syntax/strict-output.js';
import { writeTree } from '../../syntax/stringify.js';
import type { TDNode } from '../../tree/node.js';
import { Document } from '../document.js';
import { withLenientFlags, type ReadFlags } from '../flags.js';
import { print } from '../report.js';

/** Adds `jsonex get`. */
export function addGet(program: Command): void {
  withLenientFlags(program.command('get <file> <path>'))
    .description('print one value; a string without its quotes')
    .option('--json', 'print it as strict JSON')
    .addHelpText('after', '\nExample:\n  jsonex get app.jsonex db.hosts.0')
    .action(async (file: string, path: string, flags: ReadFlags & { json?: true }) => {
      const node = valueAt(await Document.read(file, flags), path);
      print(
        flags.json
          ? writeStrictJson(node)
          : (node.text ?? writeTree(node, { maxDepth: Infinity }, exactDigits)),
      );
    });
}

// jq starts each path with a dot. That is taken here, where a wrong reading can damage nothing.
function valueAt(document: Document, path: string): TDNode {
  const isSpelledSo = ({ key }: TDNode): boolean =>
    key === '' || (/^\./.test(String(key)) && path.startsWith(String(key)));
  const isJq = path.startsWith('.') && !document.find('').root.children.some(isSpelledSo);
  return document.valueAt(isJq ? path.slice(1) : path);
}
