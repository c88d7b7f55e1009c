import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { coder, JSONCoder, JSONCoderOption, t } from 'jsonex';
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
      'holds no object of a declared type': 'any json number string port duration bytes enum',
      'applies only to decoding':
        'required decode check mergeArray env abstract args create subtype',
      'changes no value that is written': 'description order rootListName',
      'points at an object that is already being written': 'parent',
    };
    const api = readFileSync(join(ROOT, 'src/types/spec.ts'), 'utf8');
    const settings = [...api.matchAll(/interface (?:Field|Type)Spec<[^]*?\n}/g)]
      .flatMap(([body]) => body.match(/(?<=^ {2})\w+(?=\?)/gm))
      .filter((name) => name !== 'emitted');
    const covered = [
      ...[PROTECTIONS, CONTAINERS].flatMap(Object.values).flatMap(({ uses = [] }) => uses),
      ...Object.values(exempt).flatMap((names) => names.split(' ')),
    ];
    expect(settings).to.include.members(['secret', 'useToJSON']);
    expect([...new Set([...Object.keys(t), ...settings])]).to.have.members([...new Set(covered)]);
  });
});

const { decode, encode, toPlain } = JSONCoder;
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
    for (const [value, type] of cases)
      expect(encode(value, {}, type)).to.equal(JSON.stringify(value));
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
    const type = t.object({ a: Pub, b: User, c: Pub, d: User });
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
