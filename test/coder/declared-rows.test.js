// A declared class means the same for a row as for an instance, whichever is encoded first.
import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import { failure } from '../support/index.js';
import { classOf } from './support.js';

const { toPlain } = JSONCoder;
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
