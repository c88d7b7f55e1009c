import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import { failure } from '../support/index.js';
import { classOf } from './support.js';

const { encode, decode, decodeTo, toPlain } = JSONCoder;
const strict = { strict: true };

describe('a field', () => {
  const User = classOf(
    { isAdmin: false, password: '', age: 1 },
    {
      isAdmin: { decode: false },
      password: {
        encode: false,
        check: (text) =>
          text.length > 3 ? undefined : text === 'ab' ? 'too short' : `${text} is short`,
      },
      age: {
        check: (age) => (age === 13 ? JSON.parse('{') : age < 0 ? `${age} is below 0` : undefined),
      },
    },
  );

  it('may go one way', () => {
    const user = decode('isAdmin: true, password: hunter2', User, strict);
    expect({ ...user }).to.eql({ isAdmin: false, password: 'hunter2', age: 1 });
    for (const value of [user, { ...user }]) {
      expect(toPlain(value, {}, User)).to.eql({ isAdmin: false, age: 1 });
    }
  });

  it('may be checked', () => {
    expect(failure(() => decode('password: ab\nage: "-1"', User), 'VALIDATION').message).to.equal(
      '1:11: password: too short\n2:6: age: -1 is below 0',
    );
    expect(failure(() => decode('password: xyz', User), 'VALIDATION').message).not.to.include(
      'xyz',
    );
    failure(() => decode('age: 13', User), 'CALLBACK', 'age: the check threw');
    failure(
      () => decode('n: 1', classOf({ n: 0 }, { n: { check: (n) => n > 0 } })),
      'USAGE',
      'a check must give a message',
    );
    const user = new User();
    failure(() => decodeTo('password: long one, age: -1', user), 'VALIDATION');
    expect(user.password).to.equal('');
  });
});

describe('an error says what to do', () => {
  it('about erased fields, parsed data and a misplaced setting', () => {
    class Dto {}
    failure(
      () => decode('{"email":"a@b"}', Dto),
      'USAGE',
      /erased.*defineType\(Dto, \{ fields: \{ email: String/,
    );
    expect(decode('{}', Dto)).to.be.instanceOf(Dto);
    failure(() => decode({ email: 'a@b' }, Dto), 'USAGE', 'fromPlain');
    failure(() => encode(1, { indentFactor: 2 }), 'USAGE', '{ json: { indentFactor');
  });
});
