import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { t } from 'jsonex';
import { watchConfig } from 'jsonex/config';
import { z } from 'zod';
import { failure, folderWith } from '../support/index.js';
import { load } from './support.js';

describe('an error of a config', () => {
  it('does not blame a missing value on a variable for another key', () => {
    const type = t.object({ db: t.object({ host: String, name: String }) });
    const schema = z.object({ db: z.object({ host: z.string(), name: z.string() }) });
    for (const options of [{ type }, { schema }]) {
      const { message } = failure(() => load([], { ...options, variables: { APP_DB__NAME: '' } }));
      expect(message).to.match(/^db.host: .*; set APP_DB__HOST$/);
    }
  });

  it('has what a transform of zod has thrown', () => {
    const schema = z.object({ list: z.string().transform(JSON.parse) });
    const { cause } = failure(() => load(['list: x'], { schema }), 'CALLBACK', 'the schema threw');
    expect(cause).to.be.instanceOf(SyntaxError);
    failure(
      () => load(['a: x'], { schema: z.object({ a: z.string().transform(async (a) => a) }) }),
      'USAGE',
      'asynchronous',
    );
  });
});

describe('suggestions', () => {
  it('stop after the first of thousands of unknown flags', () => {
    const argv = [
      '--prot=1',
      ...Array.from({ length: 3000 }, (_, i) => `--unknown-flag-${i}=1`),
      '--porr=1',
    ];
    const { warnings } = load(['port: 1'], { argv });
    const suggested = warnings.map(({ flag }) => flag);
    expect(suggested).to.include('--prot').and.not.include('--porr');
  });
});

describe('watchConfig', () => {
  it('with an endless interval never looks', async () => {
    const file = join(folderWith({ a: 'n: 1' }), 'a');
    const watcher = watchConfig({ files: [file] }, { interval: Infinity });
    writeFileSync(file, 'n: 22');
    await sleep(50);
    watcher.close();
    expect(watcher.current.value.n).to.equal(1);
  });
});
