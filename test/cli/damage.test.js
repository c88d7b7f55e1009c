import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { childEnv } from '../support/index.js';
import { needs, withSlashes } from '../support/system.js';
import { CLI, fine, inFolder, inTurn } from './support.js';

describe('a file of another kind', () => {
  const foreign = {
    'README.md': '# Title\n\nHello, world\n',
    't.csv': 'a,b\n1,2\n',
    'c.yaml': 'a:   1\n',
    LICENSE: 'Free, for all',
    Makefile: 'all:   build\n',
    '.eslintrc': 'root:   true\n',
  };

  it('is not rewritten, unless a dialect is given', async () => {
    const { run, read } = inFolder({ ...foreign, 'a.conf': '{a:1}' });
    const { status, stderr } = await run(['fmt', '--write', ...Object.keys(foreign), 'a.conf']);
    expect([status, stderr.match(/--dialect jsonex/g).length]).to.eql([1, 6]);
    for (const line of [
      'set t.csv 0 x',
      'unset README.md 0',
      'set c.yaml a 2',
      'unset LICENSE 0',
    ]) {
      expect((await run(line)).status, line).to.equal(1);
    }
    for (const [name, text] of Object.entries(foreign)) expect(read(name)).to.equal(text);
    expect(read('a.conf')).to.equal('{ a: 1 }\n');
    expect([await run('fmt --write --dialect jsonex c.yaml'), read('c.yaml')]).to.eql([
      fine(''),
      'a: 1\n',
    ]);
  });
});

describe('the search for files', () => {
  const listed = async (files, args) => {
    const { run } = inFolder(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, text || '{"a":1,}'])),
    );
    return await inTurn(args, async (each) =>
      withSlashes((await run(`fmt --check ${each}`)).stdout)
        .trim()
        .split('\n')
        .join(' '),
    );
  };

  it('leaves out what a negated glob or --ignore matches', async () => {
    const files = { 'src/a.json': '', 'src/b.min.json': '', 'vendor/x/c.json': '' };
    const args = [
      'src/*.json !vendor/** !*.min.json',
      '!./vendor . --ignore b.*',
      '. --ignore vendor/ --ignore src/b*',
      'src/a.json vendor/x/c.json --ignore x',
      '{src,vendor/x}/a.json',
    ];
    expect(await listed(files, args)).to.eql(args.map(() => 'src/a.json'));
    expect((await inFolder(files).run('fmt --write !vendor/**')).status).to.equal(2);
  });

  it("applies no outer repository's rules to a nested one", async () => {
    const files = {
      '.git/x': '',
      '.gitignore': '*.json',
      'a.json': '',
      'in/.git': 'gitdir: x',
      'in/b.json': '',
    };
    expect(await listed(files, ['.', 'in'])).to.eql(['in/b.json', 'in/b.json']);
  });

  it('ends for a glob with many stars', async () => {
    const files = { [`${'a'.repeat(200)}.json`]: '', 'aaaaaaaab.json': '' };
    expect(await listed(files, ['*a*a*a*a*a*a*a*a*b.json'])).to.eql(['aaaaaaaab.json']);
  });

  it('knows the usual JSONC files', async () => {
    const names = [
      '.devcontainer/devcontainer.json',
      '.eslintrc',
      '.vscode/tasks.json',
      'a.code-workspace',
      'jsconfig.json',
      'tsconfig.build.json',
    ];
    const files = Object.fromEntries(names.map((name) => [name, '{"a":1,}']));
    expect(await listed(files, ['.'])).to.eql([names.join(' ')]);
    expect(await inFolder(files).run('check --strict .')).to.eql(fine(''));
  });
});

describe('a JSON Lines file with one record', () => {
  it('is a list', async () => {
    const { run, read } = inFolder({ 'a.jsonl': '[1,2]\n', 'b.jsonl': '{"0":1}\n', 'c.jsonl': '' });
    expect(
      await inTurn(
        ['a', 'b', 'c'],
        async (name) => (await run(`json --indent 0 ${name}.jsonl`)).stdout,
      ),
    ).to.eql(['[[1,2]]\n', '[{"0":1}]\n', '[]\n']);
    expect(await run('get a.jsonl [-1][-1]')).to.eql(fine('2\n'));
    for (const name of ['a.jsonl', 'b.jsonl']) {
      expect([await run(`unset ${name} 0`), read(name)]).to.eql([fine(''), '']);
    }
  });
});

describe('set', () => {
  const manifest = '{\n  "version": "1.9",\n  "n": 1\n}\n';
  const afterSet = async (...args) => {
    const { run, read } = inFolder({ 'p.json': manifest });
    return { ...(await run(['set', 'p.json', ...args])), text: read('p.json') };
  };

  it('needs --root for an empty path', async () => {
    expect(await afterSet('', 'x')).to.include({ status: 2, text: manifest });
    expect(await afterSet('--root', '', 'x')).to.include({ status: 0, text: '"x"\n' });
  });

  it('warns when a string changes its type, and keeps text that parsing would lose', async () => {
    expect((await afterSet('version', '19')).stderr)
      .to.include('now a number')
      .and.include('--string');
    expect((await afterSet('n', '19')).stderr).to.equal('');
    for (const text of ['+4915112345', '[skip ci] # release', '1.10', '0x10', '[WIP] fix']) {
      expect(JSON.parse((await afterSet('version', text)).text).version).to.equal(text);
    }
  });

  it('takes several pairs as one edit', async () => {
    expect(JSON.parse((await afterSet('n', '-x', 'a.b', '-2')).text)).to.eql({
      version: '1.9',
      n: '-x',
      a: { b: -2 },
    });
    expect(await afterSet('n', '2', 'version.x', '1')).to.include({ status: 1, text: manifest });
    expect(await afterSet('n', '2', 'a')).to.include({ status: 2, text: manifest });
  });

  it('applies several pairs in turn, in the style of the file', async () => {
    const pairs = 'n.a 1 n.b 2.50 n.a 3 l.- b l.- c l.2 d e.x 1 e.y 2 k 0x10 z 1';
    const added = '"n": {\n    "a": 3,\n    "b": 2.50\n  },\n  "z": 1';
    const cases = {
      'a.json': [
        '{\n  "l": ["a"], "e": {},\n  "k": 1\n}',
        `{\n  "l": ["a", "b", "d"], "e": {"x": 1, "y": 2},\n  "k": 16,\n  ${added}\n}`,
      ],
      'a.jsonex': [
        'l:  [\n  a\n]\ne {\n}\nk: 1 # k\n',
        'l:  [\n  a\n  "b"\n  "d"\n]\ne {\n  x: 1\n  y: 2\n}\nk: 0x10 # k\nn: {\n  a: 3\n  b: 2.50\n}\nz: 1\n',
      ],
    };
    for (const [file, [before, after]] of Object.entries(cases)) {
      const { run, read } = inFolder({ [file]: before });
      expect([(await run(`set ${file} ${pairs}`)).status, read(file)]).to.eql([0, after]);
    }
    const { run, read } = inFolder({ 'a.json': '[1,2]' });
    await run('set --insert a.json 1 7 1 8 0 9 - 3');
    expect(read('a.json')).to.equal('[9,1,8,7,2,3]');
  });

  it('creates a file on request, and unset passes over a missing path on request', async () => {
    const { run, read } = inFolder({});
    expect([
      await run('set --create a.json a 1'),
      await run('unset --if-present a.json b'),
      await run('get a.json .a'),
    ]).to.eql([fine(''), fine(''), fine('1\n')]);
    expect(read('a.json')).to.equal('{\n  "a": 1\n}\n');
  });

  it('loses no edit when several run at once', async () => {
    const { cwd, read } = inFolder({});
    const keys = [...'abcdef'];
    await Promise.all(
      keys.map((key) =>
        promisify(execFile)(process.execPath, [CLI, 'set', '--create', 'a.json', key, '1'], {
          cwd,
          env: childEnv(),
        }),
      ),
    );
    expect(JSON.parse(read('a.json'))).to.have.all.keys(keys);
    expect(readdirSync(cwd)).to.eql(['a.json']);
  });

  it('goes on after a process was killed while it held the lock', async () => {
    const kill =
      "import fs from 'node:fs'; import m from 'node:module'; fs.renameSync = fs.ftruncateSync = () => process.kill(process.pid, 'SIGKILL'); m.syncBuiltinESMExports();";
    const { cwd, run, read } = inFolder({ 'a.json': '[1]', 'kill.mjs': kill });
    await once(
      spawn(process.execPath, ['--import', './kill.mjs', CLI, 'set', 'a.json', '0', '2'], { cwd }),
      'exit',
    );
    expect(readdirSync(cwd).join()).to.include('.lock');
    const lock = readdirSync(cwd).find((name) => name.endsWith('.lock'));
    writeFileSync(join(cwd, lock, '.DS_Store'), '');
    expect([await run('set a.json 0 3'), read('a.json')]).to.eql([fine(''), '[3]']);
  });

  needs('root').it('loses no edit of a user who may not write the folder', async () => {
    // The command is loaded first, since that user may not be able to read it.
    const asNobody =
      "import fs from 'node:fs'; import m from 'node:module'; const { statSync } = fs; fs.statSync = (file, ...rest) => { if (file === 'a.json' && process.getuid() === 0) process.setuid(65534); return statSync(file, ...rest); }; m.syncBuiltinESMExports();";
    const { cwd, read } = inFolder({
      'a.json': JSON.stringify({ list: Array(5000).fill(1) }),
      'nobody.mjs': asNobody,
    });
    for (const folder of [cwd, join(cwd, '..')]) chmodSync(folder, 0o755);
    chmodSync(join(cwd, 'a.json'), 0o666);
    const keys = [...'abcdef'];
    const set = (key, at) =>
      promisify(execFile)(
        process.execPath,
        [...(at % 2 ? ['--import', './nobody.mjs'] : []), CLI, 'set', 'a.json', key, '1'],
        { cwd, env: childEnv() },
      );
    await Promise.all(keys.map(set));
    expect(JSON.parse(read('a.json'))).to.have.all.keys('list', ...keys);
  });

  it('refuses a path that leads through a file', async () => {
    const { status, stderr } = await inFolder({ 'b.json': '{}' }).run(
      'set --create b.json/x.json a 1',
    );
    expect([status, stderr]).to.eql([
      1,
      'b.json/x.json: error: cannot write it: this is not a directory, or a part of its path is not\n',
    ]);
  });
});

describe('fmt --indent keep', () => {
  it("keeps each file's indentation", async () => {
    const { run } = inFolder({ 'a.json': '{\n    "a": [\n 1\n]\n}', 'b.json': '{\n\t"a": 1\n}\n' });
    expect(await run('fmt --indent keep a.json')).to.eql(
      fine('{\n    "a": [\n        1\n    ]\n}\n'),
    );
    expect(await run('fmt --indent keep --check b.json')).to.eql(fine(''));
  });
});
