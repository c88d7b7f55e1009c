import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { node, ROOT } from '../support/index.js';
import { needs } from '../support/system.js';
import { fine, inFolder } from './support.js';

describe('a rewrite', () => {
  needs('symbolic links', 'POSIX paths').it(
    'goes to the file that was read, through a link and ..',
    async () => {
      const { cwd, run, read } = inFolder({
        'releases/v1/x': '',
        'releases/app': 'port: 0',
        app: 'mine: 1',
      });
      symlinkSync('releases/v1', join(cwd, 'current'));
      expect(await run('set current/../app port 1')).to.eql(fine(''));
      expect([read('releases/app'), read('app')]).to.eql(['port: 1', 'mine: 1']);
    },
  );

  needs('POSIX permissions').it(
    "keeps an access list, and takes none from the folder's default",
    async function () {
      const { cwd, run, read } = inFolder({ listed: 'a: 10000', 'd/plain': 'a: 1' });
      const tool = (...args) => spawnSync(args[0], args.slice(1), { cwd, encoding: 'utf8' });
      chmodSync(join(cwd, 'listed'), 0o600);
      if (tool('setfacl', '-m', 'u:1234:rw', 'listed').status !== 0) this.skip();
      tool('setfacl', '-dm', 'u:1234:rw', 'd');
      const before = tool('getfacl', 'listed', 'd/plain').stdout;
      for (const file of ['listed', 'd/plain']) {
        expect(await run(`set ${file} a 2`)).to.eql(fine(''));
      }
      expect(tool('getfacl', 'listed', 'd/plain').stdout).to.equal(before);
      expect([read('listed'), readdirSync(join(cwd, 'd'))]).to.eql(['a: 2', ['plain']]);
    },
  );

  needs('root').it(
    'works on a writable file of another owner, and in a folder that is not writable',
    () => {
      const { cwd, read } = inFolder({ 'open/a': 'a: 1', 'shut/a': 'a: 1' });
      for (const part of ['dist', 'package.json', 'node_modules/commander', 'node_modules/luxon']) {
        cpSync(join(ROOT, part), join(cwd, part), { recursive: true });
      }
      for (const folder of ['..', '.', 'open']) chmodSync(join(cwd, folder), 0o777);
      for (const file of ['open/a', 'shut/a']) {
        chownSync(join(cwd, file), 1234, 1234);
        chmodSync(join(cwd, file), 0o666);
        const { status, stderr } = node(['dist/cli.js', 'set', file, 'a', '2'], {
          cwd,
          uid: 4321,
          gid: 4321,
        });
        expect(status, stderr).to.equal(0);
        expect([read(file), statSync(join(cwd, file)).uid]).to.eql(['a: 2', 1234]);
      }
    },
  );

  it('keeps digits that a double cannot hold', async () => {
    const numbers = '[12345678901234567890.12,1e-400,1e1000,0.5]';
    const { run, read } = inFolder({ 'a.json': numbers, b: '[+.10000000000000000001, 1.50]' });
    expect(await run('json --indent 0 a.json')).to.eql(fine(`${numbers}\n`));
    expect(await run('json --indent 0 b')).to.eql(fine('[0.10000000000000000001,1.5]\n'));
    expect(await run('get --json a.json 2')).to.eql(fine('1e1000\n'));
    expect((await run(['get', 'a.json', ''])).stdout).to.include('1e-400');
    await run(`set a.json 3 ${numbers}`);
    expect(read('a.json').replace(/\s/g, '')).to.equal(numbers.replace('0.5', numbers));
  });

  it('takes a value that looks like flags', async () => {
    const { run, read } = inFolder({ f: 'a: 1' });
    for (const value of ['-Verbose', '-h', '--verbose']) {
      expect(await run(`set --max-depth 9 f a ${value} --string`)).to.eql(fine(''));
      expect(read('f')).to.equal(`a: "${value}"`);
    }
    expect((await run('set --strnig f a 1')).status).to.equal(2);
  });

  it('finds dotted keys and records as an edit does', async () => {
    const { run, read } = inFolder({ 's.json': '{"a.b": [1]}', 'l.jsonl': '{"a":1}\n' });
    await run('set --insert s.json a.b[0] 0');
    expect(await run('get s.json a.b.1')).to.eql(fine('1\n'));
    expect([await run('get l.jsonl a'), await run('get l.jsonl 0.a')]).to.eql([
      fine('1\n'),
      fine('1\n'),
    ]);
    expect([await run('unset l.jsonl 0'), read('l.jsonl')]).to.eql([fine(''), '']);
  });
});
