import Ajv from 'ajv/dist/2020.js';
import { expect } from 'chai';
import fc from 'fast-check';
import { coder, JSONCoder, JSONCoderOption, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { Duration } from 'luxon';
import { load } from '../config/support.js';
import { check, failure, tally } from '../support/index.js';

const { decode, decodeTo, encode, fromPlain } = JSONCoder;

describe('a type with rules', () => {
  const cases = [
    [
      t.number({ min: 1, max: 9 }),
      [1, 9, 2.5],
      [
        [0, 'at least 1 (min), got 0'],
        [10, 'at most 9 (max)'],
        [NaN, 'a number, got NaN'],
      ],
    ],
    [
      t.number({ integer: true }),
      [-3],
      [
        [1.5, 'a whole number (integer)'],
        [Infinity, '(integer)'],
      ],
    ],
    [t.number(), [0.5], [['NaN', 'a number']]],
    [
      t.port,
      [0, 65535],
      [
        [65536, '(max)'],
        [-1, '(min)'],
        [80.5, '(integer)'],
      ],
    ],
    [
      t.string({ minLength: 1, maxLength: 2 }),
      ['a', '😀😀'],
      [
        ['', 'at least 1 character (minLength)'],
        ['abc', 'at most 2 characters (maxLength)'],
      ],
    ],
    [t.string({ pattern: /^a/g }), ['ab', 'ab'], [['ba', 'text that matches /^a/ (pattern)']]],
    [t.string({ pattern: '^\\d+$' }), ['12'], [['x', '(pattern)']]],
    [
      t.array(Number, { minItems: 1, maxItems: 2 }),
      [[1]],
      [
        [[], 'at least 1 item (minItems), got 0'],
        [[1, 2, 3], '(maxItems), got 3'],
      ],
    ],
    [
      t.record(t.string({ maxLength: 1 }), Number),
      [{ a: 1 }],
      [[{ ab: 1 }, 'ab: expected at most 1 character']],
    ],
  ];

  it('takes what keeps them, names the rule that is broken, and agrees with its schema', () => {
    for (const [type, good, bad] of cases) {
      const isValid = new Ajv().compile(toJSONSchema(type));
      for (const value of good) {
        expect([fromPlain(value, type), isValid(value)]).to.eql([value, true]);
      }
      for (const [value, message] of bad) {
        failure(() => fromPlain([value], t.array(t.nullable(type))), 'VALIDATION', message);
        expect(isValid(JSON.parse(encode(value))), message).to.equal(false);
      }
    }
  });

  it('refuses rules that make no sense', () => {
    failure(() => t.number({ min: 2, max: 1 }), 'USAGE', 'min must not be greater than max');
    failure(() => t.number({ minimum: 1 }), 'USAGE', 'unknown number rule');
    failure(() => t.string({ pattern: '(' }), 'USAGE', 'a regular expression');
    failure(() => decode('"2020-01-01": 1', t.record(Date, Number)), 'USAGE', 'use t.map');
    expect(
      [Number, String]
        .map(t.array)
        .concat([Number, String].map(t.record))
        .map(({ args }) => args[0].class),
    ).to.eql([Number, String, Number, String]);
  });

  it('holds behind a reference, a coder, a union and a merge, and quotes no secret', () => {
    const short = t.array(Number, { maxItems: 1 });
    failure(
      () => decode('a: [1, 2], b { $ref: /a }', t.object({ a: t.array(Number), b: short })),
      'TYPE',
    );
    const hex = coder(Number, {
      as: t.string({ pattern: /^[\da-f]+$/ }),
      encode() {},
      decode: (text) => parseInt(text, 16),
    });
    failure(() => decode('"x"', t.coded(hex)), 'VALIDATION');
    expect(decode('70000', t.union(t.port, String))).to.equal('70000');
    class Form {
      list = [1];
      pw = '';
    }
    const option = new JSONCoderOption().addType(Form, {
      fields: { list: short, pw: { secret: true, type: t.string({ minLength: 9 }) } },
    });
    failure(() => decodeTo('list { $append: [2] }', new Form(), option), 'VALIDATION', 'got 2');
    failure(() => decode('pw: hunter2', Form, option), 'VALIDATION', 'got [Masked]');
  });

  it('leaves a pattern with flags out of the schema, which has no flags', () => {
    expect(toJSONSchema(t.string({ pattern: /a/i }))).not.to.have.property('pattern');
  });
});

describe('t.record with a key type', () => {
  it('gives each key its own spelling', () => {
    const plans = t.record(t.enum(['free', 'pro']), Number);
    expect(decode('FREE: 1', plans)).to.eql({ free: 1 });
    failure(
      () => decode('free: 1,\ngold: 2', plans),
      'TYPE',
      '2:1: gold: expected one of free, pro',
    );
    failure(() => decode('"1": a, "01": b', t.record(Number, String)), 'TYPE', 'an earlier key');
    for (const [type, good] of [
      [plans, { pro: 1 }],
      [t.record(t.port, Number), { 80: 1 }],
    ]) {
      const isValid = new Ajv().compile(toJSONSchema(type));
      expect([isValid(good), isValid({ gold: 1 })]).to.eql([true, false]);
    }
  });
});

describe('t.duration and t.bytes', () => {
  const DURATIONS = {
    '250ms': 250,
    '30s': 30_000,
    '1h30m': 5_400_000,
    '2 days': 172_800_000,
    '1 hour 5 min': 3_900_000,
    '1.1s': 1100,
    PT30S: 30_000,
    P1W: 604_800_000,
    15: 15,
  };
  const SIZES = {
    '10MB': 1e7,
    '10MiB': 10 * 2 ** 20,
    '1.5 kB': 1500,
    '512b': 512,
    '0.5KiB': 512,
    15: 15,
  };

  it('read units, write a number, and agree with their schemas', () => {
    for (const [type, table] of [
      [t.duration, DURATIONS],
      [t.bytes, SIZES],
    ]) {
      const isValid = new Ajv().compile(toJSONSchema(type));
      for (const [text, number] of Object.entries(table)) {
        expect([decode(text, type), fromPlain(text, type), encode(number, {}, type)], text).to.eql([
          number,
          number,
          String(number),
        ]);
        expect([isValid(text), isValid(number), isValid('soon')], text).to.eql([true, true, false]);
      }
    }
    expect(decode('2 days', Duration).toISO()).to.equal('P2D');
  });

  it('refuse what has no one meaning', () => {
    for (const text of [
      '1M',
      '2 months',
      '1y',
      'P1M',
      'P1Y2D',
      'P',
      'PT',
      '1h1h',
      '',
      '5 parsecs',
    ]) {
      failure(() => fromPlain(text, t.duration), 'TYPE', 'months and years');
    }
    for (const text of ['10M', '10 XB', 'MB', '-1MB']) {
      failure(() => fromPlain(text, t.bytes), 'TYPE', '10MiB');
    }
    for (const value of ['-5s', NaN, Infinity]) {
      failure(() => fromPlain(value, t.duration), 'VALIDATION');
    }
    for (const value of ['1.1KiB', 1.5, '99999PB', NaN]) {
      failure(() => fromPlain(value, t.bytes), 'VALIDATION');
    }
  });

  it('read ISO durations as Luxon does', () => {
    const reached = tally();
    const amounts = fc.record(
      { days: fc.nat(40), hours: fc.nat(40), minutes: fc.nat(90), milliseconds: fc.nat(9999) },
      { requiredKeys: [] },
    );
    check(
      fc.property(amounts, (units) => {
        const duration = Duration.fromObject({ ...units });
        reached.note(...Object.keys(units));
        expect(fromPlain(duration.toISO(), t.duration)).to.equal(duration.toMillis());
      }),
    );
    reached.expectEach(['days', 'milliseconds'], 20);
  });
});

describe('in config, the types with rules', () => {
  const type = t.object({
    port: t.port,
    timeout: t.duration,
    limit: t.bytes,
    hosts: t.array(t.string({ minLength: 1 }), { minItems: 2 }),
    quota: t.record(t.enum(['maxPool']), t.bytes),
  });
  const file = 'port: 80, timeout: ${T:-1h 30m}, limit: 1KiB, hosts: [a], quota {}';

  it('are read from files, placeholders and variables, and checked once merged', () => {
    const variables = { APP_PORT: '8080', APP_LIMIT: '2MB', APP_QUOTA__MAXPOOL: '1kB' };
    expect(load([file, 'hosts { $append: [007] }'], { type, variables }).value).to.eql({
      port: 8080,
      timeout: 5_400_000,
      limit: 2e6,
      hosts: ['a', '007'],
      quota: { maxPool: 1000 },
    });
    failure(
      () => load([file], { type, variables: { APP_PORT: '99999', APP_HOSTS: 'a,b' } }),
      'VALIDATION',
      /^APP_PORT: port: expected at most 65535/,
    );
  });
});
