// A declared class means the same for a row as for an instance, whichever is encoded first.
import { expect } from 'chai';
import { coder, defineType, JSONCoder, JSONCoderOption, t } from 'jsonex';
import { failure } from '../support/index.js';
import { classOf } from './support.js';

const { fromPlain, fromPlainTo, toPlain } = JSONCoder;
const M = '[Masked]';

describe('a row with a key that resembles a hidden field', () => {
  // Writes a row before an instance of the class has been written, and after.
  function inBothOrders(create, row) {
    const [first, second] = [create(), create()];
    toPlain(new second());
    return [toPlain(row, {}, first), toPlain(row, {}, second)];
  }

  it('has the field hidden under another case style', () => {
    for (const [spec, hidden] of [
      [{ encode: false }, {}],
      [{ ignore: true }, {}],
      [{ secret: true }, { password_hash: M }],
    ]) {
      const create = () => classOf({ id: 0, passwordHash: '' }, { passwordHash: spec });
      const written = { id: 1, ...hidden };
      expect(inBothOrders(create, { id: 1, password_hash: 'x' })).to.eql([written, written]);
    }
  });

  it('has another word written', () => {
    const create = () => classOf({ token: '' }, { token: { secret: true } });
    expect(inBothOrders(create, { tokens: 3 })).to.eql([{ tokens: 3 }, { tokens: 3 }]);
  });

  it('has a field of its own written, although only the case style differs', () => {
    const Doc = classOf({ serial: 0, _serial: '' }, { serial: { encode: false } });
    expect(toPlain({ serial: 1, _serial: 'a' }, {}, Doc)).to.eql({ _serial: 'a' });
  });

  it('is refused each time if the class does not show that field', () => {
    const User = classOf({}, { pasword: { secret: true } });
    for (const earlier of [{}, Object.assign(new User(), { pasword: 'x' }), { pasword: 'x' }]) {
      toPlain(earlier, {}, User);
      failure(() => toPlain({ password: 'x' }, {}, User), 'USAGE', 'did you mean "password"');
    }
  });
});

describe('a row is written as an instance is:', () => {
  const cents = coder(Number, {
    as: String,
    encode: (n) => (n / 100).toFixed(2),
    decode: (text) => text * 100,
  });
  const Account = classOf(
    { userName: '', balance: 0, iban: '', filter: {}, home: { town: '' } },
    {
      userName: { name: 'user_name' },
      balance: { coder: cents },
      iban: { get: ({ iban }) => iban.slice(-2) },
      filter: t.optional(t.json),
      home: { unwrap: 'home_' },
    },
  );
  const row = () => ({
    userName: 'ann',
    balance: 250,
    iban: 'NO93',
    filter: { $ref: 'a' },
    home: { town: 'Oslo' },
  });
  const written = {
    user_name: 'ann',
    balance: '2.50',
    iban: '93',
    filter: { $ref: 'a' },
    home_town: 'Oslo',
  };

  it('with the names and forms of its fields, so that strict reads it back', () => {
    expect(toPlain(Object.assign(new Account(), row()))).to.eql(written);
    expect(toPlain(row(), {}, Account)).to.eql(written);
    expect({ ...fromPlain(written, Account, { strict: true }) }).to.eql({ ...row(), iban: '93' });
    expect(fromPlainTo(written, row(), { strict: true }, Account)).to.eql(row());
  });

  it('wherever its class is declared', () => {
    class Order {
      buyer = new Account();
    }
    expect(toPlain(Object.assign(new Order(), { buyer: row() }))).to.eql({ buyer: written });
    expect(toPlain([{ buyer: row() }], {}, t.array(Order))).to.eql([{ buyer: written }]);
    expect(toPlain(row(), { onlyDeclared: true }, t.union(String, Account))).to.eql(written);
    expect(toPlain({ other: row() }, {}, t.object({ other: t.any })).other.userName).to.equal(
      'ann',
    );
  });

  it('but keeps what is in the written form already', () => {
    expect(toPlain(written, {}, Account)).to.eql(written);
    const both = { userName: 'a', user_name: 'b' };
    expect(toPlain(both, {}, Account)).to.eql(both);
  });
});

describe('the tag of a union', () => {
  const User = classOf(
    { kind: 'user', token: '', pin: '' },
    { token: { secret: true }, pin: { encode: false } },
  );
  const event = (type, data) => t.object({ type: t.literal(type), data });

  it('rules out what another alternative hides', () => {
    for (const data of [
      t.object({ token: String }),
      t.record(String),
      t.json,
      classOf({ token: '' }),
    ]) {
      const type = t.array(t.union(event('user', User), event('invite', data)));
      const events = ['invite', 'user'].map((tag) => ({ type: tag, data: { token: 't' } }));
      expect(toPlain(events, {}, type).map((each) => each.data.token)).to.eql(['t', M]);
    }
    const Invite = classOf({ kind: 'invite', token: '' });
    expect(toPlain({ kind: 'invite', token: 't' }, {}, t.union(User, Invite)).token).to.equal('t');
  });

  it('does not show a hidden key that the chosen alternative lacks', () => {
    const type = t.union(event('user', User), event('invite', t.object({ token: String })));
    expect(toPlain({ type: 'invite', data: { token: 't', pin: '1' } }, {}, type).data).to.eql({
      token: 't',
    });
  });
});

describe('an error with fields of its own', () => {
  class Refusal extends Error {
    code = 1;
  }
  const written = { name: 'Error', message: 'no', code: 1 };

  const withRequest = (cls) => Object.assign(new cls('no'), { request: { key: 'x' } });

  it('is written under onlyDeclared, with those fields alone', () => {
    expect(toPlain(withRequest(Refusal), { onlyDeclared: true })).to.eql(written);
    expect(toPlain({ ...written, stack: 'at' }, { onlyDeclared: true }, Refusal)).to.eql(written);
  });

  it('can be exact, and its defaults show their types', () => {
    const Exact = defineType(class extends Refusal {}, { exact: true });
    expect(toPlain(withRequest(Exact))).to.eql({ ...written, request: { key: 'x' } });
    expect(fromPlain({ ...written, code: '2' }, Exact, { strict: true }).code).to.equal(2);
    const drifted = new JSONCoderOption().addType(Exact, { fields: { kode: Number } });
    expect(failure(() => toPlain(new Exact(), drifted), 'USAGE', '"kode"').issues).to.have.length(
      1,
    );
  });
});
