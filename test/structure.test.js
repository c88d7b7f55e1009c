import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { Linter } from 'eslint';
import { noImportCircle } from '../scripts/no-import-circle.js';
import { folderWith, ROOT } from './support/index.js';

describe('the project', () => {
  const sources = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(ROOT, 'src', name));
  const read = (path) => readFileSync(path, 'utf8');

  it('has no any in its API', () => {
    expect(
      read(join(ROOT, 'api.txt')).replace('jsonex t.any', '').replaceAll('"any"', ''),
    ).not.to.match(/\bany\b/);
  });

  it('has a lint rule that finds a circle of imports, and of types if it is asked to', () => {
    const folder = folderWith({
      'b.ts': "export { c } from './c.js';",
      'c.ts': "import './a.js';",
      'types.ts': "import type { A } from './a.js';",
      'a.ts': '',
    });
    const messagesOf = (path, withTypes) => {
      const plugins = { project: { rules: { circle: noImportCircle } } };
      const config = { files: ['*.ts'], plugins, rules: { 'project/circle': [2, { withTypes }] } };
      return new Linter({ cwd: folder })
        .verify(`import '${path}';`, config, join(folder, 'a.ts'))
        .map(({ message }) => message);
    };
    expect(messagesOf('./b.js', false)).to.eql([
      'This import is in a circle: b.ts -> c.ts -> a.ts.',
    ]);
    expect(messagesOf('./types.js', false)).to.eql([]);
    expect(messagesOf('./types.js', true)).to.have.length(1);
  });

  it('has a doc comment on every export', () => {
    for (const file of sources) {
      const seen = new Set();
      for (const [, before, name] of read(file).matchAll(
        /(.*)\r?\nexport (?:async )?(?:const enum|function\*?|class|const|type|interface) (\w+)/g,
      )) {
        if (!seen.has(name)) expect(before, `${name} in ${file}`).to.match(/\*\/$/);
        seen.add(name);
      }
    }
  });

  it('loads config without the formatter, edits or clone', () => {
    const files = new Set([join(ROOT, 'dist/config.js')]);
    for (const file of files) {
      for (const [, path] of read(file).matchAll(/(?:from|import)\s*"(\.[^"]+)"/g)) {
        files.add(join(dirname(file), path));
      }
    }
    const sources = [...files].flatMap((file) => JSON.parse(read(`${file}.map`)).sources);
    expect(sources.filter((path) => /rewrite|clone/.test(path))).to.eql([]);
    expect(
      sources.filter((path) => /config\/load\.ts|syntax\/scanner\.ts/.test(path)),
    ).to.have.length(2);
  });

  it('ships readable code in named chunks, with the full text of each licence', () => {
    expect(read(join(ROOT, 'dist/chunks/syntax.js'))).to.include(
      'function parseTree(input, options) {',
    );
    const notices = read(join(ROOT, 'dist/THIRD-PARTY-NOTICES.txt')).split(
      `\n${'-'.repeat(80)}\n\n`,
    );
    for (const notice of notices) expect(notice).to.have.length.above(600);
    expect(notices.find((each) => each.startsWith('chevrotain ')))
      .to.include('NOTICE')
      .and.include('was modified');
    expect(
      notices.filter((each) => /^\S+ \(in (minimatch|vscode-uri)\)/.test(each)),
    ).to.have.length(4);
  });

  it('names no registry in a lockfile', () => {
    for (const folder of [
      '.',
      'bench/peers',
      'editors/vscode',
      'examples/playground',
      'test/libraries',
      'test/mutation',
      'test/package/tools',
      'test/windows',
    ]) {
      expect(read(join(ROOT, folder, 'package-lock.json'))).not.to.include('"resolved"');
    }
  });
});
