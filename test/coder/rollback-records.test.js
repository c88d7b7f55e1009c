import { expect } from 'chai';
import { defineType, JSONCoder } from 'jsonex';
import { failure } from '../support/index.js';

describe("a failed decodeTo of an ORM's record", () => {
  // As Sequelize lays out a model. test/libraries has the real one.
  class Account {
    dataValues = { password: 'hash(old)' };
    _changed = new Set();
    age = 1;
    getDataValue(key) {
      return this.dataValues[key];
    }
    get password() {
      return this.dataValues.password;
    }
    set password(text) {
      this.dataValues.password = `hash(${text})`;
      this._changed.add('password');
    }
  }
  defineType(Account, { fields: { password: String, age: Number } });

  it('neither hashes the old value again, nor leaves the field marked as changed', () => {
    const account = new Account();
    failure(() => JSONCoder.decodeTo('password: new, age: x', account), 'TYPE');
    expect(account).to.eql(new Account());
  });
});
