import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import { DateTime, Duration, Interval } from 'luxon';
import { failure } from '../support/index.js';

const { toPlain, fromPlain } = JSONCoder;

describe('the text of a Duration', () => {
  it('is ISO 8601, amounts with units, or a bare zero', () => {
    for (const [text, amounts] of [
      ['P1Y2M3DT4H', { years: 1, months: 2, days: 3, hours: 4 }],
      ['-P1D', { days: -1 }],
      ['PT-5M', { minutes: -5 }],
      ['PT1.5S', { seconds: 1, milliseconds: 500 }],
      ['P1e+21Y2M', { years: 1e21, months: 2 }],
      ['-1h 30m', { hours: -1, minutes: -30 }],
      ['0', { seconds: 0 }],
    ]) {
      expect(fromPlain(text, Duration).toObject(), text).to.eql(amounts);
    }
  });

  it('is refused without an amount or a unit', () => {
    for (const text of ['P', 'PT', '-P', 'P1', 'xP1D', '30', 'soon', '']) {
      failure(() => fromPlain(text, Duration), 'TYPE', 'with units, such as 30s, 1h 30m or PT30S');
    }
  });

  it('spells out tiny and huge amounts', () => {
    for (const [amounts, text] of [
      [{ days: 1e-7 }, 'P0.0000001D'],
      [{ days: -1.25e-10 }, 'P-0.000000000125D'],
      [{ years: 1e21, days: 1.25e22 }, `P1${'0'.repeat(21)}Y125${'0'.repeat(20)}D`],
    ]) {
      expect(toPlain(Duration.fromObject(amounts))).to.equal(text);
      expect(fromPlain(text, Duration).toObject()).to.eql(amounts);
    }
  });

  it('is "Invalid Duration" for an invalid value', () => {
    expect(toPlain(Duration.invalid('why'))).to.equal('Invalid Duration');
  });
});

describe('the text of an Interval', () => {
  const JANUARY = '2020-01-01T00:00:00.000Z/2020-02-01T00:00:00.000Z';
  const again = (text, option) => toPlain(fromPlain(text, Interval), option);
  const refuse = (text) =>
    failure(() => fromPlain(text, Interval), 'TYPE', '2020-01-01/2020-02-01, its start first');

  it('has two dates, or a date and a duration in either order', () => {
    for (const text of [
      '2020-01-01/2020-02-01',
      '2020-01-01/P1M',
      'P1M/2020-02-01',
      '2020/P1M',
      '20200101/P1M',
      '1577836800000/P1M',
    ]) {
      expect(again(text), text).to.equal(JANUARY);
    }
    expect(again('0/12345')).to.equal('1970-01-01T00:00:00.000Z/1970-01-01T00:00:12.345Z');
  });

  it('keeps the zone of each end', () => {
    const start = '2020-01-01T00:00:00.000+01:00[Europe/Paris]';
    const end = '2020-01-02T00:00:00.000+09:00[Asia/Tokyo]';
    expect(again(`${start}/${end}`)).to.equal(`${start}/${end}`);
    expect(again(`${start}[u-ca=iso8601]/${end}[u-ca=iso8601]`)).to.equal(`${start}/${end}`);
  });

  it('follows timeZone, but not dateFormat', () => {
    expect(again(JANUARY, { timeZone: 'Asia/Tokyo', dateFormat: 'dd/MM/yyyy' })).to.equal(
      '2020-01-01T09:00:00.000+09:00/2020-02-01T09:00:00.000+09:00',
    );
  });

  it('is refused if an end is missing, is no date, or is out of order', () => {
    ['2020', '2020/', '2020/2021/2022', '2021/2020', '2020/P-1D', '2020/1d'].forEach(refuse);
    ['soon/2020', '2020/soon', 'P1D/soon', 'soon/P1D', '2020/P', 'P1D/P1D'].forEach(refuse);
  });

  it('is refused if a short number stands next to a duration', () => {
    ['1/PT1H', '-123/PT1H', 'PT1H/12345', '1234567/PT1H'].forEach(refuse);
  });

  it('is "Invalid Interval" for an invalid value', () => {
    const backwards = Interval.fromDateTimes(DateTime.utc(2021), DateTime.utc(2020));
    expect(toPlain(backwards)).to.equal('Invalid Interval');
  });
});
