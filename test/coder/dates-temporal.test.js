import { Temporal } from '@js-temporal/polyfill';
import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import { Temporal as Small } from 'temporal-polyfill';
import { failure } from '../support/index.js';

const { clone, toPlain, fromPlain } = JSONCoder;
const { PlainDate, PlainDateTime, PlainTime, PlainYearMonth, PlainMonthDay } = Temporal;

describe("the text of Temporal's plain types", () => {
  it('may have any form that loses nothing', () => {
    for (const [type, text, expected] of [
      [PlainDate, '20200131', '2020-01-31'],
      [PlainDate, '2020-01-31 00:00', '2020-01-31'],
      [PlainDate, '-000001-01-31', '-000001-01-31'],
      [PlainDate, '2020-01-31[u-ca=iso8601][x=y]', '2020-01-31'],
      [PlainDateTime, '2020-01-31', '2020-01-31T00:00:00'],
      [PlainTime, 'T103000', '10:30:00'],
      [PlainTime, '10:30:00.12345678', '10:30:00.12345678'],
      [PlainYearMonth, '+012020-01', '+012020-01'],
      [PlainMonthDay, '--01-31', '01-31'],
    ]) {
      expect(String(fromPlain(text, type)), text).to.equal(expected);
    }
  });

  it('is refused in any form that would lose a part', () => {
    for (const [type, text, part] of [
      [PlainDate, '20200131T1030', 'time'],
      [PlainDate, '2020-01-31 00:00:01', 'time'],
      [PlainDate, '+012020-01-31t10:00', 'time'],
      [PlainDate, '2020-01-31T10:00[u-ca=iso8601]', 'time'],
      [PlainDate, '2020-01-31[Europe/Paris][u-ca=iso8601]', 'offset or zone'],
      [PlainTime, '2020-01-31T10:00-08:00', 'offset or zone'],
      [PlainYearMonth, '20200131', 'day'],
      [PlainYearMonth, '2020-01-31[u-ca=iso8601]', 'day'],
    ]) {
      const { message } = failure(() => fromPlain(text, type), 'TYPE', `its ${part} would be lost`);
      expect(message).to.include(`expected a ${type.prototype[Symbol.toStringTag]}, got`);
    }
  });
});

describe('a Temporal value', () => {
  it('is refused with its type and the reason', () => {
    failure(() => fromPlain('soon', Temporal.Instant), 'TYPE', 'a Temporal.Instant in ISO 8601');
    failure(() => fromPlain('2020-02-30T10:00', PlainDate), 'TYPE', 'PlainDate in ISO 8601');
    failure(
      () => fromPlain('2025-03-30T02:30[Europe/Paris]', Temporal.ZonedDateTime),
      'TYPE',
      /expected a Temporal.ZonedDateTime, got .*; the clocks of that zone skip that time/,
    );
  });

  it('is shared by a clone, since it cannot change', () => {
    const day = PlainDate.from('2020-01-31');
    expect(clone({ day }).day).to.equal(day);
  });

  it('is not mistaken for a class with a similar tag', () => {
    for (const tag of ['My.Temporal.Instant', 'Temporal.Instants', ['Temporal.Instant']]) {
      class Tagged {
        id = 1;
      }
      Object.defineProperty(Tagged.prototype, Symbol.toStringTag, { value: tag });
      expect(toPlain(new Tagged())).to.eql({ id: 1 });
    }
  });
});

describe('the name of a Temporal type in $type', () => {
  const named = ($type) => fromPlain({ $type, $value: '2020-01-31' });

  function withGlobal(value, work) {
    const saved = Object.getOwnPropertyDescriptor(globalThis, 'Temporal');
    Object.defineProperty(globalThis, 'Temporal', { value, configurable: true });
    try {
      work();
    } finally {
      if (saved) Object.defineProperty(globalThis, 'Temporal', saved);
      else delete globalThis.Temporal;
    }
  }

  it('stands for the class that was last written', () => {
    withGlobal(undefined, () => {
      for (const each of [Temporal, Small, Temporal]) {
        toPlain(each.PlainDate.from('2020-01-01'));
        expect(named('Temporal.PlainDate')).to.be.instanceOf(each.PlainDate);
      }
    });
  });

  it('stands for the global class if there is one, and for no other member of Temporal', () => {
    toPlain(PlainDate.from('2020-01-01'));
    withGlobal(Small, () => {
      expect(named('Temporal.PlainDate')).to.be.instanceOf(Small.PlainDate);
      failure(() => named('Temporal.constructor'), 'TYPE', 'unknown type name');
    });
  });
});
