import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import { DateTime, Duration, IANAZone, Interval, Settings } from 'luxon';
import { failure } from '../support/index.js';

const { toPlain, fromPlain } = JSONCoder;

function under(settings, work) {
  const saved = Object.fromEntries(Object.keys(settings).map((name) => [name, Settings[name]]));
  Object.assign(Settings, settings);
  try {
    work();
  } finally {
    Object.assign(Settings, saved);
  }
}

describe("a program's own Luxon settings", () => {
  it('do not change the digits, the calendar or the weeks of a pattern', () => {
    const settings = {
      defaultLocale: 'fr',
      defaultNumberingSystem: 'arab',
      defaultOutputCalendar: 'islamic',
      defaultWeekSettings: { firstDay: 7, minimalDays: 1, weekend: [6, 7] },
    };
    under(settings, () => {
      const date = new Date('2020-01-31');
      const option = { dateFormat: 'd MMMM yyyy' };
      expect(toPlain(date, option)).to.equal('31 January 2020');
      expect(fromPlain('31 January 2020', Date, option)).to.eql(date);
      expect(fromPlain('2020-01-31', DateTime).locale).to.equal('fr');
      expect(Settings.defaultNumberingSystem).to.equal('arab');
    });
  });

  it('do not change the zone of a pattern', () => {
    under({ defaultZone: 'Asia/Tokyo' }, () => {
      expect(toPlain(new Date(0), { dateFormat: 'yyyy HH:mm' })).to.equal('1970 00:00');
    });
  });

  it('do not turn bad input into an error of Luxon', () => {
    under({ throwOnInvalid: true }, () => {
      failure(() => fromPlain('2021/2020', Interval), 'TYPE', 'its start first');
      failure(() => fromPlain('P1X', Duration), 'TYPE', 'a duration with units');
      expect(fromPlain('Invalid Duration', Duration).isValid).to.equal(false);
      expect(Settings.throwOnInvalid).to.equal(true);
    });
  });
});

describe("Luxon's cache of zones", () => {
  it('is cleared once in a thousand names from input, in brackets or in a pattern', () => {
    const option = { dateFormat: 'yyyy z' };
    let known = IANAZone.create('Europe/Paris');
    let clearings = 0;
    for (let i = 0; i <= 1000; i++) {
      const name = `Mars/${String(i).replace(/\d/g, (digit) => 'abcdefghij'[digit])}`;
      const text = i % 2 ? `2020 ${name}` : `2020-01-31[${name}]`;
      failure(() => fromPlain(text, Date, option), 'TYPE', 'no such zone');
      if (IANAZone.create('Europe/Paris') !== known) clearings++;
      known = IANAZone.create('Europe/Paris');
    }
    expect(clearings).to.equal(1);
  });
});
