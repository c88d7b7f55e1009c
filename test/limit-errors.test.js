import { expect } from 'chai';
import { coder, JSONCoder, JSONCoderOption, JsonexError, parse, stringify, t } from 'jsonex';
import { load } from './config/support.js';
import { failure } from './support/index.js';

const { decode, encode, fromPlain, toPlain } = JSONCoder;

describe('a size limit', () => {
  const value = [[1, 2], { a: 3 }];
  const writers = {
    encode,
    toPlain,
    stringify,
    fromPlain: (each, option) => fromPlain(each, t.any, option),
  };
  for (const [name, write] of Object.entries(writers)) {
    it(`of ${name} lets exactly that many through, and names the setting and the place`, () => {
      write(value);
      for (const [limit, count] of Object.entries({ maxObjects: 3, maxValues: 6 })) {
        write(value, { [limit]: count });
        const error = failure(
          () => write(value, { [limit]: count - 1 }),
          'LIMIT',
          `(${limit} is ${count - 1})`,
        );
        expect(error.message).to.include('too much to write');
        expect(error.path).to.be.an('array');
      }
    });
  }
});

describe('the default limits', () => {
  it('are those of the manual', () => {
    const { maxInputLength, maxDepth } = decode(
      '1',
      Number,
      new JSONCoderOption().addCoder({
        getType: () => Number,
        encode() {},
        decode: (_, __, context) => context.option,
      }),
    );
    expect([maxInputLength, maxDepth]).to.eql([268_435_456, 128]);
    const variables = { A: 'x'.repeat(2 ** 22 + 1) };
    failure(() => load(['a: "${A}"'], { variables }), 'LIMIT', '(maxExpansion is 4194304)');
  });
});

describe("an engine's limit", () => {
  const inCoder = (thrown) => () =>
    decode(
      '1',
      Number,
      new JSONCoderOption().addCoder(
        coder(Number, {
          encode() {},
          decode() {
            throw thrown;
          },
        }),
      ),
    );

  it('on the stack is a LIMIT error, with its place and a way out', () => {
    const error = failure(
      () => parse('['.repeat(1e5), { maxDepth: Infinity }),
      'LIMIT',
      /call stack.*flatten: true/,
    );
    expect(error.line).to.equal(1);
  });

  it('is known by the message of each engine, and by no other', () => {
    for (const message of [
      'Maximum call stack size exceeded',
      'too much recursion',
      'RegExp: Stack overflow',
    ]) {
      failure(inCoder(new RangeError(message)), 'LIMIT');
    }
    for (const thrown of [
      new Error('not Maximum call stack'),
      new Error('not too much recursion'),
      new Error('Stack overflow is a site'),
      { message: 'too much recursion' },
      new JsonexError('TYPE', 'too much recursion'),
    ]) {
      failure(inCoder(thrown), 'CALLBACK');
    }
  });

  it('on the length of a string is a LIMIT error that points to streams', () => {
    const half = 'x'.repeat(2 ** 28);
    failure(() => stringify([half, half]), 'LIMIT', 'use jsonex/stream');
  });

  it('leaves no input in RegExp.input', () => {
    parse('password: abc');
    expect(RegExp.input).to.equal('');
  });
});
