import { expect } from 'chai';
import { JSONCoder, t } from 'jsonex';
import { failure } from '../support/index.js';

const { decode, fromPlain, toPlain } = JSONCoder;

describe('a string where a number is declared', () => {
  it('is converted if it is exactly a number', () => {
    for (const text of [
      ...['007', '+12', '-12', '0', '-0', '0xfF', '0b101', '0o17', '12.', '12.25', '-.25'],
      ...['1e10', '1.5E-10', 'Infinity', '-Infinity', 'NaN', '9007199254740992'],
      ...[String(2n ** 1023n), '123456789012345680000'],
    ]) {
      expect(fromPlain(text, Number), text).to.eql(Number(text));
    }
    expect(fromPlain('-0x10', Number)).to.equal(-16);
    expect(fromPlain('7'.padStart(310, '0'), Number)).to.equal(7);
  });

  it('is refused if it is no number, or if digits would be lost', () => {
    for (const text of [
      ...['', ' 1', '1 ', ' 1.5', '1.5 ', '.', '1e', '0b2', '0o8', '0xg', 'xNaN', 'NaNx'],
      ...['1e400', '9007199254740993', '9'.repeat(310), '7'.padStart(311, '0')],
    ]) {
      failure(() => fromPlain(text, Number), 'TYPE', 'expected a number');
    }
  });
});

describe('a number where a number is declared', () => {
  it('is taken as it was parsed, though the same digits in a string are refused', () => {
    const json = { bigIntegers: 'number' };
    for (const type of [Number, t.union(Number, Boolean)]) {
      expect(decode('9007199254740993', type, { json })).to.equal(2 ** 53);
      expect(decode('1e400 // a comment', type)).to.equal(Infinity);
    }
  });
});

describe('a value where a boolean is declared', () => {
  it('is one of four words for each, in any letter case', () => {
    const read = (value) => fromPlain(value, Boolean);
    expect([true, 'True', 'YES', 'on', '1', 1].map(read)).to.eql(Array(6).fill(true));
    expect([false, 'False', 'NO', 'off', '0', 0].map(read)).to.eql(Array(6).fill(false));
    for (const value of ['', 'y', 2, {}, []]) failure(() => read(value), 'TYPE', 'a boolean');
  });
});

describe('a value where a bigint is declared', () => {
  it('is an integer in any base, as a literal or as a string', () => {
    for (const [text, expected] of [
      ['-12', -12n],
      ['+12', 12n],
      ['007', 7n],
      ['-0xfF', -255n],
      ['0b101', 5n],
      ['0o17', 15n],
      ['9007199254740993', 9007199254740993n],
    ]) {
      expect([decode(text, BigInt), fromPlain(text, BigInt)], text).to.eql([expected, expected]);
    }
    expect(decode('[1e3, 2.0, 0.0,]', t.array(BigInt))).to.eql([1000n, 2n, 0n]);
    expect(decode('0.0 // a comment', BigInt)).to.equal(0n);
    const json = { bigIntegers: 'number' };
    expect(decode('9007199254740993', BigInt, { json })).to.equal(2n ** 53n + 1n);
  });

  it('is refused if it is no integer', () => {
    for (const value of ['', ' 1', '1 ', '1.0', 'x', 1.5, true, [1], {}]) {
      failure(() => fromPlain(value, BigInt), 'TYPE', /expected an integer, got [^;]*$/);
    }
  });

  it('is refused as a number that may have lost digits', () => {
    failure(
      () => fromPlain(2 ** 53, BigInt),
      'TYPE',
      /expected an integer, got .*; a number beyond 2\^53 may have lost digits, so give it as a string/,
    );
  });

  it('has at most maxIntegerDigits digits', () => {
    const read = (text) => fromPlain(text, BigInt, { maxIntegerDigits: 3 });
    expect(['123', '-123', '0xfff'].map(read)).to.eql([123n, -123n, 4095n]);
    failure(() => read('1234'), 'LIMIT', /this integer is too long.*maxIntegerDigits/);
  });

  it('is not held to maxIntegerDigits if it is a bigint already', () => {
    expect(fromPlain(1234n, BigInt, { maxIntegerDigits: 3 })).to.equal(1234n);
  });
});

describe('a typed array', () => {
  it('comes back with the items at both ends of its range', () => {
    for (const array of [
      Int8Array.of(-128, 127),
      Uint8ClampedArray.of(0, 255),
      Uint32Array.of(0, 2 ** 32 - 1),
      BigInt64Array.of(-(2n ** 63n), 2n ** 63n - 1n),
      Float64Array.of(0.1, NaN, -Infinity),
    ]) {
      expect(fromPlain(toPlain(array), array.constructor)).to.eql(array);
    }
  });

  it('rounds floats, and takes floats that are not finite even under strict', () => {
    expect(decode('[0.1, NaN, Infinity]', Float32Array, { strict: true })).to.eql(
      Float32Array.of(0.1, NaN, Infinity),
    );
  });

  it('converts the items of a float array as numbers', () => {
    expect(fromPlain(['1.5', 'NaN'], Float64Array)).to.eql(Float64Array.of(1.5, NaN));
    failure(() => fromPlain(['x'], Float64Array), 'TYPE', 'expected a number');
  });

  it('names the first item that does not fit', () => {
    for (const [type, text, index] of [
      [Uint8Array, '[256]', 0],
      [Uint8ClampedArray, '[1, -1]', 1],
      [Int32Array, '[1.5]', 0],
      [Int32Array, '[0, null]', 1],
      [Float32Array, '[1e39]', 0],
      [Float64Array, '[null]', 0],
      [BigUint64Array, '[-1]', 0],
      [BigInt64Array, '[null]', 0],
    ]) {
      const reason = new RegExp(`the items of ${type.name}, got .*; item ${index} does not fit`);
      failure(() => decode(text, type), 'TYPE', reason);
    }
  });
});
