// An ESLint rule that refuses an import which leads back to its own file. The published rules
// for this cannot count the imports of types.
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import ts from 'typescript';

const fileOf = (importer, path) => resolve(dirname(importer), path.replace(/\.js$/, '.ts'));

// The relative imports of a text, static or dynamic.
function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({
      target: fileOf(file, fileName),
      offset: pos,
      isOfTypes: /(?:import|export) type [^;]*$/.test(text.slice(0, pos)),
    }));
}

const known = new Map();

function importsOf(file) {
  const text = readFileSync(file, 'utf8');
  if (known.get(file)?.text !== text) known.set(file, { text, imports: importsIn(file, text) });
  return known.get(file).imports;
}

// The shortest chain of imports from one file to another.
function chainOf(start, end, counts) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const { target } of importsOf(file).filter(counts)) {
      if (!chains.has(target)) chains.set(target, [...chain, target]);
    }
  }
  return undefined;
}

/** The rule. With `{ withTypes: true }`, an `import type` counts too. */
export const noImportCircle = {
  meta: { schema: [{ type: 'object', properties: { withTypes: { type: 'boolean' } } }] },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, options } = context;
      const counts = ({ isOfTypes, target }) =>
        (options[0]?.withTypes || !isOfTypes) && ts.sys.fileExists(target);
      for (const { target, offset } of importsIn(filename, sourceCode.text).filter(counts)) {
        const chain = chainOf(target, filename, counts)?.map((file) => basename(file));
        const loc = sourceCode.getLocFromIndex(offset);
        if (chain) {
          context.report({ loc, message: `This import is in a circle: ${chain.join(' -> ')}.` });
        }
      }
    },
  }),
};
