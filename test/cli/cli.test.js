import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { expect } from 'chai';
import { assertMatchesSnapshot } from 'jsonex/snapshot';
import { encodings, folderWith, ROOT } from '../support/index.js';
import { needs, withSlashes } from '../support/system.js';
import { CLI, fine, inFolder, inTurn } from './support.js';

describe('the jsonex command', () => {
  it('has help and a version, and exits with 2 for bad usage', async () => {
    const { run } = inFolder({ a: '1' });
    expect((await run('--help')).stdout).to.include('Examples:');
    expect((await run('set --help')).stdout).to.include('jsonex set app.jsonex');
    expect(await run('--version')).to.eql(
      fine(`${JSON.parse(readFileSync(join(ROOT, 'package.json'))).version}\n`),
    );
    for (const line of [
      [],
      'nope',
      'json',
      'json a --nope',
      'json a --indent x',
      'json a --encoding klingon',
      'fmt --write --check a',
      'config',
      'config a --dir .',
      'config a --profile p',
    ]) {
      expect(await run(line), String(line)).to.include({ status: 2, stdout: '' });
    }
  });

  it('json: prints strict JSON', async () => {
    const { run } = inFolder({ nan: 'a: [NaN]', empty: '' });
    expect(
      await run('json - --indent 0', { input: "b: 123456789012345678901234567890, 1: 'x'" }),
    ).to.eql(fine('{"b":123456789012345678901234567890,"1":"x"}\n'));
    expect(await run('json - --lenient', { input: '{x}' })).to.eql(fine('{\n  "0": "x"\n}\n'));
    expect(await run('json nan')).to.eql({
      status: 1,
      stdout: '',
      stderr:
        'nan:1:5: error: a.0: strict JSON cannot hold NaN; use a string or null\n1 | a: [NaN]\n  |     ^\n',
    });
    expect((await run('json empty')).stderr).to.equal('empty: error: it holds no value\n');
    expect((await run('json - --max-input-length 2', { input: '[1]' })).stderr).to.include(
      'maxInputLength',
    );
  });

  it('check: reports errors and warnings of every file, with control characters escaped', async () => {
    const { run } = inFolder({
      bad: 'a: 1\n\x1b[31m',
      warn: 'a: "C:\\temp"\nb { "\x9b": 1, "\x9b": 2 }\nc: ["logs\\data", "C:\\\\ok", "a\\nb", C:\\bare]',
      good: 'a: 1',
    });
    expect(await run('check good')).to.eql(fine(''));
    expect((await run('check warn')).status).to.equal(0);
    const { status, stderr } = await run('check bad missing warn good');
    expect(status).to.equal(1);
    assertMatchesSnapshot(stderr);
  });

  it('fmt: prints, checks and rewrites', async () => {
    const { run, read } = inFolder({ a: '{a:1} # c', b: 'b: 1\n', bad: '{a:1' });
    expect(await run('fmt a')).to.eql(fine('{ a: 1 } # c\n'));
    expect(await run('fmt --check a b')).to.eql({ status: 1, stdout: 'a\n', stderr: '' });
    expect((await run('fmt --write bad a')).status).to.equal(1);
    expect([read('a'), read('bad')]).to.eql(['{ a: 1 } # c\n', '{a:1']);
    expect(await run('fmt --check a b')).to.eql(fine(''));
  });

  it('get, set and unset: read and change one value', async () => {
    const { run, read } = inFolder({ a: '# c\ndb { port: 1, host: "h" }\n', bad: 'a: [' });
    expect(
      await inTurn(
        ['db.host', '/db/port', 'db', 'db.host --json'],
        async (path) => (await run(`get a ${path}`)).stdout,
      ),
    ).to.eql(['h\n', '1\n', '{\n  port: 1,\n  host: "h"\n}\n', '"h"\n']);
    for (const args of [
      ['db.port', '-2'],
      ['v', '1.10'],
      ['s', 'a, b # c'],
      ['t', '--string', 'true'],
      ['db.l.-', '{x: y}'],
    ]) {
      expect(await run(['set', 'a', ...args])).to.eql(fine(''));
    }
    expect(await run('unset a db.host')).to.eql(fine(''));
    expect(read('a')).to.equal(
      '# c\ndb { port: -2, l: [{ x: "y" }] }\nv: 1.10\ns: "a, b # c"\nt: "true"\n',
    );
    expect(await run('set - a 2', { input: 'a: 1' })).to.eql(fine('a: 2'));
    expect((await run('get a db.prot')).stderr).to.equal(
      'a: error: db.prot: no such value; did you mean "port"?\n',
    );
    for (const line of [
      'unset a nope.x',
      'set a v {',
      'set bad a 1',
      'set missing a 1',
      `set ${devNull} a 1`,
    ]) {
      expect((await run(line)).status, line).to.equal(1);
    }
    expect(read('bad')).to.equal('a: [');
  });

  it('keeps the encoding, BOM and line ends of a file', async () => {
    const files = encodings('a: é\r\n');
    const { cwd, run, read } = inFolder({ ...files, old: Buffer.from('a: \x80\n', 'latin1') });
    for (const [name, expected] of Object.entries(encodings('a: é\r\nb: "😀"\r\n'))) {
      await run(['set', name, 'b', '😀']);
      expect(read(name, null), name).to.eql(expected);
    }
    expect((await run('set old b é')).stderr).to.include('code page');
    expect((await run('set old b 名 --encoding windows-1252')).stderr).to.include(
      'cannot be written',
    );
    expect(await run('set old b é --encoding windows-1252')).to.eql(fine(''));
    expect(read('old', 'latin1')).to.equal('a: \x80\nb: "\xe9"\n');
    expect(readdirSync(cwd)).to.have.length(7);
  });

  needs('symbolic links').it('keeps the mode and symlink of a file', async () => {
    const { cwd, run, read } = inFolder({ old: 'a: 1' });
    chmodSync(join(cwd, 'old'), 0o640);
    const { mode } = statSync(join(cwd, 'old'));
    symlinkSync('old', join(cwd, 'link'));
    expect(await run('set link a 2')).to.eql(fine(''));
    expect([
      read('old'),
      statSync(join(cwd, 'old')).mode,
      lstatSync(join(cwd, 'link')).isSymbolicLink(),
      readdirSync(cwd),
    ]).to.eql(['a: 2', mode, true, ['link', 'old']]);
  });

  it('config: prints the effective config, secrets masked', async () => {
    const { run } = inFolder({
      'c/default.jsonex':
        'db { port: 1, password: s3cr3t, url: "u:${db.password}" }\ngone: 1, n: ${NOT_SET:-5}',
      'c/prod.json': '{"db": {"port": 2}, "gone": {"$delete": true}}',
      bad: 'password: "s3cr3t" x',
    });
    const env = { APP_DB__PORT: '3' };
    expect(JSON.parse((await run('config --dir c --profile prod --json')).stdout)).to.eql({
      db: { port: 2, password: '[Masked]', url: '[Masked]' },
      n: 5,
    });
    expect(
      (await run('config c/default.jsonex - --show-secrets', { input: 'db { port: 9 }' })).stdout,
    )
      .to.include('port: 9')
      .and.include('url: "u:s3cr3t"');
    assertMatchesSnapshot(
      withSlashes(
        (await run('config --dir c --profile prod --env-prefix APP_ --explain', { env })).stdout,
      ),
    );
    expect((await run('config --dir c --profile prod --explain gone')).stdout).to.include(
      'gone: (deleted)',
    );
    expect(
      JSON.parse(
        (await run('config --dir c --env-prefix APP_ --json --explain db.port', { env })).stdout,
      )[0],
    ).to.deep.include({ path: 'db.port', value: 3, origin: { env: 'APP_DB__PORT' } });
    expect((await run('config bad')).stderr)
      .to.include('bad:1:20: error')
      .and.not.include('s3cr3t');
    expect(await run('config --dir c --explain nope')).to.eql({
      status: 1,
      stdout: '',
      stderr: 'error: nope: the config has no such value\n',
    });
  });

  it('ends quietly when its reader closes the pipe', async () => {
    const child = spawn(process.execPath, [CLI, 'json', '-']);
    child.stdin.end('1\n'.repeat(200_000));
    child.stdout.once('data', () => child.stdout.destroy());
    const [[status], stderr] = await Promise.all([once(child, 'close'), textOf(child.stderr)]);
    expect([status, stderr]).to.eql([0, '']);
  });

  needs('Linux').it('uses colour only on a terminal, and never under NO_COLOR', function () {
    const cwd = folderWith({ bad: '{' });
    const onTerminal = (NO_COLOR) =>
      spawnSync('script', ['-qec', `"${process.execPath}" "${CLI}" check bad`, '/dev/null'], {
        cwd,
        encoding: 'utf8',
        env: { ...process.env, TERM: 'xterm', NO_COLOR },
      });
    // This needs the `script` of util-linux to provide the terminal.
    if (onTerminal().error) this.skip();
    expect(onTerminal().stdout).to.include('\x1b[1;31merror');
    expect(onTerminal('1').stdout).to.include('bad:1:1: error').and.not.include('\x1b');
  });
});
