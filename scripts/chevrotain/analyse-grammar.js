import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

/** The parser of src/syntax/grammar.ts, validated and analysed by unmodified Chevrotain. */
export async function analyseGrammar() {
  const folder = mkdtempSync(join(tmpdir(), 'jsonex-grammar-'));
  const outfile = join(folder, 'grammar.mjs');
  try {
    await build({ entryPoints: ['src/syntax/grammar.ts'], bundle: true, format: 'esm', outfile });
    return (await import(pathToFileURL(outfile))).grammar();
  } finally {
    rmSync(folder, { recursive: true });
  }
}
