// Runs the examples of the README and the manual. CONTRIBUTING.md describes the kinds of block.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import { node, projectWith, ROOT, writeFiles } from './support/index.js';

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
];

for (const page of pages) {
  describe(page, () => {
    const text = readFileSync(join(ROOT, page), 'utf8');
    const blocks = [...text.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```$/gm)].map(
      ({ 1: language, 2: label, 3: code, index }) => ({
        language,
        label,
        code,
        line: text.slice(0, index).split('\n').length,
      }),
    );
    let cwd;
    before(() => {
      cwd = projectWith(
        {
          'bin/jsonex': `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, 'dist/cli.js')}" "$@"\n`,
        },
        ['luxon', 'zod', 'chai'],
      );
      chmodSync(join(cwd, 'bin/jsonex'), 0o755);
      for (const { label, code } of blocks) {
        if (label.startsWith('file=')) writeFiles(cwd, { [label.slice(5)]: code });
      }
    });

    it('links to files that exist', () => {
      for (const [, target] of text.matchAll(/\]\((?!https?:|#)([\w./-]+)(?:#[\w-]+)?\)/g)) {
        expect(existsSync(join(ROOT, dirname(page), target)), target).to.equal(true);
      }
    });

    blocks.forEach(({ language, label, code, line }, index) => {
      if (language === 'console') {
        it(`prints what line ${line} shows`, () => {
          const commands = [...code.matchAll(/^\$ (.*)\n/gm)].map((match) => match[1]);
          const env = {
            PATH: [join(cwd, 'bin'), join(ROOT, 'node_modules/.bin'), process.env.PATH].join(
              delimiter,
            ),
          };
          const { stdout } = spawnSync('sh', ['-c', `exec 2>&1\n${commands.join('\n')}`], {
            cwd,
            env,
            encoding: 'utf8',
          });
          expect(stdout).to.equal(code.replace(/^\$ .*\n/gm, ''));
        });
      } else if ((language === 'js' || language === 'ts') && label === '') {
        it(`runs the example on line ${line}`, () => {
          const source = (blocks.find((block) => block.label === 'setup')?.code ?? '') + code;
          writeFiles(cwd, {
            'example.js':
              language === 'ts'
                ? transformSync(source, { loader: 'ts', target: 'es2022' }).code
                : source,
          });
          const { stdout, stderr } = node(['example.js'], { cwd });
          expect(stderr).to.equal('');
          expect(blocks[index + 1], 'an example must be followed by its output').to.include({
            language: 'text',
          });
          expect(stdout).to.equal(blocks[index + 1].code);
        });
      }
    });
  });
}
