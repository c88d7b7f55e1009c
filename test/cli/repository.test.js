import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { node, ROOT } from '../support/index.js';
import { fine, inFolder } from './support.js';

const placesOf = ({ stdout }) =>
  JSON.parse(stdout).map(({ file, line, severity }) => `${file}:${line} ${severity}`);

describe('a rewrite', () => {
  it('goes to the file that was read, through a link and ..', () => {
    const { cwd, run, read } = inFolder({
      'releases/v1/x': '',
      'releases/app': 'port: 0',
      app: 'mine: 1',
    });
    symlinkSync('releases/v1', join(cwd, 'current'));
    expect(run('set current/../app port 1')).to.eql(fine(''));
    expect([read('releases/app'), read('app')]).to.eql(['port: 1', 'mine: 1']);
  });

  it("keeps an access list, and takes none from the folder's default", function () {
    const { cwd, run, read } = inFolder({ listed: 'a: 10000', 'd/plain': 'a: 1' });
    const tool = (...args) => spawnSync(args[0], args.slice(1), { cwd, encoding: 'utf8' });
    chmodSync(join(cwd, 'listed'), 0o600);
    if (tool('setfacl', '-m', 'u:1234:rw', 'listed').status !== 0) this.skip();
    tool('setfacl', '-dm', 'u:1234:rw', 'd');
    const before = tool('getfacl', 'listed', 'd/plain').stdout;
    for (const file of ['listed', 'd/plain']) expect(run(`set ${file} a 2`)).to.eql(fine(''));
    expect(tool('getfacl', 'listed', 'd/plain').stdout).to.equal(before);
    expect([read('listed'), readdirSync(join(cwd, 'd'))]).to.eql(['a: 2', ['plain']]);
  });

  it('works on a writable file of another owner, and in a folder that is not writable', function () {
    if (process.getuid?.() !== 0) this.skip();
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
  });

  it('keeps digits that a double cannot hold', () => {
    const numbers = '[12345678901234567890.12,1e-400,1e1000,0.5]';
    const { run, read } = inFolder({ 'a.json': numbers, b: '[+.10000000000000000001, 1.50]' });
    expect(run('json --indent 0 a.json')).to.eql(fine(`${numbers}\n`));
    expect(run('json --indent 0 b')).to.eql(fine('[0.10000000000000000001,1.5]\n'));
    expect(run('get --json a.json 2')).to.eql(fine('1e1000\n'));
    expect(run(['get', 'a.json', '']).stdout).to.include('1e-400');
    run(`set a.json 3 ${numbers}`);
    expect(read('a.json').replace(/\s/g, '')).to.equal(numbers.replace('0.5', numbers));
  });

  it('takes a value that looks like flags', () => {
    const { run, read } = inFolder({ f: 'a: 1' });
    for (const value of ['-Verbose', '-h', '--verbose']) {
      expect(run(`set --max-depth 9 f a ${value} --string`)).to.eql(fine(''));
      expect(read('f')).to.equal(`a: "${value}"`);
    }
    expect(run('set --strnig f a 1').status).to.equal(2);
  });

  it('finds dotted keys and records as an edit does', () => {
    const { run, read } = inFolder({ 's.json': '{"a.b": [1]}', 'l.jsonl': '{"a":1}\n' });
    run('set --insert s.json a.b[0] 0');
    expect(run('get s.json a.b.1')).to.eql(fine('1\n'));
    expect([run('get l.jsonl a'), run('get l.jsonl 0.a')]).to.eql([fine('1\n'), fine('1\n')]);
    expect([run('unset l.jsonl 0'), read('l.jsonl')]).to.eql([fine(''), '']);
  });
});

describe('check and fmt in a repository', () => {
  const bad = '{';
  const files = {
    '.git/info/exclude': 'mine.json',
    '.gitignore': 'dist/\n*.gen.json',
    'a/.gitignore': '!kept.gen.json',
    ...Object.fromEntries(
      [
        '.vscode/s.jsonc',
        'a/b.json5',
        'a/kept.gen.json',
        'a/x.gen.json',
        'a/app.conf',
        'a/dist/d.json',
        'mine.json',
        'node_modules/p/package.json',
        'top.jsonex',
      ].map((name) => [name, bad]),
    ),
  };

  it('take folders and globs, without what git ignores', () => {
    const { run } = inFolder(files);
    const found = (args) => JSON.parse(run(`check --json ${args}`).stdout).map(({ file }) => file);
    expect(found('.')).to.eql(['.vscode/s.jsonc', 'a/b.json5', 'a/kept.gen.json', 'top.jsonex']);
    expect(found('a a/*')).to.eql(['a/b.json5', 'a/kept.gen.json']);
    expect(found('**/*.{conf,json}')).to.eql(['a/app.conf', 'a/kept.gen.json']);
    expect(found('a/dist mine.json')).to.eql(['a/dist/d.json', 'mine.json']);
    expect(run('fmt --check *.nope'))
      .to.include({ status: 1 })
      .and.property('stderr')
      .includes('no file matches');
  });

  it('read what is piped in', () => {
    const { run } = inFolder({});
    const input = 'a:1';
    expect(run('check', { input })).to.eql(fine(''));
    expect(run('fmt', { input })).to.eql(fine('a: 1\n'));
    expect(run('json --indent 0', { input })).to.eql(fine('{"a":1}\n'));
    expect(run('check', { input: '' }).status).to.equal(2);
  });

  it('keep tabs, and take an indent and a width', () => {
    const { run } = inFolder({ tabs: '{\n\ta: [x, y]\n}\n', spaces: '{\n  a: 1\n}\n' });
    expect(run('fmt --check tabs spaces')).to.eql(fine(''));
    expect(run('fmt --indent 1 --width 8 tabs')).to.eql(fine('{\n a: [\n  x,\n  y\n ]\n}\n'));
    expect(run('fmt --indent tab spaces')).to.eql(fine('{\n\ta: 1\n}\n'));
  });
});

describe('check', () => {
  it('reports several errors of a file, but none that follow from another', () => {
    const { run } = inFolder({
      a: 'a = 1\nb: 2',
      b: 'x: 1\ndb = {\n  port: 1 host: a\n  list: [\n    { a 1 }\n    "x" {\n    }\n  ]\n}\nc: "open\nd: 1',
      c: "a: '''\n  text: of: mine\n'''",
      d: '{\n  a: {\n  b: 1\n}',
    });
    const result = run('check --json a b c d');
    expect(placesOf(result)).to.eql(
      ['a:1', 'b:2', 'b:3', 'b:5', 'b:6', 'b:10', 'c:1', 'd:1'].map((each) => `${each} error`),
    );
    expect(result).to.include({ status: 1, stderr: '' });
    expect(JSON.parse(result.stdout)[0])
      .to.include({ code: 'SYNTAX', column: 1 })
      .and.property('message')
      .includes('use :');
  });

  it("warns of a file that goes beyond its extension's dialect, and fails if asked", () => {
    const { run } = inFolder({ 'a.json': '// c\n{"a": flase}', 'b.json': '// c\n{}' });
    expect(placesOf(run('check --json .'))).to.eql(['a.json:2 warning']);
    expect(placesOf(run('check --json --dialect json b.json'))).to.eql(['b.json:1 error']);
    const statuses = [
      '.',
      '--strict .',
      '--strict b.json',
      '--dialect jsonc a.json',
      '--dialect jsonex --strict .',
    ];
    expect(statuses.map((args) => run(`check ${args}`).status)).to.eql([0, 1, 0, 1, 0]);
  });

  it('warns of what may be meant, and keeps its value', () => {
    const doubts = {
      'a: hello"': 'ends in a "',
      '[80 443]': 'put commas between the items',
      'border: 1px solid #ff0000': 'if it is a colour',
      '[\n#fff, #000\n]': 'if it is a colour',
      '[True, NULL]': 'in lower case',
      '{"a":1}\noops\n{"a":2}': 'a record of its own',
    };
    const sound = 'a: say "hi", b: "#ff0000", c: 0 0, d: [1 a] # red is #f00\n';
    const { run } = inFolder({ ...Object.keys(doubts), sound });
    Object.values(doubts).forEach((message, index) => {
      expect(run(`check ${index}`))
        .to.include({ status: 0 })
        .and.property('stderr')
        .includes(message);
    });
    expect(run('check --strict sound')).to.eql(fine(''));
  });
});
