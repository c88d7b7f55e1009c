// Packs the VS Code extension as jsonex.vsix, or as the file that the argument names.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { noticesOf } from './notices.js';

const { createVSIX } = createRequire(resolve('editors/vscode/package.json'))('@vscode/vsce');
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
const folder = mkdtempSync(join(tmpdir(), 'jsonex-vscode-'));
try {
  const client = await build({
    entryPoints: ['editors/vscode/extension.js'],
    outfile: join(folder, 'extension.cjs'),
    bundle: true,
    platform: 'node',
    external: ['vscode'],
    metafile: true,
  });
  const carried = [
    'editors/vscode/language-configuration.json',
    'grammar/jsonex.tmLanguage.json',
    'dist/language-server.cjs',
    'dist/THIRD-PARTY-NOTICES.txt',
  ];
  for (const file of carried) cpSync(file, join(folder, basename(file)));
  writeFileSync(join(folder, 'CLIENT-NOTICES.txt'), noticesOf([client]));
  writeFileSync(join(folder, '.vscodeignore'), '');
  const manifest = {
    ...readJson('editors/vscode/package.json'),
    version: readJson('package.json').version,
    devDependencies: undefined,
  };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  await createVSIX({
    cwd: folder,
    packagePath: resolve(process.argv[2] ?? 'jsonex.vsix'),
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
} finally {
  rmSync(folder, { recursive: true });
}
