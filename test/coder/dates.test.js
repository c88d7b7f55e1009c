import { expect } from 'chai';
import fc from 'fast-check';
import { JSONCoder } from 'jsonex';
import { DateTime, Duration, Interval, Settings } from 'luxon';
import { check, failure, tally } from '../support/index.js';

const { encode, decode } = JSONCoder;
const read = (text, type, option) => decode(JSON.stringify(text), type, option);
const iso = (text, option) => read(text, Date, option).toISOString();
const paris = { timeZone: 'Europe/Paris' };

function under(settings, work) {
  const saved = Object.fromEntries(Object.keys(settings).map((name) => [name, Settings[name]]));
  Object.assign(Settings, settings);
  try {
    work();
    for (const name of ['now', 'throwOnInvalid', 'twoDigitCutoffYear']) {
      if (name in settings) expect(Settings[name]).to.equal(settings[name]);
    }
  } finally {
    Object.assign(Settings, saved);
    Settings.resetCaches();
  }
}

describe('a date is never guessed', () => {
  it('epoch patterns are read as they are written', () => {
    const date = new Date('2020-01-31');
    for (const dateFormat of ['X', 'x']) {
      expect(decode(encode(date, { dateFormat }), Date, { dateFormat })).to.eql(date);
    }
    expect(decode('1580428800.5', Date, { fallbackDateFormats: ['X'] })).to.eql(
      new Date(+date + 500),
    );
    expect(iso('2020-01-31', { dateFormat: 'X' })).to.equal(date.toISOString());
  });

  it("text with a pattern's shape must be a date by that pattern, or by another", () => {
    failure(() => iso('20200230100000', { dateFormat: 'yyyyMMddHHmmss' }), 'TYPE', '29 days');
    failure(() => iso('20200230'), 'TYPE', 'no such day');
    failure(() => iso('Mon 2020-01-31', { dateFormat: 'EEE yyyy-MM-dd' }), 'TYPE');
    expect(
      iso('01/31/2020', { dateFormat: 'dd/MM/yyyy', fallbackDateFormats: ['MM/dd/yyyy'] }),
    ).to.match(/^2020-01-31/);
  });

  it('text without a day is refused', () => {
    failure(() => read('15:30[Europe/Paris]', DateTime), 'TYPE', 'full date');
    failure(() => iso('15:30', { dateFormat: 'HH:mm' }), 'TYPE', 'has no year');
    for (const text of ['12/PT1H', 'PT1H/15:30', '153000/PT1H', 'PT1H/PT1H']) {
      failure(() => read(text, Interval), 'TYPE');
    }
    expect(encode(read('2020-01-31T10:00Z/PT1H', Interval))).to.equal(
      encode(read('PT1H/2020-01-31T11:00Z', Interval)),
    );
  });

  const forms = (day) => [
    [`${day} 02:30`, paris],
    [`${day.replaceAll('-', '')}T0230`, paris],
    [`${day}T02:30[Europe/Paris]`],
    [`${day} at 02:30`, { ...paris, dateFormat: "yyyy-MM-dd 'at' HH:mm" }],
    [`${day} 02:30 Europe/Paris`, { dateFormat: 'yyyy-MM-dd HH:mm z' }],
  ];

  it('a repeated time is the earlier, in any season', () => {
    for (const today of ['2026-01-15', '2026-07-15']) {
      under({ now: () => Date.parse(today) }, () => {
        for (const form of forms('2025-10-26')) {
          expect(iso(...form)).to.equal('2025-10-26T00:30:00.000Z');
        }
      });
    }
    expect(iso('2025-10-26T02:30+01:00[Europe/Paris]')).to.equal('2025-10-26T01:30:00.000Z');
  });

  it('a skipped time is refused, but a day without a midnight is not', () => {
    for (const form of forms('2025-03-30')) failure(() => iso(...form), 'TYPE', 'skip that time');
    expect(iso('2018-11-04', { timeZone: 'America/Sao_Paulo' })).to.equal(
      '2018-11-04T03:00:00.000Z',
    );
  });

  it("RFC 9557's annotations are read", () => {
    const zoned = (text) => read(`2020-01-31T10:00${text}`, DateTime).toISO();
    expect(
      ['[+05:00]', 'Z[!Asia/Karachi]', '+05:00[Asia/Karachi][u-ca=iso8601]', 'Z[x=y]'].map(zoned),
    ).to.eql([
      '2020-01-31T10:00:00.000+05:00',
      '2020-01-31T15:00:00.000+05:00',
      '2020-01-31T10:00:00.000+05:00',
      '2020-01-31T10:00:00.000Z',
    ]);
    for (const text of ['+01:00[!Asia/Karachi]', 'Z[!x=y]', '[local]', '[Mars/Base]']) {
      failure(() => zoned(text), 'TYPE');
    }
  });

  it("Luxon's global settings change nothing, and stay as they are", () => {
    const settings = {
      twoDigitCutoffYear: 10,
      defaultZone: 'Asia/Tokyo',
      defaultLocale: 'ar-EG',
      throwOnInvalid: true,
    };
    under(settings, () => {
      expect(iso('31 Jan 20', { dateFormat: 'd MMM yy' })).to.equal('2020-01-31T00:00:00.000Z');
      expect(encode(new Date(0), { dateFormat: 'd MMM yy' })).to.equal('"1 Jan 70"');
      for (const [type, text] of [
        [DateTime, 'Date'],
        [Duration, 'Duration'],
        [Interval, 'Interval'],
      ]) {
        expect(read(`Invalid ${text}`, type).isValid).to.equal(false);
      }
    });
  });
});

describe('a Duration', () => {
  it('comes back, however small or large, and is written without an exponent', () => {
    const amount = fc.oneof(
      fc.double({ min: -1e25, max: 1e25, noNaN: true }),
      fc.constant(50 / 864e5),
    );
    const reached = tally();
    check(
      fc.property(amount, fc.constantFrom('days', 'hours', 'years'), (n, unit) => {
        reached.note(String(n).includes('e') ? 'exponent' : 'plain');
        const text = encode(Duration.fromObject({ [unit]: n }));
        expect(text).not.to.include('e');
        expect(decode(text, Duration).get(unit) + 0).to.equal(n + 0);
      }),
    );
    reached.expectEach(['exponent', 'plain'], 10);
    expect(read('P5.787037037037037e-7D', Duration).toMillis()).to.be.closeTo(50, 1e-9);
  });
});

describe('a proxy of a Date', () => {
  it('is an error with its path', () => {
    expect(() => JSONCoder.encode({ x: { d: new Proxy(new Date(0), {}) } })).to.throw('x.d: ');
  });
});
