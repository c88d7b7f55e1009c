// Builds dist/index.html, which has its script and styles inside, and so works offline from a file.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.js';

process.chdir(import.meta.dirname);
const { outputFiles, metafile } = await bundle({
  entryPoints: ['src/main.js', 'src/style.css'],
  metafile: true,
});
const [script, style] = outputFiles.map(({ text }) => text);

// The page may run its one script, and may load nothing. CodeMirror adds styles of its own.
const hash = createHash('sha256').update(script).digest('base64');
const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:`;
const parts = {
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy}" />`,
  style: `<style>${style}</style>`,
  script: `<script>${script}</script>`,
};
const page = readFileSync('src/index.html', 'utf8').replace(
  /<!-- (\w+) -->/g,
  (_, name) => parts[name],
);

// Whoever hosts the page passes on these packages, and so needs their licences.
const packages = new Set(
  Object.keys(metafile.inputs).flatMap(
    (path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  ),
);
const licences = [...packages].map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(join(folder, file), 'utf8')}`;
});
const notices = [...licences, readFileSync('../../dist/THIRD-PARTY-NOTICES.txt', 'utf8')];

mkdirSync('dist', { recursive: true });
writeFileSync('dist/index.html', page);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n\n`));
console.log(`Open ${join(import.meta.dirname, 'dist/index.html')}`);
