// Which alternative of a union writes a value, and so gives it its wrapper, its names and its keys.
import { expect } from 'chai';
import { defineType, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { classOf } from './support.js';

const { toPlain } = JSONCoder;
const M = '[Masked]';

describe('a union writes', () => {
  const User = classOf({ id: 1, userName: 'ann', age: 2 }, { userName: { name: 'user_name' } });
  const Team = classOf({ id: 1, teamName: 'red' }, { teamName: { name: 'team_name' } });
  const [Named, Aged] = [t.pick(User, 'userName'), t.pick(User, 'age')];
  const named = { user_name: 'ann' };

  it('a wrapper for an instance, but none for a copy', () => {
    const type = t.union(t.wrapped('user', User), String);
    expect(toPlain(new User(), {}, type)).to.eql({ user: { id: 1, ...named, age: 2 } });
    expect(toPlain({ ...new User() }, {}, type)).not.to.have.property('user');
  });

  it('by the alternative that a value fits, although a subset stands before it', () => {
    const type = t.union(
      Named,
      t.wrapped('point', t.object({ x: Number })),
      t.wrapped('s', String),
    );
    expect(toPlain({ x: 1 }, {}, type)).to.eql({ point: { x: 1 } });
    expect(toPlain('a', {}, type)).to.eql({ s: 'a' });
  });

  it("by the subset of an instance's class, or the one that has a row's keys", () => {
    const type = t.union(String, t.pick(Team, 'teamName'), Aged, Named);
    expect(toPlain({ userName: 'ann' }, {}, type)).to.eql(named);
    expect(toPlain({ userName: 'ann', other: 1 }, {}, type)).to.eql(named);
    const byClass = t.union(t.pick(Team, 'teamName'), Named);
    expect(toPlain(new User(), {}, byClass)).to.eql(named);
    expect(toPlain(new Team(), {}, byClass)).to.eql({ team_name: 'red' });
  });

  it('a single row by the item type of a list, and any other object by the subset', () => {
    const type = t.union(String, Aged, t.array(t.pick(Team, 'teamName')));
    expect(toPlain({ teamName: 'red' }, {}, type)).to.eql({ team_name: 'red' });
    expect(toPlain({ other: 1 }, {}, type)).to.eql({});
  });

  it('a list of instances by a list of subsets, with its wrapper', () => {
    const type = t.union(String, Aged, t.wrapped('all', t.array(Named)));
    expect(toPlain([new User()], {}, type)).to.eql({ all: [named] });
  });

  it('a date or a text as it is, beside a subset', () => {
    const type = t.array(t.union(Named, Number));
    expect(toPlain([new Date(0), 'a'], {}, type)).to.eql(toPlain([new Date(0), 'a']));
  });
});

describe("a row's tag", () => {
  const tagged = (kind, token) =>
    classOf(
      { theKind: kind, token: '' },
      { theKind: { name: 'kind', type: t.literal(kind) }, token },
    );
  const type = t.union(tagged('user', { secret: true }), tagged('invite', String));

  it('is found under its property, and under its name in the text', () => {
    for (const key of ['theKind', 'kind']) {
      const tokens = ['user', 'invite'].map(
        (kind) => toPlain({ token: 't', [key]: kind }, {}, type).token,
      );
      expect(tokens, key).to.eql([M, 't']);
    }
  });

  it("lets another alternative hide an extra key, also under that field's other name", () => {
    const User = classOf({ kind: 'user', pin: '' }, { pin: { secret: true, name: 'code' } });
    const Invite = classOf({ kind: 'invite', note: '' });
    const row = { kind: 'invite', note: 'n', pin: '1', code: '2' };
    expect(toPlain(row, {}, t.union(User, Invite))).to.eql({ ...row, pin: M, code: M });
  });
});

describe('below a value that does not fit,', () => {
  it("a filter for a property hides the name that the class's naming gives it", () => {
    class Account {
      pinCode = '';
    }
    defineType(Account, { naming: 'snake_case' });
    const option = new JSONCoderOption().addDefaultFilter(mask('pinCode'));
    expect(toPlain({ page: { pin_code: '1' } }, option, t.array(Account))).to.eql({
      page: { pin_code: M },
    });
  });
});
