// Reads the order of the manual's pages from the table of contents in docs/index.md.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

/** The project's folder. All paths of pages start there, and have forward slashes. */
export const ROOT = join(import.meta.dirname, '..');

/** The manual's home. */
export const HOME = 'docs/index.md';

const REFERENCE = 'docs/reference/index.md';

/** The text of a file of the project. */
export const read = (path) => readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n');

/** The groups of the table of contents, each with its pages. The reference has `pages` of its own. */
export function contents() {
  const [, ...groups] = read(HOME).split(/^### /m);
  return groups.map((group) => ({
    title: group.slice(0, group.indexOf('\n')),
    pages: linksIn(group, /^- \[(.+?)\]\((.+?)\)/gm, HOME).map((page) =>
      page.path === REFERENCE ? { ...page, pages: referencePages() } : page,
    ),
  }));
}

/** The paths of the pages in the table of contents, in its order. */
export function listedPaths() {
  const pathsOf = ({ path, pages = [] }) => [...(path ? [path] : []), ...pages.flatMap(pathsOf)];
  return contents().flatMap(pathsOf);
}

const referencePages = () => linksIn(read(REFERENCE), /^## \[(.+?)\]\((.+?)\)/gm, REFERENCE);

function linksIn(text, pattern, page) {
  return [...text.matchAll(pattern)].map(([, title, link]) => ({
    title,
    path: posix.join(posix.dirname(page), link),
  }));
}
