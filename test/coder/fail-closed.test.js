import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { coder, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { check, failure, ROOT, tally } from '../support/index.js';
import {
  buildCase,
  CONTAINERS,
  FORMS,
  hasOwnForm,
  HIDDEN,
  PROTECTIONS,
  PUBLIC,
  WRONG_SHAPES,
} from '../support/protections.js';

const nameIn = (...tables) => fc.constantFrom(...tables.flatMap(Object.keys));

describe('what a type hides', () => {
  // An error is right only where the combination cannot be written at all.
  const REFUSALS = /cannot be unwrapped|needs a prefix|has a coder/;

  function write(value, option, type) {
    try {
      return JSONCoder.encode(value, option, type);
    } catch (error) {
      expect(error.message).to.match(REFUSALS).and.not.include(HIDDEN);
      return undefined;
    }
  }

  it('stays hidden in every container and form, whatever other classes hide', () => {
    class Unrelated {}
    const fields = Object.fromEntries(
      ['id', 'hash', 'part', 'it', 'key', 'data', 'attributes'].map((key) => [
        key,
        { views: ['x'] },
      ]),
    );
    const layers = fc.array(fc.tuple(nameIn(CONTAINERS, WRONG_SHAPES), nameIn(FORMS)), {
      maxLength: 4,
    });
    const settings = fc.constantFrom({}, {}, { dedupWithRef: true }, { flatten: true });
    const reached = tally();
    check(
      fc.property(
        nameIn(PROTECTIONS),
        nameIn(FORMS),
        layers,
        settings,
        (way, form, chosen, set) => {
          fc.pre(way !== 'onlyDeclared' || !hasOwnForm(form, chosen));
          const { value, type, option, mayDropAll } = buildCase(way, form, chosen);
          const text = write(value, option.set(set), type);
          if (text === undefined) return;
          expect(text).not.to.include(HIDDEN);
          if (!mayDropAll) expect(text).to.include(PUBLIC);
          const crowded = new JSONCoderOption(option).addType(Unrelated, { fields });
          expect(write(value, crowded, type)).to.equal(text);
          reached.note(way, form, ...chosen.map(([name]) => name));
        },
      ),
      3000,
    );
    reached.expectEach([PROTECTIONS, FORMS, CONTAINERS, WRONG_SHAPES].flatMap(Object.keys), 10);
  });

  it('is tried with every function of t, and every setting of a spec', () => {
    const exempt = {
      'holds no object of a declared type': 'any json number string port duration bytes path enum',
      'applies only to decoding':
        'required decode check checks mergeArray env abstract args create subtype',
      'changes no value that is written': 'exact description deprecated order rootListName',
      'is merged into fields': 'privateFields',
      'points at an object that is already being written': 'parent',
    };
    const api = readFileSync(join(ROOT, 'src/types/spec.ts'), 'utf8');
    const settings = [...api.matchAll(/interface (?:Field|Type)Spec<[^]*?\n}/g)]
      .flatMap(([body]) => body.match(/(?<=^ {2})\w+(?=\?)/gm))
      .filter((name) => !/^(emitted|refusesEmpty)$/.test(name));
    const covered = [
      ...[PROTECTIONS, CONTAINERS].flatMap(Object.values).flatMap(({ uses = [] }) => uses),
      ...Object.values(exempt).flatMap((names) => names.split(' ')),
    ];
    expect(settings).to.include.members(['secret', 'useToJSON']);
    expect([...new Set([...Object.keys(t), ...settings])]).to.have.members([...new Set(covered)]);
  });
});

const { decode, decodeTo, encode, toPlain } = JSONCoder;
const M = '[Masked]';

describe('protection', () => {
  class User {
    id = 1;
    name = 'ann';
    pw = HIDDEN;
  }
  const Pub = t.pick(User, 'id');
  const secret = () => new JSONCoderOption().addType(User, { fields: { pw: { secret: true } } });

  it('tells a field from an unrelated key of its name in the result of toJSON', () => {
    class Account extends User {
      keys = { api: HIDDEN };
      settings = { name: 'ann' };
      toJSON() {
        const attributes = { ...this, keys: structuredClone(this.keys) };
        return {
          data: [{ attributes }],
          links: { pw: '/reset', keys: { href: '/keys' } },
          settings: this.settings,
        };
      }
    }
    const fields = { pw: { secret: true }, keys: { encode: false }, name: { ignore: true } };
    expect(toPlain(new Account(), new JSONCoderOption().addType(Account, { fields }))).to.eql({
      data: [{ attributes: { id: 1, pw: M, settings: { name: 'ann' } } }],
      links: { pw: '/reset', keys: { href: '/keys' } },
      settings: { name: 'ann' },
    });
  });

  it("holds in a related record that its owner's toJSON has nested", () => {
    class Author extends User {
      toJSON() {
        return { id: this.id, attributes: { ...this } };
      }
    }
    class Post {
      author = new Author();
      toJSON() {
        return { relationships: { author: this.author.toJSON() } };
      }
    }
    expect(toPlain(new Post(), secret()).relationships.author.attributes).to.eql({
      id: 1,
      name: 'ann',
      pw: M,
    });
  });

  it('holds in what a coder builds by hand', () => {
    class Team {
      lead = new User();
    }
    const option = secret().addCoder({
      getType: () => Team,
      encode: ({ lead }, _, target) => target.setValue({ boxed: { lead: { ...lead } } }),
      decode() {},
    });
    expect(toPlain(new Team(), option).boxed.lead).to.eql({ id: 1, name: 'ann', pw: M });
  });

  it('holds in a copy that a filter or a mask strategy makes', () => {
    const copying = ({ value }) => value instanceof User && { value: { ...value } };
    for (const filter of [copying, mask((user) => ({ ...user }), 'user')]) {
      expect(toPlain({ user: new User() }, secret().addDefaultFilter(filter)).user.pw).to.equal(M);
    }
  });

  it('holds in the objects that a toJSON moves or copies', () => {
    const forms = [
      (page) => ({ data: page.items }),
      (page) => page.items,
      (page) => ({ data: { items: page.items.map((item) => ({ ...item, more: 1 })) } }),
      (page) => ({ ...page.items[0] }),
    ];
    for (const form of forms) {
      class Page {
        toJSON() {
          return form(this);
        }
      }
      for (const [type, option] of [
        [User, secret()],
        [Pub, new JSONCoderOption()],
      ]) {
        option.addType(Page, { fields: { items: t.array(t.arg(0)) } });
        for (const item of [new User(), { ...new User() }]) {
          const page = Object.assign(new Page(), { items: [item] });
          expect(encode(page, option, t.generic(Page, type)))
            .to.include('"id":1')
            .and.not.include(HIDDEN);
        }
      }
    }
  });

  it('leaves alone the copy of another field, and an instance beside the fields of a row', () => {
    class Post {
      id = 1;
      author = { id: 1 };
      toJSON() {
        return { author: { ...this.author } };
      }
    }
    class Commit {
      pw = 'public';
    }
    const option = secret().addType(Post, { fields: { id: { encode: false } } });
    expect(toPlain(new Post(), option)).to.eql({ author: { id: 1 } });
    expect(toPlain({ id: 1, last: new Commit(), row: { pw: HIDDEN } }, option, User)).to.eql({
      id: 1,
      last: { pw: 'public' },
      row: { pw: M },
    });
  });

  it("takes the subset of an instance's own class in a union", () => {
    class Org extends Object {
      id = 2;
      pw = 'public';
    }
    for (const other of [t.partial(Org), t.object({ id: Number, pw: String })]) {
      expect(toPlain(new User(), {}, t.union(other, Pub))).to.eql({ id: 1 });
    }
  });

  it('writes a field that has taken the name of an ignored field', () => {
    const option = new JSONCoderOption().addType(User, {
      fields: { id: { ignore: true }, name: { name: 'id' }, pw: { encode: false } },
    });
    expect(toPlain({ ...new User() }, option, User)).to.eql({ name: 'ann' });
    expect(toPlain(new User(), option, t.partial(User))).to.eql({ id: 'ann' });
  });

  it('refuses a value that already has the form of asArray or asValue', () => {
    failure(
      () => encode([1, 'ann', HIDDEN], secret().addType(User, { asArray: true }), User),
      'USAGE',
      'decode it first',
    );
    failure(
      () => encode([HIDDEN, HIDDEN], secret().addType(User, { asValue: 'pw' }), t.array(User)),
      'USAGE',
      '0: ',
    );
  });

  it('keeps the value behind a mask that only the encoder knows of', () => {
    class Open {
      id = 0;
      pw = '';
    }
    class Holder {
      it = { id: 1, pw: HIDDEN };
    }
    const option = secret().addType(Holder, {
      fields: { it: t.union(t.object({ id: Number, pw: String }), Open, User) },
    });
    const holder = new Holder();
    expect(decodeTo(encode(holder, option), holder, option).it.pw).to.equal(HIDDEN);
  });

  it('knows the keys of an unwrapped value in a row', () => {
    class Login {
      user = new User();
    }
    const option = secret().addType(Login, { fields: { user: { unwrap: 'user_' } } });
    expect(toPlain({ user_id: 1, user_pw: HIDDEN }, option, Login)).to.eql({
      user_id: 1,
      user_pw: M,
    });
  });

  it('covers the arguments of a generic class that declares no t.arg', () => {
    class Page {
      items = [new User()];
    }
    expect(toPlain(new Page(), {}, t.generic(Page, Pub))).to.eql({ items: [{ id: 1 }] });
  });

  it('leaves alone what fits another alternative, or another key', () => {
    const [user, kind] = [new User(), (name, u) => t.object({ kind: t.literal(name), u })];
    const cases = [
      [{ kind: 'full', u: user }, t.union(kind('pub', Pub), kind('full', User))],
      [user, t.union(Pub, User)],
      [{ name: 'x' }, t.union(Pub, t.record(String), Number), { name: 'x' }],
      [{ u: { id: 1 }, meta: { name: 'x' } }, t.object({ u: Pub })],
    ];
    for (const [value, type] of cases) {
      expect(encode(value, {}, type)).to.equal(JSON.stringify(value));
    }
  });

  it("refuses t.omit and t.partial where they would bypass a class's coder", () => {
    const option = new JSONCoderOption().addCoder(
      coder(User, { encode: ({ id, name }) => ({ id, name }), decode() {} }),
    );
    for (const type of [t.omit(User, 'id'), t.partial(User)]) {
      failure(() => encode(new User(), option, type), 'USAGE', 't.pick(User');
    }
    expect(toPlain(new User(), option, t.partial(Pub))).to.eql({ id: 1 });
    expect(toPlain({ name: 'a' }, option, t.partial(User))).to.eql({ name: 'a' });
  });

  it('asks for a declaration where onlyDeclared sees no field', () => {
    class Point {
      constructor(given) {
        this.x = given.x;
      }
    }
    const only = new JSONCoderOption({ onlyDeclared: true });
    failure(
      () => encode([new Point({ x: 1 })], only),
      'USAGE',
      '0: onlyDeclared cannot tell the fields of Point',
    );
    expect(toPlain(new Point({ x: 1 }), only.addType(Point, { fields: { x: Number } }))).to.eql({
      x: 1,
    });
  });

  it('shares an object only between places that write the same keys', () => {
    const user = new User();
    const type = t.object({ a: Pub, b: User, c: t.pick(User, 'id'), d: User });
    for (const option of [{ dedupWithRef: true }, { flatten: true }]) {
      const { a, b, c, d } = decode(
        encode({ a: user, b: user, c: user, d: user }, option, type),
        type,
        option,
      );
      expect([a, b]).to.eql([{ id: 1 }, user]);
      expect([c === a, d === b]).to.eql([true, true]);
    }
    class Friendly extends User {
      friend = this;
    }
    const option = new JSONCoderOption().addType(Friendly, { fields: { friend: Pub } });
    expect(toPlain(new Friendly(), option).friend).to.eql({ id: 1 });
  });
});
