import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './index.js';

/** The page whose examples need other people's libraries. `npm run test:libraries` runs them. */
export const LIBRARY_PAGE = 'docs/frameworks.md';

/** The text of a file of the project. */
export const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** The code blocks of a page. */
export function blocksOf(page) {
  const text = read(page);
  return [...text.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```$/gm)].map(
    ({ 1: language, 2: label, 3: code, index }) => ({
      language,
      label,
      code,
      line: text.slice(0, index).split('\n').length,
    }),
  );
}
