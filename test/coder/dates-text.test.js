import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import { DateTime } from 'luxon';
import { failure } from '../support/index.js';

const { decode, toPlain, fromPlain } = JSONCoder;
const NO_DATE = /expected a date such as 2020-01-31 or 2020-01-31T10:00:00Z, got [^;]*$/;
const tokyo = { timeZone: 'Asia/Tokyo' };

// A DateTime shows the offset that was read, and a Date must be the same instant.
function expectRead(cases, option) {
  for (const [text, expected] of Object.entries(cases)) {
    expect(fromPlain(text, DateTime, option).toISO(), text).to.equal(expected);
    expect(fromPlain(text, Date, option).getTime(), text).to.equal(Date.parse(expected));
  }
}

function expectRefused(texts, reason, option) {
  for (const text of texts) {
    const { message } = failure(() => fromPlain(text, Date, option), 'TYPE', reason);
    if (reason !== NO_DATE) expect(message).to.include('expected a date, got');
  }
}

describe('a date in ISO 8601 and UTC', () => {
  const texts = [
    '1987-06-25T14:39:58.123Z',
    '2020-01-31T18:00:00.000Z',
    '2020-02-29T23:59:59.999Z',
    '2021-12-31T00:00:00.000Z',
    '0099-01-02T03:04:05.006Z',
    '0999-12-31T23:59:59.999Z',
    '1000-01-01T00:00:00.000Z',
    '9999-12-31T23:59:59.999Z',
    '+010000-01-01T00:00:00.000Z',
    '+012020-01-01T00:00:00.000Z',
    '-000001-01-01T00:00:00.000Z',
  ];

  it('is written and read as JavaScript does, in any year', () => {
    for (const text of texts) {
      expect(toPlain(new Date(text))).to.equal(text);
      expect(fromPlain(text, Date).toISOString()).to.equal(text);
    }
  });

  it('may have any number of decimals, of which three count', () => {
    expectRead({
      '1987-06-25T14:39:58Z': '1987-06-25T14:39:58.000Z',
      '1987-06-25T14:39:58.5Z': '1987-06-25T14:39:58.500Z',
      '1987-06-25T14:39:58,25Z': '1987-06-25T14:39:58.250Z',
      '1987-06-25T14:39:58.123999Z': '1987-06-25T14:39:58.123Z',
    });
  });

  it('is not rolled over into the next month or day', () => {
    const at = (day) => `${day}T10:00:00Z`;
    expectRefused(['2021-02-29', '2021-02-30', '2021-02-00'].map(at), 'that month has 28 days');
    expectRefused(['2020-04-31'].map(at), 'that month has 30 days');
    expectRefused(['2020-12-32'].map(at), 'that month has 31 days');
    expectRefused(['2020-13-01', '2020-00-01', '2020-21-01'].map(at), 'there is no such month');
    expectRefused(
      ['2020-01-01T25:00:00Z', '2020-01-31T10:60:00Z', '2020-01-15T10:00:61Z'],
      'there is no such time',
    );
  });

  it('is refused with a wrong character in any place', () => {
    const text = '2020-11-11T11:11:11.111Z';
    const changed = [...text].map((_, i) => `${text.slice(0, i)}!${text.slice(i + 1)}`);
    expectRefused([...changed, `x${text}`, `${text}x`, text.replace('020', ':::')], NO_DATE);
  });

  it('is written by the toISOString of a subclass', () => {
    class Day extends Date {
      toISOString() {
        return super.toISOString().slice(0, 10);
      }
    }
    expect(toPlain(new Day(0))).to.equal('1970-01-01');
    for (const text of ['1970-01-01', '1970-01-01T00:00:00Z']) {
      expect(fromPlain(text, Day)).to.be.instanceOf(Day);
    }
  });
});

describe('a date in another default form', () => {
  it('may leave out zeros, the time or parts of the time', () => {
    expectRead({
      '1900-1-2': '1900-01-02T00:00:00.000Z',
      '2020/01/31': '2020-01-31T00:00:00.000Z',
      '2020-01-31 9': '2020-01-31T09:00:00.000Z',
      '2020-01-31t9:05': '2020-01-31T09:05:00.000Z',
      '2020-01-31 10:20:30.400': '2020-01-31T10:20:30.400Z',
    });
  });

  it('keeps its own offset, whatever timeZone is', () => {
    expectRead(
      {
        '2020-01-31 10:00z': '2020-01-31T10:00:00.000Z',
        '2020-01-31 10:00 Z': '2020-01-31T10:00:00.000Z',
        '2020-01-31 10:00-08': '2020-01-31T10:00:00.000-08:00',
        '2020-01-31 10:00 +1345': '2020-01-31T10:00:00.000+13:45',
        '2020-01-31 10:00+23:00': '2020-01-31T10:00:00.000+23:00',
        '20200131T1000Z': '2020-01-31T10:00:00.000Z',
        '20200131T1000-0330': '2020-01-31T10:00:00.000-03:30',
      },
      tokyo,
    );
    expectRefused(['2020-01-31 10:00+24:00', '2020-01-31 10:00+01:60'], NO_DATE);
  });

  it('may be a year, a month, a week or a day of the year, in timeZone', () => {
    expectRead(
      {
        2020: '2020-01-01T00:00:00.000+09:00',
        '2020-02': '2020-02-01T00:00:00.000+09:00',
        '2020-W05-5': '2020-01-31T00:00:00.000+09:00',
        '2020W055': '2020-01-31T00:00:00.000+09:00',
        '2020-032': '2020-02-01T00:00:00.000+09:00',
        '2020-032T10:30': '2020-02-01T10:30:00.000+09:00',
        20200131: '2020-01-31T00:00:00.000+09:00',
        '20200131T103000': '2020-01-31T10:30:00.000+09:00',
        '2020-01-31T1030': '2020-01-31T10:30:00.000+09:00',
      },
      tokyo,
    );
    expectRefused(['2020-13', '2021-366', '2020-W54'], 'there is no such day or time');
    expectRefused(['2020-1', '2020-Wx1', '2020-W1x', 'x2020', '20200131T1000[', ''], NO_DATE);
  });

  it('starts when the gap ends, on a day whose midnight is skipped', () => {
    expectRead({ 20181104: '2018-11-04T01:00:00.000-02:00' }, { timeZone: 'America/Sao_Paulo' });
  });

  it('is the earlier of a repeated time, east and west of Greenwich', () => {
    expectRead({
      '2025-11-02T01:30[America/New_York]': '2025-11-02T01:30:00.000-04:00',
      '2025-11-02T03:00[America/New_York]': '2025-11-02T03:00:00.000-05:00',
      '2025-04-06T02:30[Australia/Sydney]': '2025-04-06T02:30:00.000+11:00',
    });
  });

  it('is ambiguous if the year comes last', () => {
    expectRefused(['1/2/20', '01.02.2020', '31-1-2020 10:00'], 'the order of day and month');
    expectRefused(['on 1/2/2020', '1/2/3', '1/2/20202'], NO_DATE);
  });

  it('has at most 256 characters', () => {
    const ofLength = (length) => '2020-01-31T10:00:00.'.padEnd(length, '0');
    expectRead({ [ofLength(256)]: '2020-01-31T10:00:00.000Z' });
    expectRefused([ofLength(257)], NO_DATE);
  });
});

describe('a date in epoch milliseconds', () => {
  it('is any whole number in range, even if its digits could be a year or a day', () => {
    for (const millis of [0, -1, 2020, 20200131, 8.64e15, -8.64e15]) {
      expect(decode(`${millis}`, Date).getTime()).to.equal(millis);
      expect(decode(`${millis}`, DateTime).toMillis()).to.equal(millis);
    }
    expect(decode('1e3', DateTime, tokyo).toISO()).to.equal('1970-01-01T09:00:01.000+09:00');
    expectRefused([1.5, 8.64e15 + 1, -8.64e15 - 1, true, [0]], NO_DATE);
  });

  it('has only digits and a minus if it is a string', () => {
    expectRead({ 86400000000: '1972-09-27T00:00:00.000Z', '-1': '1969-12-31T23:59:59.999Z' });
    expectRefused(['1e3', '0x10', '5 ', ' 5', '1.0'], NO_DATE);
  });

  it('is written under dateFormat: null', () => {
    const option = { dateFormat: null };
    expect(toPlain([new Date(5), DateTime.fromMillis(7).setZone('Asia/Tokyo')], option)).to.eql([
      5, 7,
    ]);
    expectRead({ '2020-01-31': '2020-01-31T00:00:00.000Z' }, option);
  });
});

describe('a date with annotations', () => {
  it('is in the zone that they name, or else in timeZone', () => {
    expectRead(
      {
        '2020-01-31T10:00[u-ca=hebrew]': '2020-01-31T10:00:00.000+09:00',
        '2020-01-31T10:00[!u-ca=gregory]': '2020-01-31T10:00:00.000+09:00',
        '2020-01-31T10:00[!u-ca=iso8601][a=b!]': '2020-01-31T10:00:00.000+09:00',
        '2020-01-31T10:00[UTC-8]': '2020-01-31T10:00:00.000-08:00',
        '2020-01-31T10:00[Etc/GMT+8]': '2020-01-31T10:00:00.000-08:00',
        '2020-01-31T10:00[gmt]': '2020-01-31T10:00:00.000Z',
        '2020-01-31T10:00+03:00[Europe/Paris]': '2020-01-31T08:00:00.000+01:00',
        '2020-01-31T10:00+01:00[!Europe/Paris]': '2020-01-31T10:00:00.000+01:00',
        '2020-01-31T10:00+03:00[u-ca=iso8601]': '2020-01-31T10:00:00.000+03:00',
      },
      tokyo,
    );
    expect(toPlain(fromPlain('2020-01-31[Etc/GMT]', DateTime))).to.match(/\[Etc\/GMT\]$/);
    expect(toPlain(fromPlain('2020-01-31[GMT]', DateTime))).to.match(/00Z$/);
    expect(toPlain(fromPlain('2020-01-31[-03:00]', DateTime))).to.match(/00-03:00$/);
  });

  it('is refused with the reason', () => {
    const at = (end) => `2020-01-31T10:00${end}`;
    expectRefused(
      ['[!u-ca=hebrew]', '[!xu-ca=gregory]', '[!u-ca=gregoryx]'].map(at),
      'it has a critical annotation that is not known',
    );
    expectRefused(['[Mars/Base]', '[UTC][UTC]', '[GMT+8]'].map(at), 'there is no such zone');
    expectRefused([at('+03:00[!Europe/Paris]')], 'its offset is not that of its zone');
    expectRefused(['2020-02-30[!Europe/Paris]'], 'that month has 29 days');
    expectRefused([at('[UTC]x'), at('[]'), `[${at('[UTC]')}`], NO_DATE);
  });
});

describe('a date with a pattern', () => {
  it('is read by the pattern first, even if it looks like ISO 8601 or milliseconds', () => {
    const swapped = "yyyy-dd-MM'T'HH:mm:ss'Z'";
    for (const option of [{ dateFormat: swapped }, { fallbackDateFormats: [swapped] }]) {
      expectRead({ '2020-01-02T00:00:00Z': '2020-02-01T00:00:00.000Z' }, option);
    }
    expect(decode('20200131', Date, { dateFormat: 'yyyyMMdd' })).to.eql(new Date('2020-01-31'));
  });

  it('is in timeZone, unless the text has a zone or an offset', () => {
    const read = (dateFormat, text, expected) =>
      expectRead({ [text]: expected }, { ...tokyo, dateFormat });
    read('d MMMM yyyy', '2 March 2020', '2020-03-02T00:00:00.000+09:00');
    read("kkkk 'week' W", '2020 week 5', '2020-01-27T00:00:00.000+09:00');
    read('yyyy ZZ', '2020 -03:00', '2020-01-01T00:00:00.000-03:00');
    read('yyyy z', '2020 Europe/Paris', '2020-01-01T00:00:00.000+01:00');
    read('yyyy ZZ z', '2020 -03:00 Europe/Paris', '2020-01-01T04:00:00.000+01:00');
    read('X', '-1.5', '1970-01-01T08:59:58.500+09:00');
    read('X', '1.25', '1970-01-01T09:00:01.250+09:00');
  });

  it('is refused with the reason of the first pattern that fits', () => {
    expectRefused(['2020 Mars/Base'], 'there is no such zone', { dateFormat: 'yyyy z' });
    expectRefused(['9'.repeat(14)], 'that is out of range', { dateFormat: 'X' });
    expectRefused(['1e3', 'x1', '1.'], NO_DATE, { dateFormat: 'X' });
    expectRefused(['2020 at 25'], 'there is no such time', { dateFormat: "yyyy 'at' HH" });
    expectRefused(['30/02/2020'], 'that month has 29 days', {
      dateFormat: 'dd/MM/yyyy',
      fallbackDateFormats: ['MM/dd/yyyy', 'yyyy'],
    });
  });

  it('is read in a default form if Luxon cannot read the pattern', () => {
    expectRead({ '2020-01-31': '2020-01-31T00:00:00.000Z' }, { dateFormat: 'yyyy HH a' });
    expectRefused(['2020 10 AM'], NO_DATE, { dateFormat: 'yyyy HH a' });
  });

  it('is written in English, whatever its own locale and calendar', () => {
    const moment = DateTime.utc(2020, 1, 31).reconfigure({
      locale: 'fr',
      numberingSystem: 'arab',
      outputCalendar: 'islamic',
    });
    expect(toPlain(moment, { dateFormat: 'd MMMM yyyy' })).to.equal('31 January 2020');
  });
});

describe('a DateTime', () => {
  const inZone = (zone, millis = 0) => DateTime.fromMillis(millis, { zone });

  it('is written with the name of its zone, unless a setting says how', () => {
    const moment = inZone('Europe/Paris');
    expect(toPlain(moment)).to.equal('1970-01-01T01:00:00.000+01:00[Europe/Paris]');
    expect(toPlain(moment, tokyo)).to.equal('1970-01-01T09:00:00.000+09:00');
    expect(toPlain(moment, { dateFormat: 'yyyy HH:mm' })).to.equal('1970 01:00');
    expect(toPlain(inZone('UTC+2'))).to.equal('1970-01-01T02:00:00.000+02:00');
    expect(toPlain(inZone('system'))).to.equal('1970-01-01T00:00:00.000Z');
  });

  it('is written in UTC where the offset has seconds', () => {
    const moment = inZone('Europe/Paris', Date.UTC(1900, 0));
    expect(toPlain(moment)).to.equal('1900-01-01T00:00:00.000Z[Europe/Paris]');
    expect(fromPlain(toPlain(moment), DateTime).equals(moment)).to.equal(true);
  });
});

describe('an invalid date', () => {
  it('is written as "Invalid Date", which only strict refuses to read', () => {
    for (const option of [undefined, tokyo]) {
      expect(toPlain(new Date(NaN), option)).to.equal('Invalid Date');
      expect(toPlain(DateTime.invalid('why'), option)).to.equal('Invalid Date');
    }
    expect(fromPlain('Invalid Date', Date).getTime()).to.be.NaN;
    expect(fromPlain('Invalid Date', DateTime).isValid).to.equal(false);
    for (const type of [Date, DateTime]) {
      failure(() => fromPlain('Invalid Date', type, { strict: true }), 'TYPE', NO_DATE);
    }
  });
});
