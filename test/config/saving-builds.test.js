import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { build } from 'esbuild';
import { folderWith, node, ROOT } from '../support/index.js';
import { needs } from '../support/system.js';

describe('the builds of jsonex/config', () => {
  const body = `class App { size = 1; }
    defineType(App, { fields: { size: { name: 'font_size' } } });
    saveConfig({ files: [process.env.FILE], type: App }, process.env.FILE, { size: 2 });`;
  const program = `import { defineType } from 'jsonex'; import { saveConfig } from 'jsonex/config'; ${body}`;

  function expectToSave(...args) {
    const FILE = join(folderWith(), 'a.jsonex');
    expect(node(args, { cwd: ROOT, env: { FILE } }).stderr).to.equal('');
    expect(readFileSync(FILE, 'utf8')).to.equal('font_size: 2\n');
  }

  it('have the same exports', async () => {
    const [lazy, whole] = await Promise.all([
      import('../../dist/config.js'),
      import('../../dist/config-whole.js'),
    ]);
    expect(Object.keys(lazy)).to.eql(Object.keys(whole));
  });

  it('save whether or not Node can require an ES module', () => {
    const required = `const { defineType } = require('jsonex'), { saveConfig } = require('jsonex/config'); ${body}`;
    for (const flags of [[], ['--no-experimental-require-module']]) {
      expectToSave(...flags, '--input-type=module', '-e', program);
      expectToSave(...flags, '-e', required);
    }
  });

  it('give the same help text', async () => {
    const options = {
      files: [],
      argv: [],
      type: class App {
        size = 1;
      },
    };
    const texts = await Promise.all(
      ['config', 'config-whole'].map(async (name) =>
        (await import(`../../dist/${name}.js`)).helpText(options),
      ),
    );
    expect(texts[0]).to.include('--size').and.equal(texts[1]);
  });

  needs('esbuild').it(
    'save from a bundle, and leave saving out of a bundle that only loads',
    async () => {
      const bundle = async (contents, conditions) => {
        const stdin = { contents, resolveDir: ROOT };
        const options = {
          bundle: true,
          platform: 'node',
          format: 'esm',
          write: false,
          logLevel: 'error',
        };
        return (await build({ ...options, stdin, conditions })).outputFiles[0].text;
      };
      for (const conditions of [undefined, ['module-sync', 'module']]) {
        expectToSave(
          join(folderWith({ 'main.mjs': await bundle(program, conditions) }), 'main.mjs'),
        );
      }
      expect(await bundle("export { loadConfig } from 'jsonex/config';")).to.not.match(
        /child_process|editTree/,
      );
    },
  );
});
