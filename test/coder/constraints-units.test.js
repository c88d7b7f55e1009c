import { expect } from 'chai';
import { JSONCoder, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { Duration } from 'luxon';
import { failure } from '../support/index.js';

const { fromPlain } = JSONCoder;
const patternOf = (type) => new RegExp(toJSONSchema(type).anyOf[1].pattern);

function expectRead(type, cases) {
  const pattern = patternOf(type);
  for (const [text, expected] of Object.entries(cases)) {
    expect(fromPlain(text, type), text).to.equal(expected);
    expect(text).to.match(pattern);
  }
}

function expectRefused(type, texts, description) {
  const pattern = patternOf(type);
  for (const text of texts) {
    failure(() => fromPlain(text, type), 'TYPE', `expected ${description}`);
    expect(text).not.to.match(pattern);
  }
}

describe('the units of t.bytes', () => {
  it('are powers of 1,000, or of 1,024 with an i', () => {
    expectRead(t.bytes, {
      512: 512,
      '0B': 0,
      '512 b': 512,
      '10kB': 1e4,
      '1.25MB': 1.25e6,
      '2gb': 2e9,
      '2TB': 2e12,
      '2PB': 2e15,
      '1.5KiB': 1536,
      '10 MIB': 10 * 2 ** 20,
      '1PiB': 2 ** 50,
    });
  });

  it('must be complete', () => {
    const texts = ['10M', 'MB', '1iB', '1EB', '1.B', 'x1B', '1Bx', '-1B', '1  B'];
    expectRefused(t.bytes, texts, 'a size such as 512B, 10MB or 10MiB');
  });

  it('must give a whole number of bytes', () => {
    for (const value of ['0.5B', '1.0001kB', '8PiB', -1, 1.5]) {
      const { issues } = failure(
        () => fromPlain(value, t.bytes),
        'VALIDATION',
        'expected a whole number of bytes, from 0 to 2^53',
      );
      expect(issues[0].rule).to.equal('bytes');
    }
  });

  it('stand beside plain integers in a schema', () => {
    expect(toJSONSchema(t.bytes).anyOf).to.have.deep.members([
      { type: 'integer', minimum: 0 },
      { type: 'string', pattern: patternOf(t.bytes).source },
    ]);
  });
});

describe('the units of t.duration', () => {
  it('each have several spellings', () => {
    for (const [millis, spellings] of [
      [7 * 24 * 3600e3, 'w week weeks'],
      [24 * 3600e3, 'd day days'],
      [3600e3, 'h hr hrs hour hours'],
      [60e3, 'm min mins minute minutes'],
      [1e3, 's sec secs second seconds'],
      [1, 'ms msec msecs millisecond milliseconds'],
    ]) {
      for (const unit of spellings.split(' ')) {
        expectRead(t.duration, { [`12${unit}`]: 12 * millis, [`2 ${unit}`]: 2 * millis });
      }
    }
  });

  it('are added up, without an error of rounding', () => {
    expectRead(t.duration, {
      '0s': 0,
      250: 250,
      '1h 30m15s': 5_415_000,
      '1.1s': 1100,
      '1.1h': 3_960_000,
      '0.25ms': 0.25,
      '9007199254740991ms': Number.MAX_SAFE_INTEGER,
      P2W: 1_209_600_000,
      P1DT1H1M10S: 90_070_000,
      'PT0.25S': 250,
    });
  });

  it('must be known, and have a fixed length', () => {
    const texts = ['', 's', '1x', '1s!', 'x1s', '1 month', 'P1Y', 'P1M', 'xP1D', 'P1Dx', 'P1S'];
    expectRefused(t.duration, texts, 'a duration such as 250ms, 1h30m or 2 days (months and years');
    for (const text of ['1s 2s', 'P', 'PT', 'P1DT']) {
      failure(() => fromPlain(text, t.duration), 'TYPE');
    }
  });

  it('must give a duration from 0 to 2^53', () => {
    for (const value of ['-1s', 'PT-1S', -1, 2 ** 53, Infinity]) {
      const { issues } = failure(
        () => fromPlain(value, t.duration),
        'VALIDATION',
        'expected a finite duration that is not negative',
      );
      expect(issues[0].rule).to.equal('duration');
    }
  });

  it('stand beside plain numbers in a schema', () => {
    expect(toJSONSchema(t.duration).anyOf).to.have.deep.members([
      { type: 'number', minimum: 0 },
      { type: 'string', pattern: patternOf(t.duration).source },
    ]);
  });

  it("are kept apart in Luxon's Duration, with their sign", () => {
    const amounts = (text) => fromPlain(text, Duration).toObject();
    expect(amounts('-2w 3ms')).to.eql({ weeks: -2, milliseconds: -3 });
    expect(amounts('P1e+21Y2M')).to.eql({ years: 1e21, months: 2 });
  });
});
