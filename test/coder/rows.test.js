import assert from 'node:assert';
import { expect } from 'chai';
import { JSONCoder, JSONCoderOption, t } from 'jsonex';
import { load } from '../config/support.js';
import { failure } from '../support/index.js';

const { decodeTo, encode, fromPlainTo } = JSONCoder;

class Address {
  city = 'default';
  zip = '';
  verified = false;
}
class User {
  id = 0;
  name = '';
  born = new Date(0);
  address = new Address();
  _pin = '';
  get pin() {
    return this._pin;
  }
  set pin(value) {
    if (value.length < 2) throw new Error('too short');
    this._pin = `hash(${value})`;
  }
}
const optionWith = (settings) =>
  new JSONCoderOption(settings)
    .addType(Address, { fields: { verified: { decode: false }, zip: { name: 'zip_code' } } })
    .addType(User, {
      fields: { id: { decode: false }, name: { required: true }, pin: { secret: true } },
    });
const [option, strict] = [optionWith(), optionWith({ strict: true })];
const address = () => ({ city: 'Oslo', zip: '1', verified: true });
const row = () => ({
  id: 7,
  name: 'ann',
  born: new Date(5),
  address: address(),
  pin: 'old',
  isAdmin: false,
});

describe('a plain object where a class is declared', () => {
  it('keeps what a patch does not name, and becomes an instance', () => {
    for (const held of [{ ...address(), more: 1 }, Object.freeze({ ...address(), more: 1 })]) {
      const user = Object.assign(new User(), { address: held });
      decodeTo('address { zip_code: 2, verified: false }', user, option);
      assert.deepStrictEqual(
        user.address,
        Object.assign(new Address(), address(), { zip: '2', more: 1 }),
      );
    }
  });

  it('is patched under the key that it has for a field', () => {
    expect(decodeTo('zip_code: 2', { zip_code: '1' }, option, Address)).to.eql({ zip_code: '2' });
  });

  it('keeps its guarded fields when it is replaced', () => {
    const user = Object.assign(new User(), { address: address() });
    expect({ ...decodeTo('address { $replace { zip_code: 2 } }', user, option).address }).to.eql({
      city: 'default',
      zip: '2',
      verified: true,
    });
    expect(decodeTo('$replace { name: bob }', row(), option, User)).to.include({
      id: 7,
      isAdmin: false,
      name: 'bob',
    });
  });

  it('is the lowest layer of a config, if it is a default', () => {
    class App {
      address = address();
    }
    const config = load(['address { zip_code: 2 }'], {
      type: App,
      option: optionWith().addType(App, { fields: { address: Address } }),
    });
    expect({ ...config.value.address }).to.eql({ ...address(), zip: '2' });
  });
});

describe('a row with a type', () => {
  it("gets the class's conversions, guards, checks and setters", () => {
    const patch = {
      id: 1,
      isAdmin: true,
      born: '2020-01-01',
      pin: 'new',
      address: { city: 'Rome', verified: false },
    };
    assert.deepStrictEqual(fromPlainTo(patch, row(), option, User), {
      ...row(),
      born: new Date('2020-01-01'),
      pin: 'hash(new)',
      address: { ...address(), city: 'Rome' },
    });
    const target = row();
    for (const [wrong, code] of [
      [{ isAdmin: true }, 'UNKNOWN_PROPERTY'],
      [{ name: '' }, 'REQUIRED'],
      [{ pin: 'x' }, 'CALLBACK'],
    ]) {
      failure(
        () => fromPlainTo({ address: { city: 'Rome' }, ...wrong }, target, strict, User),
        code,
      );
      assert.deepStrictEqual(target, row());
    }
  });

  it('lets a setter see and change the other columns', () => {
    class Account {
      hash = '';
      locked = false;
      set password(value) {
        if (this.locked) throw new Error('locked');
        this.hash = `hash(${value})`;
      }
    }
    expect(fromPlainTo({ password: 'a' }, { hash: 'old' }, {}, Account)).to.eql({
      hash: 'hash(a)',
    });
    const locked = { hash: 'old', locked: true };
    failure(() => fromPlainTo({ password: 'a' }, locked, {}, Account), 'CALLBACK', 'locked');
    expect(locked).to.eql({ hash: 'old', locked: true });
  });

  it('cannot be given another class by the patch', () => {
    class Admin extends User {
      isAdmin = false;
    }
    const named = optionWith().addType(Admin, { name: 'admin' });
    failure(
      () => fromPlainTo({ $type: 'admin', name: 'a', isAdmin: true }, row(), named, User),
      'TYPE',
      'would replace',
    );
  });

  it('keeps a secret whose mask comes back', () => {
    const { isAdmin, ...own } = row();
    assert.deepStrictEqual(decodeTo(encode(own, option, User), row(), option, User), {
      ...own,
      isAdmin,
    });
  });
});

describe('an instance where a subset or a t.object is declared', () => {
  it('is patched in place, in no field but those of the type', () => {
    for (const type of [
      t.pick(User, 'id', 'name', 'pin'),
      t.object({ id: Number, name: String, pin: String }),
    ]) {
      const user = Object.assign(new User(), { id: 7, name: 'ann' });
      const target = decodeTo(
        'user { id: 1, pin: new, born: 9 }',
        { user },
        option,
        t.object({ user: type }),
      );
      expect(target.user)
        .to.equal(user)
        .and.deep.include({ id: 7, name: 'ann', pin: 'hash(new)', born: new Date(0) });
    }
  });
});

describe('an instance of another class than the default has', () => {
  it('is patched as what it is', () => {
    class Box {
      size = 3;
      label = '';
    }
    const user = Object.assign(new User(), { address: new Box() });
    expect(decodeTo('address { label: a }', user).address)
      .to.be.instanceOf(Box)
      .and.include({ size: 3, label: 'a' });
  });
});
