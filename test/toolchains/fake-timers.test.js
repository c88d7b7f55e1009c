import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { TOOLS } from '../package/support.js';
import { node, projectWith, ROOT } from '../support/index.js';

const shared = readFileSync(join(ROOT, 'fixtures/fake-timers.js'), 'utf8');

// The library is loaded once before the timers are faked, and once under them.
function tests(head, { enable, disable, equal }) {
  const file = (loadsLate) => `${head}
    import { checkDates } from './shared.js';
    test('dates', async (t) => {
      if (${loadsLate}) ${enable};
      const library = await import('jsonex');
      const { assertMatchesSnapshot } = await import('jsonex/snapshot');
      if (${loadsLate}) ${disable};
      const snapshot = (value) => assertMatchesSnapshot(value, { file: import.meta.url, name: 'event' });
      checkDates({ library, snapshot, enable: () => ${enable}, disable: () => ${disable}, equal: ${equal} });
    });`;
  return { 'shared.js': shared, 'early.test.js': file(false), 'late.test.js': file(true) };
}

function passes(args, files, packages) {
  const { status, stdout, stderr } = node(args, {
    cwd: projectWith(files, packages, TOOLS),
    env: { NO_COLOR: '1' },
  });
  expect(status, stdout + stderr).to.equal(0);
  return stdout + stderr;
}

describe('dates under the fake timers of', () => {
  it('node:test', () => {
    const files = tests(`import assert from 'node:assert'; import { test } from 'node:test';`, {
      enable: `t.mock.timers.enable({ apis: ['Date'] })`,
      disable: 't.mock.timers.reset()',
      equal: 'assert.deepStrictEqual',
    });
    expect(
      passes(['--test', '--test-reporter=tap', 'early.test.js', 'late.test.js'], files),
    ).to.include('# pass 2');
  });

  for (const enable of ['vi.useFakeTimers()', 'vi.setSystemTime(9)']) {
    it(`Vitest, with ${enable}`, () => {
      const files = tests(`import { expect, test, vi } from 'vitest';`, {
        enable,
        disable: 'vi.useRealTimers()',
        equal: '(a, b) => expect(a).toStrictEqual(b)',
      });
      expect(passes(['node_modules/vitest/vitest.mjs', 'run'], files, ['vitest'])).to.include(
        '2 passed',
      );
    });
  }

  it('Jest', () => {
    const files = tests(`import { jest } from '@jest/globals';`, {
      enable: 'jest.useFakeTimers()',
      disable: 'jest.useRealTimers()',
      equal: '(a, b) => expect(a).toStrictEqual(b)',
    });
    for (const name of ['early.test.js', 'late.test.js']) {
      files[name] = files[name].replace('async (t)', 'async ()');
    }
    const args = [
      '--experimental-vm-modules',
      'node_modules/jest/bin/jest.js',
      '--runInBand',
      '--transform={}',
    ];
    expect(passes(args, files, ['jest'])).to.include('2 passed');
  });
});
