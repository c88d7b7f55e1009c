// How a rewrite and its lock behave when the system refuses something. Some functions of node:fs are
// replaced, since a full disk or a killed process cannot be had on demand.
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { expect } from 'chai';
import { needs } from '../support/system.js';
import { fine, inFolder } from './support.js';

const real = { ...fs };
const OLD = '[1, "old"]';
const NEW = '[22222, "old"]';
const fail = (code) => {
  throw Object.assign(new Error(code), { code });
};
const failOnce = (name, code, when = () => true) => {
  let hasFailed = false;
  return {
    [name]: (...args) =>
      !hasFailed && when(...args) ? ((hasFailed = true), fail(code)) : real[name](...args),
  };
};
const isMarker = (path) => dirname(path).endsWith('.lock');

async function withReplaced(module, replacements, work) {
  const originals = Object.fromEntries(
    Object.keys(replacements).map((name) => [name, module[name]]),
  );
  Object.assign(module, replacements);
  syncBuiltinESMExports();
  try {
    return await work();
  } finally {
    Object.assign(module, originals);
    syncBuiltinESMExports();
  }
}

// Runs `set` on a new file. `isInPlace` says whether the file is still the same inode.
async function setWith(replacements, { prepare, line = 'set a.json 0 22222' } = {}) {
  const { cwd, run, read } = inFolder({ 'a.json': OLD });
  const file = join(cwd, 'a.json');
  real.chmodSync(file, 0o640);
  prepare?.(file);
  const { ino } = real.statSync(file);
  const result = await withReplaced(fs, replacements, () => run(line));
  const stats = real.statSync(file);
  return {
    ...result,
    cwd,
    stats,
    text: read('a.json'),
    isInPlace: stats.ino === ino,
    files: real.readdirSync(cwd),
  };
}

// Runs `set` as on another system, whose `ls` is `spawnSync`.
async function setOn(value, spawnSync, replacements = {}) {
  const platform = Object.getOwnPropertyDescriptor(process, 'platform');
  Object.defineProperty(process, 'platform', { value });
  try {
    return await withReplaced(childProcess, { spawnSync }, () => setWith(replacements));
  } finally {
    Object.defineProperty(process, 'platform', platform);
  }
}

needs('Linux').describe('a rewrite', () => {
  it('replaces the file by a flushed temporary file that nobody else can read, and keeps the mode', async () => {
    const written = [];
    const { status, text, stats, isInPlace, files, cwd } = await setWith({
      writeFileSync(path, content, options) {
        real.writeFileSync(path, content, options);
        if (!isMarker(path)) {
          written.push([
            dirname(path),
            real.statSync(path).mode & 0o777,
            options.flag,
            options.flush,
          ]);
        }
      },
      chownSync: () => fail('EIO'),
      ftruncateSync: () => fail('EIO'),
    });
    expect([status, written]).to.eql([0, [[cwd, 0o600, 'wx', true]]]);
    expect([text, stats.mode & 0o777, isInPlace, files]).to.eql([NEW, 0o640, false, ['a.json']]);
  });

  needs('root').it('keeps the owner and the group', async () => {
    for (const ids of [
      [1234, 0],
      [0, 1234],
    ]) {
      const { stats, isInPlace } = await setWith(
        {},
        { prepare: (file) => real.chownSync(file, ...ids) },
      );
      expect([stats.uid, stats.gid, isInPlace]).to.eql([...ids, false]);
    }
  });

  it('writes in place if the file may not be replaced, and cuts what is left over', async () => {
    for (const code of ['EACCES', 'EPERM', 'EBUSY', 'EROFS', 'EINVAL']) {
      expect(
        await setWith(failOnce('renameSync', code), { line: 'unset a.json 1' }),
      ).to.deep.include({ text: '[1]', isInPlace: true, files: ['a.json'] });
    }
  });

  it('goes on after a short write, and flushes', async () => {
    let flushes = 0;
    const { text } = await setWith({
      ...failOnce('renameSync', 'EBUSY'),
      writeSync: (descriptor, bytes, offset, length, position) =>
        real.writeSync(descriptor, bytes, offset, Math.min(length, 3) || fail('EIO'), position),
      fsyncSync: () => flushes++,
    });
    // The temporary file was flushed too.
    expect([text, flushes]).to.eql([NEW, 2]);
  });

  it('leaves the file as it was after any other failure, and no temporary file', async () => {
    const result = await setWith(failOnce('renameSync', 'ENOSPC'));
    expect(result).to.deep.include({ status: 1, text: OLD, files: ['a.json'] });
    expect(result.stderr).to.match(/^a.json: error: cannot write it/);
  });

  it('puts the old text back if writing in place fails, and closes the file', async () => {
    const count = () => real.readdirSync('/proc/self/fd').length;
    const before = count();
    const result = await setWith({
      ...failOnce('renameSync', 'EBUSY'),
      ...failOnce('ftruncateSync', 'ENOSPC'),
    });
    expect([result.status, result.text, count()]).to.eql([1, OLD, before]);
  });

  it('refuses a file that may not be written, although its folder may', async () => {
    expect(await setWith(failOnce('accessSync', 'EACCES', (path) => path === 'a.json'))).to.include(
      { status: 1, text: OLD },
    );
  });

  it('writes in place unless ls shows that neither file has an access list', async () => {
    const listings = [
      [0, '-rw-r-----. a\n-rw------- b\n', false],
      [0, '-rw-r-----+ a\n-rw------- b\n', true],
      [0, '-rw-r-----+ a -rw------- b\n-rw------- b\n', true],
      [0, '', true],
      [1, '-rw-r----- a\n-rw------- b\n', true],
    ];
    for (const [status, stdout, isInPlace] of listings) {
      const spawnSync = (_, flags) => (
        expect(flags).to.include('--quoting-style=escape'),
        { status, stdout }
      );
      expect(await withReplaced(childProcess, { spawnSync }, () => setWith({}))).to.include({
        text: NEW,
        isInPlace,
      });
    }
  });

  it('gives the GNU flag of ls only on Linux', async () => {
    let flags;
    const spawnSync = (_, args) => ((flags = args.slice(0, -2)), { status: 1 });
    await setOn('freebsd', spawnSync);
    expect(flags).to.eql(['-ld']);
  });

  it('tells an extended attribute from an access list on macOS', async () => {
    const entry = ' 0: group:everyone deny delete\n';
    const listings = [
      ['-rw-r-----@ 1 a\n-rw-------@ 1 b\n', false],
      ['-rw-r-----  1 a\n-rw-------  1 b\n', false],
      [`-rw-r-----@ 1 a\n${entry}-rw-------  1 b\n`, true],
      [`-rw-r-----  1 a\n-rw-------@ 1 b\n${entry}`, true],
      [`-rw-r-----+ 1 a\n${entry}-rw-------  1 b\n`, true],
    ];
    for (const [listing, isInPlace] of listings) {
      const spawnSync = (_, flags) => ({
        status: 0,
        stdout: flags.includes('-e') ? listing : listing.replace(entry, ''),
      });
      expect(await setOn('darwin', spawnSync), listing).to.include({ text: NEW, isInPlace });
    }
  });

  it('starts no program on Windows, and puts no copy of the text beside the file', async () => {
    const writeFileSync = (path, ...rest) =>
      isMarker(path) ? real.writeFileSync(path, ...rest) : fail('EIO');
    expect(await setOn('win32', () => fail('EIO'), { writeFileSync })).to.include({
      text: NEW,
      isInPlace: true,
    });
  });

  it('creates a file with the usual mode, and refuses a folder', async () => {
    const { cwd, run } = inFolder({ 'd/usual': '' });
    expect(await run('set --create new.json a 1')).to.eql(fine(''));
    expect(real.statSync(join(cwd, 'new.json')).mode).to.equal(
      real.statSync(join(cwd, 'd/usual')).mode,
    );
    expect(await run('set d a 1')).to.eql({
      status: 1,
      stdout: '',
      stderr: 'd: error: cannot write it: this is not a regular file\n',
    });
    for (const line of ['set d/usual/x a 1', 'set --create no/new.json a 1']) {
      expect((await run(line)).stderr).to.include('cannot write it');
    }
  });
});

describe('the lock of a file', () => {
  const host = encodeURIComponent(hostname());

  // Puts another marker into the lock beside the file. After some attempts, the clock jumps ahead.
  async function setAgainst(marker, replacements) {
    const { now } = Date;
    let [attempts, lock] = [0];
    const writeFileSync = (path, ...rest) => {
      real.writeFileSync(path, ...rest);
      if (!isMarker(path) || dirname(dirname(path)) === tmpdir()) return;
      if (++attempts === 1) real.writeFileSync(join((lock = dirname(path)), marker), '');
    };
    const result = await withReplaced(
      Date,
      { now: () => now() + (attempts > 1 ? 31_000 : 0) },
      () => setWith({ writeFileSync, ...replacements }),
    );
    return { ...result, lock };
  }

  needs('POSIX permissions').it(
    'is held beside the file and in the temporary folder, open to whoever may write there',
    async () => {
      const locks = [];
      const { cwd } = await setWith(
        {
          renameSync(...args) {
            for (const [path] of locks) expect(real.existsSync(path)).to.equal(true);
            real.renameSync(...args);
          },
          writeFileSync(path, ...rest) {
            real.writeFileSync(path, ...rest);
            if (isMarker(path)) locks.push([path, real.statSync(dirname(path)).mode & 0o777]);
          },
        },
        { prepare: (file) => real.chmodSync(dirname(file), 0o770) },
      );
      expect(locks.map(([path, mode]) => [dirname(dirname(path)), basename(path), mode])).to.eql([
        [cwd, `${process.pid}@${host}`, 0o770],
        [tmpdir(), `${process.pid}@${host}`, real.statSync(tmpdir()).mode & 0o777],
      ]);
      for (const [path] of locks) {
        expect(basename(dirname(path))).to.match(/^\.jsonex-[\da-f]{16}\.lock$/);
        expect(real.existsSync(dirname(path))).to.equal(false);
      }
    },
  );

  it('is not taken in a folder that may not be written', async () => {
    const isBeside = (path) => basename(path).startsWith('case-');
    const result = await setWith({
      accessSync: (path, mode) => (isBeside(path) ? fail('EACCES') : real.accessSync(path, mode)),
      mkdirSync: (path) => (isBeside(dirname(path)) ? fail('EROFS') : real.mkdirSync(path)),
    });
    expect(result).to.include({ status: 0, text: NEW });
  });

  it('is not taken in a folder that only seems writable, as on Windows', async () => {
    const refused = (name) => (path) =>
      basename(dirname(path)).startsWith('case-') ? fail('EPERM') : real[name](path);
    expect(
      await setWith({ mkdirSync: refused('mkdirSync'), mkdtempSync: refused('mkdtempSync') }),
    ).to.deep.include({ status: 0, text: NEW, files: ['a.json'] });
  });

  it('is taken once Windows has finished deleting its folder', async () => {
    for (const name of ['mkdirSync', 'readdirSync']) {
      const locks = [];
      const result = await setWith({
        ...failOnce(name, 'EPERM', (path) => path.endsWith('.lock')),
        accessSync(path, mode) {
          // The write begins with this check, so the locks must be held by now.
          if (path === 'a.json') {
            locks.push(...real.readdirSync('.').filter((each) => each !== path));
          }
          real.accessSync(path, mode);
        },
      });
      expect(result).to.deep.include({ status: 0, text: NEW, files: ['a.json'] });
      expect(locks.join()).to.match(/^\.jsonex-\w+\.lock$/);
    }
  });

  it('waits for a living process, or one of another machine, and then says what to remove', async () => {
    for (const marker of [`${process.ppid}@${host}`, '99999999@elsewhere']) {
      const { status, text, stderr, lock } = await setAgainst(marker);
      expect([status, text]).to.eql([1, OLD]);
      expect(stderr).to.equal(
        `a.json: error: another process is editing this file; if none is, remove the folder ${lock}\n`,
      );
      expect(real.readdirSync(lock)).to.eql([marker]);
    }
  });

  it("waits for another user's process", async () => {
    const result = await withReplaced(process, { kill: () => fail('EPERM') }, () =>
      setAgainst(`99999999@${host}`),
    );
    expect(result).to.include({ status: 1, text: OLD });
  });

  it('removes the marker of a killed process, and overlooks other files', async () => {
    expect(await setAgainst(`99999999@${host}`)).to.deep.include({
      status: 0,
      text: NEW,
      files: ['a.json'],
    });
    for (const name of ['.DS_Store', 'x1@y']) {
      expect(await setAgainst(name)).to.include({ status: 0, text: NEW });
    }
  });

  it('goes on if another contender has just removed that marker', async () => {
    const rmSync = (path, options) => {
      if (basename(path).startsWith('99999999')) real.rmSync(path);
      real.rmSync(path, options);
    };
    expect(await setAgainst(`99999999@${host}`, { rmSync })).to.include({ status: 0, text: NEW });
  });

  needs('symbolic links', 'POSIX paths').it(
    "writes through no link that stands in its marker's place",
    async () => {
      const other = join(inFolder({ other: 'kept' }).cwd, 'other');
      let isPlanted = false;
      const writeFileSync = (path, ...rest) => {
        if (!isPlanted) real.symlinkSync(other, path);
        isPlanted = true;
        real.writeFileSync(path, ...rest);
      };
      expect(await setWith({ writeFileSync })).to.include({ status: 0, text: NEW });
      expect(real.readFileSync(other, 'utf8')).to.equal('kept');
    },
  );

  it('tries again after a race with another contender, but after no other failure', async () => {
    for (const code of ['EEXIST', 'ENOENT', 'EACCES', 'EPERM', 'EBUSY']) {
      let markers = 0;
      const { writeFileSync } = failOnce('writeFileSync', code, isMarker);
      const counting = (path, ...rest) => (
        (markers += isMarker(path)),
        writeFileSync(path, ...rest)
      );
      expect(await setWith({ writeFileSync: counting })).to.include({ status: 0, text: NEW });
      expect(markers).to.equal(3);
    }
    const result = await setWith(failOnce('writeFileSync', 'ENOSPC', isMarker));
    expect(result).to.include({ status: 1, text: OLD });
    expect(result.stderr).to.include('cannot write it');
  });
});
