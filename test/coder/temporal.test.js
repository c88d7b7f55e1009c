import { Temporal as Reference, Temporal } from '@js-temporal/polyfill';
import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import { Temporal as Small } from 'temporal-polyfill';
import { failure } from '../support/index.js';

const { encode, decode, toPlain, fromPlain } = JSONCoder;

for (const [name, Temporal] of Object.entries({
  '@js-temporal/polyfill': Reference,
  'temporal-polyfill': Small,
})) {
  describe(`Temporal from ${name}`, () => {
    it('round-trips, declared or named', () => {
      for (const [kind, text] of Object.entries({
        Instant: '2020-01-31T10:00:00.123456789Z',
        ZonedDateTime: '2020-01-31T10:00:00+01:00[Europe/Paris]',
        PlainDate: '2020-01-31',
        PlainTime: '10:00:00',
        PlainDateTime: '2020-01-31T10:00:00',
        PlainYearMonth: '2020-01',
        PlainMonthDay: '01-31',
        Duration: 'P1DT2H',
      })) {
        const value = Temporal[kind].from(text);
        expect(toPlain(value)).to.equal(text);
        for (const copy of [
          decode(text, Temporal[kind]),
          decode(encode([value], { showType: true }))[0],
        ]) {
          expect(copy).to.be.instanceOf(Temporal[kind]);
          expect(String(copy)).to.equal(text);
        }
      }
    });

    it('refuses what is no date, and takes the earlier of two', () => {
      failure(() => decode('2020-02-30', Temporal.PlainDate), 'TYPE', 'Temporal.PlainDate');
      failure(
        () => decode('2025-03-30T02:30[Europe/Paris]', Temporal.ZonedDateTime),
        'TYPE',
        'skip',
      );
      expect(decode('2025-10-26T02:30[Europe/Paris]', Temporal.ZonedDateTime).offset).to.equal(
        '+02:00',
      );
    });
  });
}

describe("Temporal's plain types", () => {
  it('refuse text with a part that they would drop', () => {
    const { PlainDate, PlainDateTime, PlainTime, PlainYearMonth, PlainMonthDay } = Temporal;
    const cases = [
      [PlainDate, '2020-01-31T23:30', 'time'],
      [PlainDate, '2020-01-31T00:00-08:00', 'offset or zone'],
      [PlainDate, '2020-01-31[Europe/Paris]', 'offset or zone'],
      [PlainDateTime, '2020-01-31T10:00+01:00', 'offset or zone'],
      [PlainTime, '10:00+01:00', 'offset or zone'],
      [PlainTime, '2020-01-31T10:00', 'date'],
      [PlainYearMonth, '2020-01-31', 'day'],
      [PlainMonthDay, '2020-01-31', 'year'],
    ];
    for (const [type, text, part] of cases) {
      failure(() => fromPlain(text, type), 'TYPE', `its ${part} would be lost`);
    }
    expect(String(fromPlain('2020-01-31T00:00:00', PlainDate))).to.equal('2020-01-31');
    const month = PlainDate.from('2020-01-31[u-ca=hebrew]').toPlainYearMonth();
    expect(fromPlain(String(month), PlainYearMonth).equals(month)).to.equal(true);
  });
});
