import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, use } from 'chai';
import { assertMatchesSnapshot, chaiSnapshot } from 'jsonex/snapshot';
import { failure, node, projectWith, ROOT } from '../support/index.js';

use(chaiSnapshot);

const PRELUDE = `
  import { JSONCoderOption, mask } from 'jsonex';
  import { assertMatchesSnapshot, chaiSnapshot } from 'jsonex/snapshot';
  const option = new JSONCoderOption().addDefaultFilter(mask('pin'));
  const value = process.env.SNAP_TEXT ?? { n: Number(process.env.SNAP_N ?? 1), pin: Math.random(), at: new Date(0), note: 'a\\nb' };`;

const RUNNERS = {
  mocha: {
    args: [
      join(ROOT, 'node_modules/mocha/bin/mocha.js'),
      '--no-config',
      '--require',
      './hooks.js',
      'a.test.js',
    ],
    test: `${PRELUDE}\nit('The user', () => assertMatchesSnapshot(value, { option }));`,
  },
  'node:test': {
    args: ['--test', 'a.test.js'],
    test: `${PRELUDE}\nimport { it } from 'node:test';\nit('x', () => assertMatchesSnapshot(value, { option, file: import.meta.url, name: 'The user' }));`,
  },
};

function project(args, test) {
  const cwd = projectWith(
    { 'a.test.js': test, 'hooks.js': "export { mochaHooks } from 'jsonex/snapshot';" },
    ['chai'],
  );
  const folder = join(cwd, '__snapshot__/a.test.js');
  return {
    cwd,
    run: (env, ...more) => node([...args, ...more], { cwd, env }),
    files: () => readdirSync(folder).sort(),
    path: (name) => join(folder, name),
  };
}

describe('snapshots', () => {
  for (const [runner, { args, test }] of Object.entries(RUNNERS)) {
    it(`go through their cycle under ${runner}`, () => {
      const { run, files, path } = project(args, test);
      expect(run({ CI: 'true' }).stdout).to.include('this snapshot is missing');
      expect(run({ CI: 'false' }).status).to.equal(0);
      const [name] = files();
      expect(name).to.match(/^the-user-[\da-f]{10}\.jsonex$/);
      const recorded = readFileSync(path(name), 'utf8');
      expect(recorded).to.equal(
        '{\n  n: 1,\n  pin: "[Masked]",\n  at: "1970-01-01T00:00:00.000Z",\n  note: `a\nb`\n}\n',
      );

      const mismatch = run({ SNAP_N: '2' });
      expect(mismatch.status).to.equal(1);
      expect(mismatch.stdout).to.match(/- {2}n: 1,\s+\+ {2}n: 2,/);
      expect(files()).to.eql([name, `${name}.tmp`]);
      expect(readFileSync(path(`${name}.tmp`), 'utf8')).to.include('n: 2');

      writeFileSync(path(name), recorded.replaceAll('\n', '\r\n'));
      expect(run({ CI: '1', TZ: 'Asia/Tokyo', LC_ALL: 'tr_TR.UTF-8' }).status).to.equal(0);
      expect(files()).to.eql([name]);

      expect(run({ SNAP_N: '2', UPDATE_SNAPSHOTS: '1' }).status).to.equal(0);
      expect(readFileSync(path(name), 'utf8')).to.include('n: 2');
      rmSync(path(name));
      expect(run({ SNAP_N: '3' }).status).to.equal(0);
      expect(readFileSync(path(name), 'utf8')).to.include('n: 3');
    });
  }

  it('store strings as text, and notice a change of kind', () => {
    const { run, files, path } = project(RUNNERS.mocha.args, RUNNERS.mocha.test);
    run({ SNAP_TEXT: 'line "1"\n' });
    expect(readFileSync(path(files()[0]), 'utf8')).to.equal('line "1"\n');
    expect(run({ SNAP_TEXT: 'x\n'.repeat(300) }).stdout).to.include('for the rest');
    expect(run({ SNAP_TEXT: 'line "1"\r\n' }).status).to.equal(1);
    run({ UPDATE_SNAPSHOTS: '1' });
    expect(files())
      .to.have.length(1)
      .and.match(/\.jsonex$/);
    expect(run({ SNAP_TEXT: readFileSync(path(files()[0]), 'utf8') }).stdout).to.include(
      'One is a string',
    );
  });

  it('never collide or leave their folder', () => {
    const titles = [
      'a b',
      'a-b',
      'A B',
      'a b',
      '../../x',
      '',
      '名前',
      'con',
      'x'.repeat(400),
      'a b 2',
    ];
    const { cwd, run, files } = project(
      RUNNERS.mocha.args,
      `${PRELUDE}
      import { expect, use } from 'chai';
      use(chaiSnapshot);
      describe('suite', function () {
        this.retries(1);
        ${JSON.stringify(titles)}.forEach((title, i) => it(title, function () {
          for (const [j, name] of [undefined, undefined, '2', '../n', '../n'].entries()) expect([i, j]).to.matchSnapshot({ name });
          if (this.test.currentRetry() === 0) throw new Error('flaky');
        }));
      });`,
    );
    const before = readdirSync(cwd);
    expect(run().status).to.equal(0);
    expect(new Set(files().map((name) => name.toLowerCase())).size).to.equal(titles.length * 5);
    expect(readdirSync(cwd)).to.have.members(['__snapshot__', ...before]);
    expect([run({ CI: '1' }).status, run({ CI: '1' }, '--grep', 'A B').status]).to.eql([0, 0]);
  });

  it('say what they need outside a test', () => {
    const { run } = project(['a.test.js'], `${PRELUDE}\nassertMatchesSnapshot(1);`);
    expect(run().stderr).to.include('--require jsonex/snapshot');
    failure(() => expect(1).not.to.matchSnapshot(), 'USAGE');
    failure(() => assertMatchesSnapshot(1, { nmae: 'x' }), 'USAGE');
  });

  // These files were stored by the first release. Their names and content must keep matching.
  it('keep their file names and format', () => {
    expect({ big: 1n, map: new Map([[1, new Set(['a'])]]) }).to.matchSnapshot();
    assertMatchesSnapshot('text', { file: new URL(import.meta.url), name: 'By name' });
  });
});
