import { expect } from 'chai';
import { parse } from 'jsonex';
import { fine, inFolder } from '../cli/support.js';
import { failure } from '../support/index.js';

// Strict JSON is left to `JSON.parse`, so only a trailing comma makes sure that the grammar reads the value.
function valueOf(text, options) {
  const [value] = parse(`[${text},]`, options);
  expect(parse(`[${text}]`, options), text).to.eql([value]);
  return value;
}

describe('a bare value', () => {
  it('is the number that JavaScript reads from it', () => {
    const texts = [
      ...['0', '-0', '9', '-12', '+12', '0.5', '-0.25', '10.5', '5.', '+5.', '.25', '-.25'],
      ...['1e10', '1.25E-10', '10e+2', '+0.25', '0xfF', '0XA', '0b101', '0o17'],
      ...['999999999999999', '0.1234567890123', '9.999999999999999', '1.7976931348623157'],
      ...['0.30000000000000004', '123456789012345.6', 'Infinity', '-Infinity', 'NaN'],
    ];
    for (const text of texts) expect(valueOf(text), text).to.eql(Number(text));
    expect(['-0x10', '+0b11', '-0o10'].map((text) => valueOf(text))).to.eql([-16, 3, -8]);
  });

  it('is a boolean or null, if it is that word', () => {
    expect(['true', 'false', 'null'].map((text) => valueOf(text))).to.eql([true, false, null]);
  });

  it('is text if it only resembles a number, a boolean or null', () => {
    const texts = [
      ...['-', '+', '.', '-.', '007', '-01', '00.5', '1.2.3', '1..', '1-2', '1e', '1e+', '1x'],
      ...['0x', '0xg', '0b2', '0o8', '1_000', '--1', 'Infinit', 'NaNs', 'infinity', 'I1'],
      ...['truer', 'tree', 'falser', 'fable', 'nullable', 'nuls', 'True'],
    ];
    for (const text of texts) expect(valueOf(text), text).to.equal(text);
  });

  it('is a bigint beyond 2^53, in any base and with either sign', () => {
    const big = 2n ** 53n + 1n;
    expect(valueOf('9007199254740991')).to.equal(Number.MAX_SAFE_INTEGER);
    for (const digits of [`${big}`, `0x${big.toString(16)}`, `0b${big.toString(2)}`]) {
      expect(['', '+', '-'].map((sign) => valueOf(sign + digits))).to.eql([big, big, -big]);
    }
    expect(valueOf(`+${big}`, { bigIntegers: 'string' })).to.equal(`+${big}`);
    expect(valueOf(`${big}`, { bigIntegers: 'number' })).to.equal(2 ** 53);
  });

  it('counts only its digits for maxIntegerDigits, and only if it is an integer', () => {
    const options = { maxIntegerDigits: 3 };
    const read = (text) => valueOf(text, options);
    expect(['123', '-123', '+123', '-0xfff', '0B111', '1234.5'].map(read)).to.eql([
      123, -123, 123, -4095, 7, 1234.5,
    ]);
    for (const text of ['1234', '-1234', '0x1234', '0x10b1']) {
      failure(() => read(text), 'LIMIT', /^1:2: this integer is too long.*maxIntegerDigits/);
    }
  });
});

describe('a parsed number that is printed as strict JSON', () => {
  const printed = (text, flags = ['--indent', '0']) =>
    inFolder({ 'a.jsonex': text }).run(['json', 'a.jsonex', ...flags]);

  it('keeps the digits that a double would lose, in the spelling of JSON', async () => {
    const cases = {
      '0.10000000000000000001': '0.10000000000000000001',
      '+12.00000000000000000001': '12.00000000000000000001',
      '-.10000000000000000001': '-0.10000000000000000001',
      '100000000000000000001.': '100000000000000000001',
      '1.00000000000000000001E+10': '1.00000000000000000001E+10',
      '1e400': '1e400',
      '1e-400': '1e-400',
    };
    expect(await printed(`[${Object.keys(cases)}]`)).to.eql(fine(`[${Object.values(cases)}]\n`));
  });

  it('is written as JavaScript writes it, if no digit is lost', async () => {
    expect(await printed('[1.10, 120.0, 0.01020, 1.5e3, 1e21, 0.0, 0x10, "1.10", true]')).to.eql(
      fine('[1.1,120,0.0102,1500,1e+21,0,16,"1.10",true]\n'),
    );
  });

  it('is not printed with an indentation of more than 16', async () => {
    const { stdout, stderr } = await printed('[1]', ['--indent', '17']);
    expect(stdout).to.equal('');
    expect(stderr).to.match(/write option .*a whole number from 0 to 16/);
  });

  it('is refused with its place, if it is not finite', async () => {
    for (const text of ['NaN', '-Infinity']) {
      const { status, stdout, stderr } = await printed(`a: ${text}`, []);
      expect([status, stdout]).to.eql([1, '']);
      expect(stderr).to.include(
        `1:4: error: a: strict JSON cannot hold ${text}; use a string or null`,
      );
    }
  });
});
