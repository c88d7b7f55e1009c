import { expect } from 'chai';
import fc from 'fast-check';
import { z } from 'zod';
import { scaled } from '../support/depth.js';
import { check } from '../support/index.js';
import { setUp } from './saving-support.js';

describe('saveConfig with moved', () => {
  class Database {
    maxPool = 1;
    host = '';
  }
  const database = z.object({ maxPool: z.number().default(1), host: z.string().default('') });
  const kinds = {
    'no type': {},
    'a class': {
      type: class {
        database = new Database();
        debug = false;
      },
    },
    zod: {
      schema: z.object({ database: database.prefault({}), debug: z.boolean().default(false) }),
    },
  };
  const value = { 'db.pool': 'database.maxPool' };
  const group = { db: 'database', 'db.pool': 'database.maxPool' };

  for (const [name, kind] of Object.entries(kinds)) {
    const text = '# Mine\ndb {\n  pool: 5 # few\n}\ndebug: true\n';

    for (const [what, moved] of Object.entries({ value, group })) {
      it(`edits and deletes an old ${what}'s key where the file has it, with ${name}`, () => {
        const config = setUp(text, { ...kind, moved });
        expect(config.submit(() => {})).to.equal(text);
        expect(config.save({ debug: false })).to.equal(text.replace('true', 'false'));
        expect(config.save({ database: { maxPool: 6 }, debug: true })).to.equal(
          text.replace('5', '6'),
        );
        expect(config.save({ database: { host: 'h' } })).to.include('pool: 6 # few');
        expect({ ...config.load().value.database }).to.eql({ maxPool: 6, host: 'h' });
        expect(config.save({ database: { maxPool: { $delete: true } } })).to.not.include('pool');
        expect(config.load().value.database.host).to.equal('h');
      });
    }

    it(`adds to an old group, and deletes it by its new name, with ${name}`, () => {
      const config = setUp('db {\n  host: h\n}\ndebug: true\n', { ...kind, moved: group });
      expect(config.save({ database: { host: 'i' } })).to.equal(
        'db {\n  host: i\n}\ndebug: true\n',
      );
      expect(config.save({ database: { maxPool: 2 } })).to.include('host: i\n  maxPool: 2\n}');
      expect(config.save({ database: { $delete: true } })).to.equal('debug: true\n');
    });
  }

  it('takes an old key in the changes, as overrides do', () => {
    const config = setUp('database { maxPool: 5 }', { moved: value });
    expect(config.save({ db: { pool: 6 } })).to.equal('database { maxPool: 6 }');
    expect(config.warnings).to.eql(['db.pool: this has moved to database.maxPool']);
    config.refuses({ db: { pool: 7 }, database: { maxPool: 8 } }, 'MOVED', 'keep only one');
  });

  it('keeps a moved value when its old group is deleted or made null', () => {
    const [deleted, cleared] = [1, 2].map(() => setUp('db { pool: 5, x: 1 }', { moved: value }));
    expect(deleted.save({ db: { $delete: true } })).to.equal('db { pool: 5 }');
    cleared.save({ db: null });
    expect(cleared.load().value).to.eql({ db: null, database: { maxPool: 5 } });
  });

  it('writes no new key where it would be taken for an old key', () => {
    const config = setUp('db { host: h }', { moved: { db: 'database', 'db.pool': 'size' } });
    config.save({ database: { pool: 'main' } });
    expect(config.load().value).to.eql({ database: { host: 'h', pool: 'main' } });
  });

  it('drops neither of two spellings', () => {
    const config = setUp('db { pool: 5 }, database { maxPool: 6 }', { moved: value });
    config.refuses({ debug: true }, 'MOVED', 'keep only one');
  });

  it('gives the config that the same save gives to a file with new keys', () => {
    const moved = { ...group, threads: 'run.limits.workers', 'run.old': 'database.user' };
    const files = [
      ['db { pool: 5, host: h }', 'database { maxPool: 5, host: h }'],
      ['db { $replace: { pool: 5 } }', 'database { $replace: { maxPool: 5 } }'],
      ['database { host: h }, run { old: u }', 'database { user: u, host: h }'],
      [
        'threads: 2, run { old: u, x: 1 }',
        'run { limits { workers: 2 }, x: 1 }, database { user: u }',
      ],
      ['run { old: u }, db { host: h }', 'database { user: u, host: h }'],
    ];
    const leaf = fc.constantFrom(2, 7, null, { $delete: true });
    const groupOf = (model) =>
      fc.oneof(
        { weight: 4, arbitrary: fc.record(model, { requiredKeys: [] }) },
        fc.constantFrom(null, { $delete: true }, { $replace: { x: 3 } }),
      );
    const changes = fc.record({
      database: groupOf({ maxPool: leaf, host: leaf, user: leaf }),
      run: groupOf({ x: leaf, limits: groupOf({ workers: leaf }) }),
    });
    const base = 'database { port: 1 }, run { limits { cpu: 1 } }';
    let keptOld = 0;
    const property = fc.property(fc.constantFrom(...files), changes, (texts, change) => {
      const [old, current] = texts.map((text) => setUp(text, { base, moved }));
      if (/db|threads|old/.test(old.save(change))) keptOld++;
      current.save(change);
      expect(old.load().value).to.eql(current.load().value);
    });
    check(property, 100, 20);
    expect(keptOld).to.be.above(scaled(30, 6));
  });
});
