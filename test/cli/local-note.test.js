import { expect } from 'chai';
import { native } from '../support/system.js';
import { inFolder } from './support.js';

const PROFILES = {
  'c/default.jsonex': 'port: 1',
  'c/staging.jsonex': 'port: 2',
  'c/production.jsonex': 'port: 2',
};
const WITH_LOCAL = { ...PROFILES, 'c/local.jsonex': 'port: 3' };

describe('jsonex config, in a folder with a local file', () => {
  for (const flags of ['--check', '--check --profile staging', '--diff staging production']) {
    it(`${flags} says so once, and changes nothing else`, async () => {
      const line = `config --dir c --strict ${flags}`;
      const without = await inFolder(PROFILES).run(line);
      expect(without).to.include({ status: 0, stderr: '' });
      expect(await inFolder(WITH_LOCAL).run(line)).to.eql({
        ...without,
        stderr: `note: ${native('c/local.jsonex')} was read, and overrides every profile\n`,
      });
    });
  }

  it('has no note when it prints one config', async () => {
    const result = await inFolder(WITH_LOCAL).run('config --dir c --profile staging');
    expect(result).to.include({ status: 0, stderr: '' });
  });
});
