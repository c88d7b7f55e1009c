import { expect } from 'chai';
import { node } from '../support/index.js';
import { fine, inFolder } from './support.js';

// What Node does on a drive that Windows' mount manager does not know, such as an ImDisk RAM drive.
const DRIVE = `import { realpathSync } from 'node:fs';
  const { native } = realpathSync;
  realpathSync.native = (path) => {
    native(path);
    throw Object.assign(new Error('illegal operation on a directory'), { code: 'EISDIR' });
  };`;

describe('on a drive where the native realpath fails', () => {
  const env = { NODE_OPTIONS: '--import ./drive.mjs' };
  const onDrive = (files) => inFolder({ 'drive.mjs': DRIVE, ...files });

  it('a file is edited, or created', async () => {
    const { run, read } = onDrive({ 'a.jsonex': 'a: 1\n' });
    for (const file of ['a.jsonex', 'new.jsonex']) {
      expect(await run(`set --create ${file} a 2`, { env })).to.eql(fine(''));
      expect(read(file)).to.equal('a: 2\n');
    }
  });

  it('a config is loaded through .., and fixed', async () => {
    const { run, read } = onDrive({
      'config/default.jsonex': '$extends: ../base.jsonex\n',
      'base.jsonex': 'old: 1\n',
      'options.mjs': "export const options = { dir: 'config', moved: { old: 'port' } };",
    });
    const { status, stderr } = await run('config --options options.mjs#options --fix', { env });
    expect([status, read('base.jsonex')], stderr).to.eql([0, 'port: 1\n']);
  });

  it('a config is saved under another name of its file', () => {
    const { cwd, read } = onDrive({ 'a.jsonex': 'a: 1\n' });
    const program = `import { resolve } from 'node:path';
      import { saveConfig } from ${JSON.stringify(import.meta.resolve('jsonex/config'))};
      saveConfig({ files: ['a.jsonex'] }, resolve('a.jsonex'), { a: 2 });`;
    const { stderr } = node(['--input-type=module', '-e', program], { cwd, env });
    expect([stderr, read('a.jsonex')]).to.eql(['', 'a: 2\n']);
  });
});
