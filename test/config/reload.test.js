import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { defineType, Secret, t } from 'jsonex';
import { loadConfig, watchConfig } from 'jsonex/config';
import * as v from 'valibot';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { folderWith } from '../support/index.js';

describe('a reload', () => {
  // `edit` writes the file, reloads, and gives what the handlers were told.
  function watch(text, options) {
    const file = join(folderWith({ app: text }), 'app');
    const news = [];
    const all = { files: [file], onWarning: ({ message }) => expect.fail(message), ...options };
    const watcher = watchConfig(all, {
      interval: 1e9,
      onChange: (_, changed) => news.push(...changed),
      onError: ({ code }) => news.push(code),
    });
    const edit = (next) => {
      writeFileSync(file, next);
      watcher.reload();
      return news.splice(0);
    };
    return { watcher, edit, file, first: watcher.current.value, now: () => watcher.current.value };
  }
  let count = 0;

  it('is asked for by reload(), which reads variables again, until the watcher is closed', () => {
    const source = { APP_A: '1' };
    const { watcher, edit, now } = watch('a: 0', { env: { prefix: 'APP_', source } });
    source.APP_A = '2';
    expect(edit('a: 0')).to.eql(['a']);
    expect([edit('a: ['), edit('a: [')]).to.eql([['SYNTAX'], ['SYNTAX']]);
    watcher.close();
    expect(edit('b: 1')).to.eql([]);
    expect(now()).to.eql({ a: 2 });
  });

  it('makes a path absolute again', () => {
    const { edit, now, file } = watch('p: a', { type: t.object({ p: t.path }) });
    expect([edit('p: ./a'), edit('p: b')]).to.eql([[], ['p']]);
    expect(now().p).to.equal(join(file, '../b'));
  });

  describe('of classes', () => {
    class Session {
      secret = new Secret(randomUUID());
      id = randomUUID();
      ttl = 1;
    }
    class App {
      #hidden = randomUUID();
      id = randomUUID();
      started = new Date(count++);
      session = new Session();
      plain = { ids: [count++], set: new Set([count++]), map: new Map([['a', count++]]) };
      items = [];
      note = '';
      self = () => this;
      get hidden() {
        return this.#hidden;
      }
      set hidden(value) {
        this.#hidden = value;
      }
    }
    defineType(App, { fields: { items: t.array(Session) } });

    it('keeps computed defaults, also for placeholders', () => {
      for (const freeze of [false, true]) {
        const text = 'note: "${id}", items: [{}, {}], plain { ids { $append: [0] } }';
        const { edit, first, now } = watch(text, { type: App, freeze });
        expect(edit(`${text} # comment`)).to.eql([]);
        expect(edit(`${text}, session { ttl: 2 }`)).to.eql(['session.ttl']);
        expect(edit(`${text}, session { id: mine }`)).to.eql(['session.id', 'session.ttl']);
        expect(edit(text)).to.eql(['session.id']);
        expect(now().session.secret.reveal()).to.equal(first.session.secret.reveal());
        expect(now()).to.include({ note: first.id, hidden: first.hidden });
        expect(now().self()).to.equal(now());
        expect(now().items[0].id).not.to.equal(now().items[1].id);
      }
    });

    it('keeps them in a t.object, with an item that moves, and over a broken edit', () => {
      const type = t.object({ one: Session, items: t.array(Session) });
      const { edit, first, now } = watch('one {}, items: [{ttl: 2}, {ttl: 3}]', { type });
      const [a, b] = first.items.map(({ id }) => id);
      expect(edit('one { ttl: x }, items: []')).to.eql(['TYPE']);
      expect(edit('one {}, items: [{ttl: 9}, {ttl: 2}, {ttl: 3}]')).to.eql(['items']);
      const [added, ...rest] = now().items.map(({ id }) => id);
      expect(rest).to.eql([a, b]);
      expect(added).not.to.be.oneOf(rest);
    });

    it("never gives a new item a removed item's defaults", () => {
      const item = z.object({ ttl: z.number(), id: z.string().default(randomUUID) });
      const list = (...all) => `[${all.map((ttl) => `{ttl: ${ttl}}`)}]`;
      for (const options of [
        { type: t.object({ items: t.array(Session) }) },
        { schema: z.object({ items: z.array(item) }) },
      ]) {
        for (const isInVariable of [false, true]) {
          const source = { LIST: list(3, 1, 2) };
          const text = () => `items: ${isInVariable ? '${LIST}' : source.LIST}`;
          const { edit, first, now } = watch(text(), { ...options, env: { source } });
          const ids = first.items.map(({ id }) => id);
          source.LIST = list(2, 4);
          edit(text());
          expect(now().items[0].id).to.equal(ids[2]);
          expect(now().items[1].id).not.to.be.oneOf(ids);
          expect(edit(text())).to.eql([]);
        }
      }
    });

    it('keeps them in an edited item that a key or a tuple identifies', () => {
      class Upstream {
        name = '';
        ttl = 1;
        id = randomUUID();
      }
      class App {}
      defineType(App, {
        fields: { items: { type: t.array(Upstream), mergeArray: { key: 'name' } } },
      });
      const item = z.object({
        name: z.string(),
        ttl: z.number(),
        id: z.string().default(randomUUID),
      });
      for (const options of [
        { type: App },
        { type: t.object({ items: t.tuple(Upstream) }) },
        { schema: z.object({ items: z.tuple([item]) }) },
      ]) {
        const { edit, first, now } = watch('items: [{name: a, ttl: 2}]', options);
        edit('items: [{name: a, ttl: 3}]');
        expect(now().items[0]).to.include({ ttl: 3, id: first.items[0].id });
      }
    });

    it('keeps nothing that a setter or a constructor derives from a changed value', () => {
      class Site {
        id = randomUUID();
        constructor(host) {
          this.host = host;
          this.url = `http://${host}`;
        }
      }
      class Server {
        url = '';
        get port() {
          return Number(this.url.slice(1));
        }
        set port(port) {
          this.url = `:${port}`;
        }
      }
      defineType(Site, { args: ['host'], fields: { host: String } });
      const type = t.object({ site: Site, server: Server });
      const { edit, now } = watch('site { host: a }, server { port: 1 }', { type });
      expect(edit('site { host: a }, server { port: 1 } # comment')).to.eql([]);
      edit('site { host: b }, server { port: 2 }');
      expect([now().site.url, now().server.url]).to.eql(['http://b', ':2']);
    });

    it('keeps the defaults of two unwrapped instances apart', () => {
      class Pair {}
      defineType(Pair, {
        fields: { a: { type: Session, unwrap: 'a_' }, b: { type: Session, unwrap: 'b_' } },
      });
      const { edit, now } = watch('a_ttl: 1, b_ttl: 2', { type: Pair });
      edit('a_ttl: 1, b_ttl: 2 # comment');
      expect(now().a.id).not.to.equal(now().b.id);
    });
  });

  describe('by a schema', () => {
    const zod = (lib, group) => {
      const id = lib.string().default(() => randomUUID());
      const session = lib.object({ id, ttl: lib.number().default(1) });
      return lib.object({
        id,
        started: lib.date().default(() => new Date(count++)),
        session: session[group]({}),
        items: lib.array(session),
        note: lib.string().optional(),
      });
    };
    const id = v.optional(v.string(), () => randomUUID());
    const session = v.object({ id, ttl: v.optional(v.number(), 1) });
    const valibot = v.object({
      id,
      started: v.optional(v.date(), () => new Date(count++)),
      session: v.optional(session, {}),
      items: v.array(session),
      note: v.optional(v.string()),
    });

    it('keeps computed defaults, also for placeholders and transforms', () => {
      for (const schema of [
        zod(z, 'prefault'),
        zod(z, 'prefault').transform((all) => ({ ...all, made: all.id.length })),
        zod(z3, 'default'),
        valibot,
      ]) {
        const text = 'items: [{}, {}]';
        const { edit, first, now } = watch(text, { schema });
        expect(edit(`${text} # comment`)).to.eql([]);
        expect(edit(`${text}, session { ttl: 2 }`)).to.eql(['session.ttl']);
        expect(edit(`${text}, note: "\${id}"`)).to.include('note');
        expect(now()).to.eql({ ...first, note: first.id });
        expect(first.items[0].id).not.to.equal(first.items[1].id);
      }
    });

    it("keeps a group's default that a variable changes", () => {
      const db = z.object({ host: z.string(), id: z.string() });
      const schema = z.object({ db: db.default(() => ({ host: 'h', id: randomUUID() })) });
      const env = { prefix: 'APP_', source: { APP_DB__HOST: 'x' } };
      expect(watch('{}', { schema, env }).edit('{} # comment')).to.eql([]);
    });

    it('gives what loadConfig does for a default that is no input, and keeps it', () => {
      const schema = z.object({
        short: z
          .string()
          .max(1)
          .default(() => randomUUID()),
        twice: z
          .number()
          .transform((n) => n * 2)
          .default(1),
        bare: z.object({ a: z.number().default(1) }).default({}),
        old: z.preprocess((each) => ({ a: 2, ...each }), z.object({ a: z.number().default(1) })),
      });
      const { edit, first, file } = watch('old {}', { schema });
      expect({ ...first, short: 0 }).to.eql({
        ...loadConfig({ files: [file], schema }).value,
        short: 0,
      });
      expect(edit('old {} # comment')).to.eql([]);
    });

    it("takes the defaults of a union's new alternative", () => {
      const kind = (name, port) =>
        z.object({ kind: z.literal(name), port: z.number().default(port) });
      const db = z.discriminatedUnion('kind', [kind('pg', 5432), kind('mysql', 3306)]);
      const { edit, now } = watch('db { kind: pg }', { schema: z.object({ db }) });
      expect(edit('db { kind: mysql }')).to.eql(['db.kind', 'db.port']);
      expect(now().db.port).to.equal(3306);
    });
  });
});
