import { expect } from 'chai';
import { JSONCoder, JSONCoderOption } from 'jsonex';
import { load } from '../config/support.js';

const { decode } = JSONCoder;

describe('an alias of a field', () => {
  it('gives way to the current name, in either order', () => {
    class User {
      fullName = '';
    }
    const option = new JSONCoderOption({ ignoreCase: true }).addType(User, {
      fields: { fullName: { aliases: ['name'] } },
    });
    for (const text of [
      'fullName: new, name: old',
      'name: old, fullName: new',
      'FULLNAME: new, name: old',
      'name: new',
    ]) {
      expect(decode(text, User, option).fullName, text).to.equal('new');
      expect(load([text], { type: User, option }).value.fullName, text).to.equal('new');
    }
  });
});
