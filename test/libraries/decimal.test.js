import { expect } from 'chai';
import { Decimal } from 'decimal.js';
import { coder, JSONCoder, JSONCoderOption } from '../../dist/index.js';
import { failure } from '../support/index.js';

const { clone, decode, encode } = JSONCoder;

describe('decimal.js', () => {
  class Item {
    price = new Decimal('1.5');
  }

  it('needs a coder, and works with the one that the error shows', () => {
    const line =
      'coder(Decimal, { as: String, encode: (value) => value.toJSON(), decode: (written) => new Decimal(written) })';
    failure(() => decode(encode(new Item()), Item), 'TYPE', line);
    failure(() => decode('price { e: 5 }', Item, { strict: true }), 'TYPE', line);
    const option = new JSONCoderOption({ strict: true }).addCoder(
      coder(Decimal, {
        as: String,
        encode: (value) => value.toJSON(),
        decode: (written) => new Decimal(written),
      }),
    );
    expect(encode(decode('price: 0.10000000000000000001', Item, option), option)).to.equal(
      '{"price":"0.10000000000000000001"}',
    );
    expect(clone(new Item()).price.plus(1).toString()).to.equal('2.5');
  });
});
