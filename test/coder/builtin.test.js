import assert from 'node:assert';
import { createRequire } from 'node:module';
import { expect } from 'chai';
import { JSONCoder, JSONCoderOption, t } from 'jsonex';
import { DateTime, Duration, Interval, Settings } from 'luxon';
import { failure, node, projectWith } from '../support/index.js';

const { encode, decode } = JSONCoder;
const read = (text, type, option) => decode(JSON.stringify(text), type, option);

describe('built-in types', () => {
  const paris = DateTime.fromISO('2020-10-25T02:30+01:00', { zone: 'Europe/Paris' });
  for (const [value, written] of [
    [new Date(1500000000123), '"2017-07-14T02:40:00.123Z"'],
    [new Date(-1e15), '"-029719-04-05T22:13:20.000Z"'],
    [-5n, '"-5"'],
    [NaN, '"NaN"'],
    [/a\/b/giu, '"/a\\\\/b/giu"'],
    [new URL('https://example.org/a?b'), '"https://example.org/a?b"'],
    [new URLSearchParams('a=1&a=é'), '"a=1&a=%C3%A9"'],
    [new Set([1, 'a']), '[1,"a"]'],
    [
      new Map([
        ['b', 1],
        ['2', 2],
      ]),
      '{"b":1,"2":2}',
    ],
    [
      new Map([
        [1, 'a'],
        ['1', 'b'],
        [null, 'c'],
        [{ k: 1 }, 'd'],
      ]),
      '[[1,"a"],["1","b"],[null,"c"],[{"k":1},"d"]]',
    ],
    [Buffer.from('hi'), '"aGk="'],
    [Uint8Array.of(104, 105).buffer, '"aGk="'],
    [Int16Array.of(-1, 2), '[-1,2]'],
    [Float32Array.of(0.5, NaN, -Infinity), '[0.5,"NaN","-Infinity"]'],
    [BigUint64Array.of(2n ** 64n - 1n), '["18446744073709551615"]'],
    [paris, '"2020-10-25T02:30:00.000+01:00[Europe/Paris]"'],
    [
      DateTime.fromISO('2020-01-01T00:00-08:00', { setZone: true }),
      '"2020-01-01T00:00:00.000-08:00"',
    ],
    [Duration.fromObject({ hours: 1, minutes: 30 }), '"PT1H30M"'],
    [
      Interval.fromDateTimes(paris, DateTime.utc(2021)),
      '"2020-10-25T02:30:00.000+01:00[Europe/Paris]/2021-01-01T00:00:00.000Z"',
    ],
  ]) {
    it(`write ${value.constructor.name} as ${written}, and read it back`, () => {
      expect(encode(value)).to.equal(written);
      for (const copy of [
        decode(written, value.constructor),
        decode(encode([value], { showType: true }))[0],
      ]) {
        if (value.equals && !Buffer.isBuffer(value)) assert(value.equals(copy));
        else assert.deepStrictEqual(copy, value);
      }
    });
  }

  it('refuse what is not theirs', () => {
    for (const [source, type] of [
      ['"/(/"', RegExp],
      ['nowhere', URL],
      ['"*"', Buffer],
      ['"*"', ArrayBuffer],
      ['[256]', Uint8Array],
      ['[1.5]', Int8Array],
      ['[null]', Int8Array],
      ['[1e300]', Float32Array],
      ['[x]', Int8Array],
      ['{}', Date],
      ['x', DateTime],
      ['2020-01-01[No/Where]', DateTime],
      ['30', Duration],
      ['1h 1h', Duration],
      ['P', Duration],
      ['2021-01-01/2020-01-01', Interval],
      ['x', Interval],
      ['x/y', Interval],
      ['"2020-01-01T10:00/15:30"', Interval],
    ]) {
      failure(() => decode(source, type), 'TYPE', 'expected ');
    }
  });

  it('read shorter forms', () => {
    expect(
      ['30s', '1h 30m', '1.5d', '-250ms', '0'].map((text) => read(text, Duration).toMillis()),
    ).to.eql([30e3, 5400e3, 129600e3, -250, 0]);
    expect(read('2020-01-01/P1D', Interval).end.toISO()).to.equal('2020-01-02T00:00:00.000Z');
    expect(read('^a+$', RegExp)).to.eql(/^a+$/);
  });

  it('write the keys of a Map as names where their type is declared', () => {
    for (const [key, type, name] of [
      [1, Number, '1'],
      [true, Boolean, 'true'],
      [new Date(0), Date, '1970-01-01T00:00:00.000Z'],
      [2, t.enum([2]), '2'],
    ]) {
      const map = new Map([[key, 'x']]);
      expect(encode(map, {}, t.map(type, String))).to.equal(`{"${name}":"x"}`);
      expect(decode(`{"${name}": x}`, t.map(type, String))).to.eql(map);
    }
    failure(() => decode('{\n x: 1}', t.map(Number, Number)), 'TYPE', '2:2: x: expected a number');
  });

  it('keep subclasses of collections', () => {
    class Stack extends Array {}
    class Index extends Map {}
    expect(decode('[1]', Stack)).to.be.instanceOf(Stack).and.have.length(1);
    expect(decode('a: 1', Index)).to.be.instanceOf(Index).and.have.length(1);
  });

  it('include the Luxon that require loads, and invalid values', () => {
    const other = createRequire(import.meta.url)('luxon');
    expect(other.DateTime).not.to.equal(DateTime);
    expect(decode(encode(other.DateTime.utc(2020)), other.DateTime)).to.be.instanceOf(
      other.DateTime,
    );
    expect(
      encode([new Date(NaN), DateTime.invalid('x'), Duration.invalid('x'), Interval.invalid('x')]),
    ).to.equal('["Invalid Date","Invalid Date","Invalid Duration","Invalid Interval"]');
    expect([read('Invalid Date', Date).getTime(), read('Invalid Date', DateTime).isValid]).to.eql([
      NaN,
      false,
    ]);
  });
});

describe('errors', () => {
  it('keep their class, cause and own fields, but not their stack', () => {
    const error = Object.assign(
      new TypeError('bad', { cause: new AggregateError([new RangeError('r')], 'all') }),
      { code: 7 },
    );
    expect(JSON.parse(encode(error))).to.eql({
      name: 'TypeError',
      message: 'bad',
      code: 7,
      cause: {
        name: 'AggregateError',
        message: 'all',
        errors: [{ name: 'RangeError', message: 'r' }],
      },
    });
    expect(decode(encode(error), Error))
      .to.be.instanceOf(TypeError)
      .and.include({ message: 'bad', code: 7, stack: 'TypeError: bad' });
    const copy = decode(encode(error, { showType: true }));
    expect(Object.keys(copy)).to.eql(['code']);
    expect(copy.cause.errors[0]).to.be.instanceOf(RangeError);
    const withStack = new JSONCoderOption().addType(Error, { fields: { stack: String } });
    expect(decode(encode(error, withStack), Error, withStack).stack).to.equal(error.stack);
  });

  it('of a custom class are built without their constructor', () => {
    class HttpError extends Error {
      constructor(status) {
        super(`status ${status.toFixed()}`);
        Object.assign(this, { name: 'HttpError', status });
      }
    }
    for (const showType of [false, true, 'always']) {
      const copy = decode(encode(new HttpError(404), { showType }), HttpError);
      expect(copy)
        .to.be.instanceOf(HttpError)
        .and.include({ name: 'HttpError', message: 'status 404', status: 404 });
    }
  });
});

describe('dates', () => {
  for (const [text, iso, option] of [
    ['2020-01-31T10:00:00Z', '2020-01-31T10:00:00.000Z'],
    [1500000000123, '2017-07-14T02:40:00.123Z'],
    ['1500000000123', '2017-07-14T02:40:00.123Z'],
    ['2020-01-31 10:00:00.5', '2020-01-31T10:00:00.500Z'],
    ['2020/01/31', '2020-01-31T00:00:00.000Z'],
    ['1900-1-1', '1900-01-01T00:00:00.000Z'],
    ['2017-07-13T18:40:00.123-08', '2017-07-14T02:40:00.123Z'],
    ['2020-01-31 10:00 +0530', '2020-01-31T04:30:00.000Z'],
    ['2020-W05-5', '2020-01-31T00:00:00.000Z'],
    ['20200131', '2020-01-31T00:00:00.000Z'],
    ['2020-01-31T10:00', '2020-01-31T01:00:00.000Z', { timeZone: 'Asia/Tokyo' }],
    ['2020-01-31T10:00Z', '2020-01-31T10:00:00.000Z', { timeZone: 'Asia/Tokyo' }],
    ['02/03/2020', '2020-03-02T00:00:00.000Z', { dateFormat: 'dd/MM/yyyy' }],
    [
      'March 2, 2020',
      '2020-03-02T00:00:00.000Z',
      { dateFormat: 'dd/MM/yyyy', fallbackDateFormats: ['LLLL d, yyyy'] },
    ],
    [20200131, '2020-01-31T00:00:00.000Z', { dateFormat: 'yyyyMMdd' }],
  ]) {
    it(`reads ${text}`, () => expect(read(text, Date, option).toISOString()).to.equal(iso));
  }

  it('says why it refuses one', () => {
    failure(() => read('02/03/2020', Date), 'TYPE', /ambiguous.*dateFormat/);
    failure(() => read('2020-02-30T00:00:00.000Z', Date), 'TYPE', 'that month has 29 days');
    failure(() => read('2020-13-01', Date), 'TYPE', 'no such month');
    failure(() => read('2020-01-01 25:00', Date), 'TYPE', 'no such time');
    failure(
      () => read('2020-03-29 02:30', Date, { timeZone: 'Europe/Paris' }),
      'TYPE',
      'skip that time',
    );
    for (const text of ['10:00', 'tomorrow', '', 1e20, true]) {
      failure(() => read(text, Date), 'TYPE');
    }
  });

  it('writes by dateFormat and timeZone', () => {
    const date = new Date(1500000000123);
    expect(encode([date, DateTime.fromJSDate(date)], { dateFormat: null })).to.equal(
      '[1500000000123,1500000000123]',
    );
    expect(encode(date, { timeZone: 'UTC-8' })).to.equal('"2017-07-13T18:40:00.123-08:00"');
    expect(encode(date, { dateFormat: 'd LLL yyyy HH:mm', timeZone: 'Asia/Tokyo' })).to.equal(
      '"14 Jul 2017 11:40"',
    );
    expect(encode(new Date('1880-01-01'), { timeZone: 'Europe/Paris' })).to.equal(
      '"1880-01-01T00:00:00.000Z"',
    );
  });

  it("ignores Luxon's global settings", () => {
    const { defaultLocale, defaultZone, throwOnInvalid } = Settings;
    Object.assign(Settings, {
      defaultLocale: 'ar-EG',
      defaultZone: 'Asia/Tokyo',
      throwOnInvalid: true,
    });
    try {
      const option = { dateFormat: 'd LLL yyyy' };
      expect(encode(read('1 Jan 2020', Date, option), option)).to.equal('"1 Jan 2020"');
      failure(() => read('2020-02-30', Date, option), 'TYPE', '29 days');
    } finally {
      Object.assign(Settings, { defaultLocale, defaultZone, throwOnInvalid });
    }
  });

  it("never uses the machine's zone", () => {
    const main = `
      import { JSONCoder } from 'jsonex';
      import { DateTime } from 'luxon';
      console.log(JSONCoder.encode([JSONCoder.decode('"2020-01-31 10:00"', Date), DateTime.fromMillis(0)]));`;
    const { stdout } = node(['main.js'], {
      cwd: projectWith({ 'main.js': main }, ['luxon']),
      env: { TZ: 'America/New_York' },
    });
    expect(stdout).to.equal('["2020-01-31T10:00:00.000Z","1970-01-01T00:00:00.000Z"]\n');
  });
});
