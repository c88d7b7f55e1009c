// How `saveConfig`, which blocks while it waits, meets a lock or a path that it cannot have.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { expect } from 'chai';
import { saveConfig } from 'jsonex/config';
import { failure, folderWith } from '../support/index.js';

describe('saveConfig', () => {
  it("pauses between its tries for another machine's lock, and then gives up", () => {
    const folder = folderWith({ 'a.jsonex': 'a: 1' });
    const file = join(folder, 'a.jsonex');
    // Other versions of jsonex look for the lock under this name.
    const hash = createHash('sha256').update('a.jsonex').digest('hex').slice(0, 16);
    const lock = join(folder, `.jsonex-${hash}.lock`);
    mkdirSync(lock);
    writeFileSync(join(lock, '1@elsewhere'), '');

    const [{ now }, { wait }] = [Date, Atomics];
    let [clock, pauses] = [now(), 0];
    Date.now = () => (clock += 10_000);
    Atomics.wait = () => pauses++;
    try {
      failure(() => saveConfig({ files: [file] }, file, { a: 2 }), 'FILE', lock);
    } finally {
      Date.now = now;
      Atomics.wait = wait;
    }
    expect(pauses).to.be.above(0);
    expect(readFileSync(file, 'utf8')).to.equal('a: 1');
  });
});
