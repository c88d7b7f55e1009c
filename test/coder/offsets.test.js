// An offset's sign belongs to its minutes too: -03:30 is 210 minutes behind UTC, and not 150.
import { Temporal } from '@js-temporal/polyfill';
import { expect } from 'chai';
import { JSONCoder, t } from 'jsonex';
import { DateTime, Interval } from 'luxon';
import { load } from '../config/support.js';
import { failure } from '../support/index.js';

const { fromPlain, toPlain } = JSONCoder;
const read = (text, type, settings) => new JSONCoder(settings).decode(JSON.stringify(text), type);
const write = (value, settings) => new JSONCoder(settings).toPlain(value);

const WALL = '2020-01-31T10:00:00';
const CASES = [
  { offset: '-03:30', minutes: -210, utc: '2020-01-31T13:30:00.000Z', zone: 'America/St_Johns' },
  { offset: '+05:45', minutes: 345, utc: '2020-01-31T04:15:00.000Z', zone: 'Asia/Kathmandu' },
  // The hours alone cannot carry this sign.
  { offset: '-00:30', minutes: -30, utc: '2020-01-31T10:30:00.000Z' },
];

for (const { offset, minutes, utc, zone } of CASES) {
  const compact = offset.replace(':', '');
  const full = `${WALL}.000${offset}`;
  const zoneNames = [`UTC${offset}`, ...(zone ? [zone] : [])];

  describe(`the offset ${offset}`, () => {
    function expectRead(text, settings) {
      expect(read(text, Date, settings).toISOString(), text).to.equal(utc);
      const moment = read(text, DateTime, settings);
      expect([moment.toUTC().toISO(), moment.offset], text).to.eql([utc, minutes]);
    }

    it('is read in each default form', () => {
      expectRead(WALL + offset);
      expectRead(WALL + compact);
      expectRead(`2020/1/31 10:00 ${offset}`);
      expectRead(`20200131T100000${compact}`);
      expectRead(`2020-W05-5T10:00${offset}`);
      expectRead(`2020-031T10:00${offset}`);
    });

    it('is read in brackets, and agrees with a critical zone', () => {
      expectRead(`${WALL}[${offset}]`);
      expectRead(`${utc}[${offset}]`);
      for (const name of [offset, ...zoneNames]) expectRead(`${WALL}${offset}[!${name}]`);
      const other = `${WALL}${offset.slice(0, 3)}:00[!${offset}]`;
      failure(() => read(other, Date), undefined, 'its offset is not that of its zone');
    });

    it('is read by a pattern', () => {
      expectRead(`31.01.2020 10:00 ${offset}`, { dateFormat: 'dd.MM.yyyy HH:mm ZZ' });
      expectRead(`31.01.2020 10:00 ${compact}`, { fallbackDateFormats: ['dd.MM.yyyy HH:mm ZZZ'] });
    });

    it('is read and written as the offset of timeZone', () => {
      for (const timeZone of zoneNames) {
        expectRead(WALL, { timeZone });
        expect(write(new Date(utc), { timeZone })).to.equal(full);
        expect(write(new Date(utc), { timeZone, dateFormat: 'HH:mm ZZZ' })).to.equal(
          `10:00 ${compact}`,
        );
      }
    });

    it('is written back from a DateTime', () => {
      expect(toPlain(DateTime.fromISO(full, { setZone: true }))).to.equal(full);
      if (zone) expect(toPlain(DateTime.fromISO(utc, { zone }))).to.equal(`${full}[${zone}]`);
    });

    it('is kept at both ends of an Interval', () => {
      const text = `${full}/2020-01-31T11:00:00.000${offset}`;
      for (const given of [text, `${full}/PT1H`]) {
        const interval = read(given, Interval);
        expect(interval.start.toUTC().toISO()).to.equal(utc);
        expect(toPlain(interval)).to.equal(text);
      }
    });

    it('is read and written by Temporal', () => {
      const text = `${WALL}${offset}[${offset}]`;
      const zoned = read(text, Temporal.ZonedDateTime);
      expect(zoned.epochMilliseconds).to.equal(Date.parse(utc));
      expect(toPlain(zoned)).to.equal(text);
      expect(read(full, Temporal.Instant).epochMilliseconds).to.equal(Date.parse(utc));
    });

    it('is read from plain data, a config file and a variable', () => {
      expect(fromPlain(full, Date).toISOString()).to.equal(utc);
      const { value } = load([`start: "${full}"`], {
        type: t.object({ start: Date, end: Date }),
        variables: { APP_END: full },
      });
      expect(value).to.eql({ start: new Date(utc), end: new Date(utc) });
    });
  });
}
