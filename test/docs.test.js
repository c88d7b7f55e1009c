// Compiles and runs the examples of the README and the manual. CONTRIBUTING.md has the kinds of block.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect } from 'chai';
import { compileProject } from './support/compiler.js';
import { runInProcess } from './support/in-process.js';
import { node, projectWith, ROOT, writeFiles } from './support/index.js';
import { blocksOf, LIBRARY_PAGE, read } from './support/manual.js';
import { isSimple, shellOf } from './support/shell.js';
import { needs, withSlashes } from './support/system.js';

const shipped = ['README.md', ...JSON.parse(read('package.json')).files];
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${withSlashes(name)}`),
];
const compilerOptions = {
  strict: true,
  target: 'es2022',
  module: 'nodenext',
  moduleDetection: 'force',
  types: ['node'],
  skipLibCheck: true,
};

// An example that changes or reads the state of its process: the global option, a type's name, or NODE_ENV for a folder.
const NEEDS_PROCESS = /\b(global|process|dir|watchConfig|jsonex\/snapshot)\b|\bname: '/;

function anchorsOf(page) {
  const headings = [...read(page).matchAll(/^#+ (.*)/gm)];
  const slugs = headings.map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
  // GitHub numbers a slug that is repeated.
  return slugs.map((slug, at) => (slugs.indexOf(slug) < at ? `${slug}-1` : slug));
}

const commandsOf = (code) => [...code.matchAll(/^\$ (.*)\n/gm)].map((match) => match[1]);

// The manual writes paths with slashes. Windows prints a backslash, which a quoted string doubles.
function expectPrinted(printed, shown) {
  const comparable = (text) => (sep === '/' ? text : text.replace(/\\+/g, '/'));
  expect(comparable(printed)).to.equal(comparable(shown));
}

describe('the manual', () => {
  let project, errors, shell;
  before(() => {
    project = projectWith({ 'tsconfig.json': JSON.stringify({ compilerOptions }) }, [
      'luxon',
      'zod',
      'yaml',
      '@types',
    ]);
    shell = shellOf(project);
    for (const page of pages.filter((each) => each !== LIBRARY_PAGE)) {
      const blocks = blocksOf(page);
      const setup = blocks.find(({ label }) => label === 'setup')?.code ?? '';
      for (const { language, label, code, line } of blocks) {
        if (label.startsWith('file=')) writeFiles(project, { [join(page, label.slice(5))]: code });
        else if (language === 'ts' && label === '') {
          writeFiles(project, { [join(page, `line-${line}.ts`)]: setup + code });
        }
      }
    }
    errors = compileProject(project);
  });

  it('has examples that compile under strict', () => expect(errors).to.equal(''));

  for (const page of pages) {
    it(`${page} links only to what the package has`, () => {
      for (const [link, file, anchor] of read(page).matchAll(
        /\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g,
      )) {
        const target = file ? withSlashes(join(dirname(page), file)) : page;
        expect(
          existsSync(join(ROOT, target)) && shipped.some((each) => target.startsWith(each)),
          link,
        ).to.equal(true);
        if (anchor) expect(anchorsOf(target), link).to.include(anchor);
      }
    });

    blocksOf(page).forEach(({ language, label, code, line }, index, blocks) => {
      if (language === 'console') {
        const commands = commandsOf(code);
        // A block may read the files that an earlier block has written.
        const earlier = blocks.slice(0, index + 1).filter((each) => each.language === 'console');
        const isPortable = earlier.flatMap((each) => commandsOf(each.code)).every(isSimple);
        (isPortable ? it : needs('a POSIX shell').it)(`${page}:${line} prints what it shows`, () =>
          expectPrinted(shell(commands, join(project, page)), code.replace(/^\$ .*\n/gm, '')),
        );
      } else if (language === 'ts' && label === '') {
        it(`${page}:${line} prints what follows it`, async () => {
          const cwd = join(project, page);
          const file = join(cwd, `line-${line}.js`);
          const { stdout, stderr } = NEEDS_PROCESS.test(readFileSync(file, 'utf8'))
            ? node([file], { cwd })
            : await runInProcess(file, [], cwd);
          expect(stderr).to.equal('');
          expect(blocks[index + 1]).to.include({ language: 'text' });
          expectPrinted(stdout, blocks[index + 1].code);
        });
      }
    });
  }
});
