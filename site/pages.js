// Gathers what VitePress builds from: the manual, and every file of the project that its links reach.
import { cpSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { HOME, listedPaths, read, ROOT } from './contents.js';

/** Where the built playground is on the site. */
export const PLAYGROUND = 'playground/index.html';

// For readers of the plain files. The site has a sidebar instead.
const FOOTER = /\n---\n+\[Manual\]\((?:\.\.\/)?index\.md\)\s*$/;
// Code is matched too, so that what looks like a link in an example stays as it is.
const CODE_OR_LINK = /(`+)[^]*?\1|\]\((?!\w+:)([^)#\s]+)/g;
// A browser shows these files itself. Any other file becomes a page with its highlighted text.
const SHOWN_AS_IT_IS = /\.(html|png|jpe?g|gif|svg|webp)$/;

/** The name of a file or folder among the site's sources: `docs/types.md` is `types.md`. */
export function nameOf(path) {
  const name = path.replace(/^docs\//, '');
  if (/^[A-Z]+\.md$/.test(path)) return path.toLowerCase();
  if (path.endsWith('.md') || SHOWN_AS_IT_IS.test(path)) return name;
  // Some servers take `main.js.html` for a script, and hide `.npmrc.html`.
  return `${name.replaceAll('.', '-')}.md`;
}

/** Writes the site's sources into a folder. */
export function gather(folder) {
  const listed = listedPaths();
  // The loop also visits the paths that it adds.
  const paths = new Set([HOME, ...listed]);
  for (const path of paths) {
    if (SHOWN_AS_IT_IS.test(path)) {
      cpSync(join(ROOT, path), join(folder, 'public', nameOf(path)));
      continue;
    }
    const text = markdownOf(path).replace(CODE_OR_LINK, (match, code, link) => {
      if (code) return match;
      const target = posix.join(posix.dirname(path), link).replace(/\/$/, '');
      if (target.startsWith('..') || !existsSync(join(ROOT, target))) {
        throw new Error(`${path} links to ${link}, which the project does not have.`);
      }
      paths.add(target);
      return `](/${nameOf(target)}`;
    });
    const file = join(folder, nameOf(path));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `---\n${JSON.stringify(settingsOf(path, listed))}\n---\n\n${text}`);
  }
  const playground = join(ROOT, 'examples/playground/dist');
  cpSync(playground, join(folder, 'public', dirname(PLAYGROUND)), { recursive: true });
}

function markdownOf(path) {
  if (statSync(join(ROOT, path)).isDirectory()) return folderPage(path);
  if (!path.endsWith('.md')) return filePage(path);
  const text = read(path).replace(FOOTER, '');
  if (path !== 'docs/playground.md') return text;
  // Without a target, VitePress would look for a page of its own at that address.
  const button = `<p class="actions"><a href="${PLAYGROUND}" target="_self">Open the playground</a></p>`;
  return text.replace('\n', `\n\n${button}\n`);
}

function folderPage(path) {
  const items = readdirSync(join(ROOT, path))
    .filter((name) => !/^(\.|node_modules$|dist$|package-lock\.json$)/.test(name))
    .map((name) => `- [\`${name}\`](${posix.basename(path)}/${name})`);
  return `# \`${path}\`\n\n${items.join('\n')}\n`;
}

function filePage(path) {
  const fence = '`'.repeat(8);
  const language = posix.extname(path).slice(1).replace('ebnf', '');
  return `# \`${path}\`\n\n${fence}${language}\n${read(path).trimEnd()}\n${fence}\n`;
}

// The front matter of a page.
function settingsOf(path, listed) {
  if (path === HOME) return { pageClass: 'home', sidebar: false, aside: false, search: false };
  if (!listed.includes(path)) return { search: false, prev: false, next: false };
  // The index only repeats the names that the other pages of the reference explain.
  return { search: path !== 'docs/reference/index.md' };
}
