import { randomUUID } from 'node:crypto';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { defineType, t } from 'jsonex';
import { saveConfig } from 'jsonex/config';
import { z } from 'zod';
import { setUp } from './saving-support.js';

describe('saveConfig with t.path', () => {
  class Site {
    data = 'var';
    logs = '';
    cache = '';
    shared = '';
    roots = [];
    port = 1;
  }
  const path = t.path;
  defineType(Site, {
    fields: { data: path, logs: path, cache: path, shared: path, roots: t.array(path) },
  });
  const text = 'logs: ./logs\ncache: "${logs}/c"\nroots: [a, "~/b"]\n';

  it('keeps relative paths when the whole config comes back', () => {
    const config = setUp(text, { type: Site, base: 'shared: s' });
    expect(config.save(config.load().value)).to.equal(text);
    expect(config.submit((form) => form.port++)).to.equal(`${text}port: 2\n`);
    expect(config.submit((form) => form.roots.reverse().push('c'))).to.match(
      /\["~\/b", "?a"?, "?c"?]/,
    );
  });

  it("writes a new path as it is given, which counts from the file's folder", () => {
    const config = setUp('', { type: Site });
    expect(config.load().value.data).to.equal(resolve('var'));
    expect(config.save({ data: 'store', logs: '~/l' })).to.not.include(config.folder);
    expect(config.load().value).to.include({
      data: join(config.folder, 'store'),
      logs: join(homedir(), 'l'),
    });
  });

  it("appends to a lower file's paths without repeating them", () => {
    const config = setUp('', { type: Site, base: 'roots: [a]' });
    expect(config.submit((form) => form.roots.push('b'))).to.not.include(config.folder);
  });

  it('keeps a relative path that a variable hides', () => {
    const config = setUp(text, { type: Site, variables: { APP_LOGS: 'l' } });
    expect(config.submit(() => {})).to.equal(text);
  });
});

describe('saveConfig with naming', () => {
  class Db {
    maxPool = 1;
    idleTime = 2;
  }
  class App {
    mainDb = new Db();
  }
  const options = { type: App, option: { naming: 'snake_case' } };

  it('takes the written names and those of the properties, and writes the written names', () => {
    const text = 'main_db {\n  max_pool: 5\n}\n';
    const config = setUp(text, options);
    expect(config.submit(() => {})).to.equal(text);
    expect(config.save({ ...config.load().value })).to.equal(text);
    expect(config.save({ mainDb: { maxPool: 6 } })).to.equal(text.replace('5', '6'));
    expect(config.save({ main_db: { idleTime: 3 } })).to.include('  idle_time: 3\n');
    expect(config.save({ mainDb: { maxPool: { $delete: true } } })).to.not.include('pool');
    expect(config.warnings).to.eql([]);
  });

  it('finds an old key', () => {
    const config = setUp('pool: 5', { ...options, moved: { pool: 'main_db.max_pool' } });
    expect(config.save({ mainDb: { maxPool: 6 } })).to.equal('pool: 6');
  });
});

describe('saveConfig with computed defaults', () => {
  class App {
    id = randomUUID();
    sessionSecret = randomUUID();
    port = 1;
  }
  const random = z.string().default(() => randomUUID());
  const schema = z.object({ id: random, sessionSecret: random, port: z.number().default(1) });

  for (const [name, kind] of Object.entries({ 'a class': { type: App }, zod: { schema } })) {
    it(`writes a computed value only if the changes spell it, with ${name}`, () => {
      const { file, options, read, load } = setUp('port: 2\n', kind);
      saveConfig(options, file, { port: 3 });
      expect(read()).to.equal('port: 3\n');
      const form = JSON.parse(JSON.stringify(load()));
      expect(saveConfig(options, file, form).value.id).to.equal(form.id);
      expect(read()).to.not.include('sessionSecret');
    });
  }
});
