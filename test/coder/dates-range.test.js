import { expect } from 'chai';
import { JSONCoder } from 'jsonex';

const { toPlain, fromPlain } = JSONCoder;

describe('the first and the last date that JavaScript has', () => {
  it('come back under any timeZone', () => {
    for (const date of [new Date(8.64e15), new Date(-8.64e15)]) {
      for (const timeZone of ['Asia/Tokyo', 'America/New_York', 'UTC+9', 'UTC-5']) {
        expect(fromPlain(toPlain(date, { timeZone }), Date, { timeZone }), timeZone).to.eql(date);
        expect(fromPlain(date.getTime(), Date, { timeZone }), timeZone).to.eql(date);
      }
    }
  });

  it('are written in ISO 8601 and UTC where the zone has no such time', () => {
    const option = { timeZone: 'Asia/Tokyo', dateFormat: 'yyyy-MM-dd' };
    expect(toPlain(new Date(8.64e15), option)).to.equal('+275760-09-13T00:00:00.000Z');
  });
});
