import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const read = (file) => readFileSync(file, 'utf8').trim();

// The packages that a dependency has bundled into its own files, where esbuild cannot see them.
const BUNDLED_BY = {
  minimatch: ['@isaacs/nonrecursive-glob-match', 'balanced-match', 'brace-expansion'],
  'vscode-uri': ['path-browserify'],
};

/**
 * The licences and notices of the packages in some of esbuild's results. `licences/` has the texts that a
 * package does not ship itself.
 */
export function noticesOf(results) {
  const folders = new Set(
    results
      .flatMap(({ metafile }) => Object.keys(metafile.inputs))
      .flatMap((path) => /^.*node_modules\/(@.*?\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...folders].sort().flatMap((folder) => {
    const { name, version } = JSON.parse(read(`${folder}/package.json`));
    const inner = (BUNDLED_BY[name] ?? []).map(
      (each) => `${each} (in ${name})\n\n${licencesOf(each, join('node_modules', each))}\n`,
    );
    return [`${name} ${version}\n\n${licencesOf(name, folder)}\n`, ...inner];
  });
  return notices.join(`\n${'-'.repeat(80)}\n\n`);
}

function licencesOf(name, folder) {
  const own = (existsSync(folder) ? readdirSync(folder) : []).filter((file) =>
    /^(licen[cs]e|notice|third-?party-?notices)/i.test(file),
  );
  const added = join(import.meta.dirname, 'licences', `${name.replace('/', '-')}.txt`);
  const files = [...[added].filter(existsSync), ...own.map((file) => join(folder, file))];
  if (files.length === 0) throw new Error(`${name} ships no licence; write its text to ${added}`);
  return files.map(read).join('\n\n');
}
