// What a client has read and sends back changes nothing, and an edit changes only what was edited.
import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { coder, defineType, exclude, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { check, failure, tally } from '../support/index.js';

const { decodeTo, encode, fromPlainTo, toPlain } = JSONCoder;
const make = (cls, values) => Object.assign(new cls(), values);
const show = (value) => inspect(value, { depth: 20, getters: true });
const M = '[Masked]';

describe('decodeTo(encode(x), x)', () => {
  const field = (spec) => (option, cls) => void option.addType(cls, { fields: { hash: spec } });
  const filter = (each) => (option, cls) => void option.addFilterFor(cls, each);
  const lossy = { encode: (text) => text.slice(0, 2), decode: (text) => text };
  // Each may return a type to use in place of the class.
  const PROTECTIONS = {
    secret: field({ secret: true }),
    'encode: false': field({ encode: false, required: true }),
    'decode: false': field({ decode: false }),
    ignore: field({ ignore: true }),
    views: field({ views: ['admin'] }),
    renamed: field({ name: 'digest', encode: false }),
    get: field({ get: ({ hash }) => hash.slice(-2) }),
    coder: field({ coder: coder(String, lossy) }),
    strategy: filter(mask((hash) => hash.slice(-2), 'hash')),
    exclude: filter(exclude('hash')),
    function: filter(({ name }) => (name === 'hash' ? { value: '…' } : undefined)),
    default: (option) => void option.addDefaultFilter(exclude('hash')),
    pick: (_, cls) => t.pick(cls, 'name'),
    omit: (_, cls) => t.omit(cls, 'hash'),
    asArray: (option, cls) =>
      void option.addType(cls, { asArray: ['hash', 'name'], fields: { hash: { encode: false } } }),
    toJSON(_, cls) {
      cls.prototype.toJSON = function () {
        return { name: this.name, hash: this.hash.length };
      };
    },
    classCoder(option, cls) {
      const decode = (name) => make(cls, { name });
      option.addCoder(coder(cls, { encode: ({ name }) => name, decode }));
    },
  };

  // `hold` gets a function that makes a new value each time.
  const plain = (type, hold) => (inner) => ({
    type: type(inner.type),
    next: () => hold(inner.next),
  });
  const owned = (spec, more) => (inner, option) => {
    class Owner {
      part;
    }
    option.addType(Owner, { ...more, fields: { part: { type: inner.type, ...spec } } });
    return { type: Owner, next: () => make(Owner, { part: inner.next() }) };
  };
  const one = (next) => next();
  const two = (next) => [next(), next()];
  const CONTAINERS = {
    array: plain(t.array, two),
    set: plain(t.set, (next) => new Set(two(next))),
    tuple: plain((each) => t.tuple(each, each), two),
    map: plain(t.map, (next) => new Map([['key', next()]])),
    mapKey: plain(
      (each) => t.map(each, Number),
      (next) => new Map([[next(), 1]]),
    ),
    record: plain(t.record, (next) => ({ key: next() })),
    object: plain(
      (it) => t.object({ it }),
      (next) => ({ it: next() }),
    ),
    nullable: plain(t.nullable, one),
    wrapped: plain((each) => t.wrapped('w', each), one),
    orNumber: plain((each) => t.union(Number, each), one),
    tagged: plain(
      (it) => t.union(t.object({ kind: t.literal('a') }), t.object({ kind: t.literal('b'), it })),
      (next) => ({ kind: 'b', it: next() }),
    ),
    field: owned(),
    asValue: owned({}, { asValue: 'part' }),
    asArray: owned({}, { asArray: true }),
  };

  it('leaves x as it was, under every protection and in every shape', () => {
    const reached = tally();
    const property = fc.property(
      fc.constantFrom(...Object.keys(PROTECTIONS)),
      fc.array(fc.constantFrom(...Object.keys(CONTAINERS)), { maxLength: 3 }),
      fc.record({ strict: fc.boolean(), areAlike: fc.boolean(), isParsed: fc.boolean() }),
      (protection, layers, { strict, areAlike, isParsed }) => {
        const option = new JSONCoderOption({ strict });
        class User {
          name = '';
          hash = '';
        }
        let count = 0;
        const next = () =>
          make(User, { name: areAlike ? 'ann' : `u${count}`, hash: `secret${count++}` });
        const leaf = { type: PROTECTIONS[protection](option, User) ?? User, next };
        const root = [...layers, 'object'].reduce(
          (inner, name) => CONTAINERS[name](inner, option),
          leaf,
        );
        const value = root.next();
        const before = show(value);
        if (isParsed) fromPlainTo(toPlain(value, option, root.type), value, option, root.type);
        else decodeTo(encode(value, option, root.type), value, option, root.type);
        expect(show(value)).to.equal(before);
        reached.note(protection, ...layers);
      },
    );
    check(property, 1500);
    reached.expectEach([...Object.keys(PROTECTIONS), ...Object.keys(CONTAINERS)], 20);
  });

  it('does not undo an edit through a setter whose value is unchanged', () => {
    class Name {
      first = 'a';
      last = 'b';
      get full() {
        return `${this.first} ${this.last}`;
      }
      set full(text) {
        [this.first, this.last] = text.split(' ');
      }
    }
    expect(fromPlainTo({ ...toPlain(new Name()), first: 'z' }, new Name()).full).to.equal('z b');
    expect(fromPlainTo({ ...toPlain(new Name()), full: 'c d' }, new Name()).full).to.equal('c d');
  });

  it("keeps a row's values in the form that its driver gave", () => {
    class Line {
      price = 0;
      isPaid = false;
    }
    const row = { price: '9.50', isPaid: 1 };
    expect(decodeTo(encode(row, {}, Line), { ...row }, {}, Line)).to.eql(row);
    expect(decodeTo('price: "9.75"', row, {}, Line).price).to.equal(9.75);
  });

  it('keeps what the text of a value does not show', () => {
    class Event {
      at = new Date('2020-01-01T10:00Z');
      days = new Map([[new Date(0), 1]]);
      query = { user: 'ann', token: 'x' };
      _count = 0;
      get count() {
        return this._count;
      }
      set count(count) {
        this._count = count + 1;
      }
    }
    const option = new JSONCoderOption({ dateFormat: 'yyyy-MM-dd' })
      .addType(Event, { fields: { days: t.map(Date, Number), query: t.json } })
      .addDefaultFilter(exclude('token'));
    const event = new Event();
    expect(decodeTo(encode(event, option), event, option)).to.eql(new Event());
    decodeTo(
      'at: 2020-01-02, days { 1970-01-01: 2 }, query { user: bob }, count: 1',
      event,
      option,
    );
    expect([event.at, [...event.days], event.query, event.count]).to.eql([
      new Date('2020-01-02'),
      [[new Date(0), 2]],
      { user: 'bob' },
      2,
    ]);
  });
});

describe('an item of a list without a merge key', () => {
  class Profile {
    bio = '';
    token = '';
  }
  class Member {
    id = 0;
    name = '';
    nick;
    hash = '';
    notes = '';
    pin;
    profile = new Profile();
  }
  class Team {
    members = [];
  }
  defineType(Profile, { fields: { token: { encode: false } } });
  defineType(Member, {
    fields: {
      id: { decode: false },
      nick: t.optional(String),
      hash: { encode: false },
      notes: { views: ['admin'] },
      pin: { type: t.optional(String), secret: true },
    },
  });
  defineType(Team, { fields: { members: t.array(Member) } });
  const member = (name, id, more) =>
    make(Member, {
      id,
      name,
      hash: `hash of ${name}`,
      notes: `notes on ${name}`,
      profile: make(Profile, { token: `token of ${name}` }),
      ...more,
    });
  const teamOf = (more) =>
    make(Team, { members: [member('ann', 1, more), member('bob', 2, more)] });
  // Sends the members back after a change.
  function resend(team, change, option = {}, type = undefined) {
    const { members } = toPlain(team, option, type);
    return fromPlainTo({ members: change(members) }, team, option, type).members;
  }

  it('stays the same object if it is unchanged, also after reordering', () => {
    const team = teamOf();
    const [ann, bob] = team.members;
    expect(resend(team, (members) => members.toReversed())).to.have.ordered.members([bob, ann]);
    expect(resend(team, ([, last]) => ({ $replace: [last] }))).to.have.ordered.members([ann]);
  });

  it('keeps all its protected values if it is edited and a mask tells which it is', () => {
    const more = { pin: '1234', nick: 'n' };
    const edit = ([ann, bob]) => [
      { ...bob, name: 'ben', nick: undefined, profile: { bio: 'b' } },
      ann,
    ];
    const profile = make(Profile, { bio: 'b', token: 'token of bob' });
    expect(resend(teamOf(more), edit, { strict: true })).to.eql(
      [
        { ...member('bob', 2, more), name: 'ben', nick: undefined, profile },
        member('ann', 1, more),
      ].map((each) => make(Member, each)),
    );
  });

  it('takes a hidden value that an edit gives, and is as it was if the patch fails', () => {
    const team = teamOf({ pin: '1234' });
    const edit = (values) => (members) => members.with(0, { ...members[0], ...values });
    failure(
      () => resend(team, edit({ profile: { token: 'new' }, name: [] }), { strict: true }),
      'TYPE',
    );
    expect(team).to.eql(teamOf({ pin: '1234' }));
    expect(resend(team, edit({ hash: 'new' }))[0]).to.include({
      hash: 'new',
      notes: 'notes on ann',
    });
  });

  it('is new otherwise, and inherits nothing', () => {
    const fresh = (name) => make(Member, { name });
    expect(resend(teamOf(), ([ann]) => [ann, { name: 'eve' }])[1]).to.eql(fresh('eve'));
    expect(resend(teamOf(), ([ann, bob]) => [ann, { ...bob, name: 'ben' }])[1]).to.eql(
      fresh('ben'),
    );
    expect(resend(teamOf(), ([ann]) => [ann, { name: M }])[1]).to.eql(fresh(M));
    expect(resend(teamOf(), ([ann]) => [ann, ann])).to.eql([member('ann', 1), fresh('ann')]);
    expect(resend(teamOf(), ([ann]) => ({ $append: [ann] }))[2]).to.eql(fresh('ann'));
  });

  it('gets no masked value of an item that stays in the list', () => {
    const byName = new JSONCoderOption({ mergeArray: { key: 'name' } });
    const team = teamOf({ pin: '1234' });
    failure(
      () => resend(team, ([ann, bob]) => [ann, { ...bob, name: 'eve' }], byName),
      'TYPE',
      'mask',
    );
    failure(() => resend(team, ([ann]) => ({ $append: [ann] })), 'TYPE', 'mask');
  });

  it('is another item if it has another read-only id', () => {
    const edit = ([ann, bob]) => [ann, { ...bob, id: 9, name: 'eve' }];
    failure(() => resend(teamOf({ pin: '1234' }), edit), 'TYPE', 'mask');
  });

  it('is new if one of two that look alike has gone', () => {
    const team = make(Team, { members: [member('ann', 1), member('ann', 1, { hash: 'other' })] });
    expect(resend(team, ([ann]) => [ann])[0].hash).to.equal('');
  });

  it('stays an instance of its own class where that is not declared', () => {
    class Admin extends Member {
      level = 1;
    }
    for (const type of [Member, t.any, t.pick(Member, 'name', 'pin')]) {
      const admin = () => make(Admin, { ...member('ann', 1, { pin: '1234' }), level: 9 });
      const edit = ([ann]) => [{ ...ann, name: 'amy' }];
      const [edited] = resend(
        { members: [admin()] },
        edit,
        {},
        t.object({ members: t.array(type) }),
      );
      expect(show(edited)).to.equal(show(Object.assign(admin(), { name: 'amy' })));
    }
  });

  it('is told from an item of another class that has the same fields', () => {
    class Pet {
      chip = '';
    }
    defineType(Pet, { fields: { chip: { encode: false } } });
    const [Cat, Dog] = ['Cat', 'Dog'].map((name) =>
      defineType(class extends Pet {}, { name: `Sent${name}` }),
    );
    const [cat, dog] = [make(Cat, { chip: 'c' }), make(Dog, { chip: 'd' })];
    const patch = (members, change) =>
      resend({ members }, change, {}, t.object({ members: t.array(Pet) }));
    expect(patch([cat, dog], (pets) => pets.toReversed())).to.have.ordered.members([dog, cat]);
    expect(patch([cat], () => [{ $type: 'SentDog' }])).to.eql([new Dog()]);
  });

  it('is found although it points back at its owner, or is shared', () => {
    for (const option of [{}, { dedupWithRef: true }]) {
      class Player {
        name = '';
        hash = '';
        club;
      }
      class Club {
        players = [];
        captain;
      }
      defineType(Player, { fields: { hash: { encode: false }, club: Club } });
      defineType(Club, { fields: { players: t.array(Player), captain: Player } });
      const club = new Club();
      club.players = ['a', 'b'].map((name) => make(Player, { name, hash: name, club }));
      club.captain = club.players[1];
      decodeTo(encode(club, option), club, option);
      expect(club.players.map((each) => [each.hash, each.club === club])).to.eql([
        ['a', true],
        ['b', true],
      ]);
      expect(club.captain).to.equal(club.players[1]);
    }
  });

  it('keeps its values if the same object is edited at another place', () => {
    const { members } = teamOf();
    const type = t.object({ members: t.array(Member), lead: Member });
    const target = { members, lead: members[0] };
    const body = toPlain(target);
    fromPlainTo({ ...body, lead: { name: 'amy' } }, target, {}, type);
    expect([target.members, target.lead.name]).to.eql([teamOf().members, 'amy']);
  });

  it('points at the new owner, if the owner is an edited item', () => {
    class Phone {
      puk = '';
      owner;
    }
    class Person {
      name = '';
      pin = '';
      phones = [];
    }
    defineType(Phone, {
      fields: { puk: { encode: false }, owner: { type: Person, parent: true } },
    });
    defineType(Person, { fields: { pin: { secret: true }, phones: t.array(Phone) } });
    const old = new Person();
    old.phones = [make(Phone, { puk: '1', owner: old })];
    const edit = ([person]) => [{ ...person, name: 'b' }];
    const [person] = resend({ members: [old] }, edit, {}, t.object({ members: t.array(Person) }));
    expect([person.phones[0].puk, person.phones[0].owner === person]).to.eql(['1', true]);
  });

  it('keeps a hidden argument of its constructor', () => {
    class Key {
      constructor(name, value, pin) {
        Object.freeze(Object.assign(this, { name, value, pin }));
      }
    }
    const fields = { value: { encode: false, required: true }, pin: { secret: true } };
    defineType(Key, { args: ['name', 'value', 'pin'], fields });
    const edit = ([key]) => [{ ...key, name: 'b' }];
    const type = t.object({ members: t.array(Key) });
    expect(resend({ members: [new Key('a', 'v', 'p')] }, edit, {}, type)).to.eql([
      new Key('b', 'v', 'p'),
    ]);
  });

  it('is not taken for unchanged if fromPlainTo was given an object that its data does not show', () => {
    const type = t.object({ members: t.array(t.object({ seen: t.map(Number) })) });
    const seen = new Map([['a', 1]]);
    const target = { members: [{ seen: new Map() }] };
    expect(fromPlainTo({ members: [{ seen }] }, target, {}, type).members).to.eql([{ seen }]);
  });

  it('is compared without writing out a large graph that it leads to', () => {
    let reads = 0;
    class Node {
      next = [];
      get read() {
        return ++reads;
      }
    }
    let node = new Node();
    for (let i = 0; i < 40; i++) node = make(Node, { next: [node, node] });
    expect(decodeTo('next: [{}]', node).next).to.eql([{}]);
    expect(reads).to.be.below(100);
  });
});
