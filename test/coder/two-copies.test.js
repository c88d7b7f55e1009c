import { createRequire } from 'node:module';
import { expect } from 'chai';
import { defineType, JSONCoder } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { failure, warningsOf } from '../support/index.js';

describe('a class that another copy of jsonex has declared', () => {
  const require = createRequire(import.meta.url);
  const other = require('../../dist/cjs/index.js');
  const declared = (pin) =>
    other.defineType(
      class Card {
        pin = '1234';
      },
      { fields: { pin } },
    );
  const MESSAGE = 'Card was declared with another copy of jsonex';

  for (const pin of [
    { secret: true },
    { encode: false },
    { decode: false },
    { ignore: true },
    { views: ['admin'] },
  ]) {
    it(`is refused if a field has ${JSON.stringify(pin)}`, () => {
      const Card = declared(pin);
      class Gold extends Card {}
      failure(() => JSONCoder.encode({ cards: [new Gold()] }), 'USAGE', MESSAGE);
      failure(() => JSONCoder.decode('pin: 1', Card), 'USAGE', MESSAGE);
      failure(() => loadConfig({ files: [], type: Card }), 'USAGE', MESSAGE);
    });
  }

  it('is refused if a decorator protects a field', () => {
    class Card {
      pin = '1234';
    }
    require('../../dist/cjs/decorators.js').field({ secret: true })(Card.prototype, 'pin');
    failure(() => JSONCoder.encode(new Card()), 'USAGE', MESSAGE);
  });

  it('gets one warning if its spec protects nothing', async () => {
    const Card = declared({ name: 'code' });
    const warnings = await warningsOf(() => {
      expect(JSONCoder.encode(new Card())).to.equal('{"pin":"1234"}');
      JSONCoder.encode(new Card(), { naming: 'snake_case' });
    });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include(MESSAGE);
  });

  it('follows the spec of each copy if both have declared it', () => {
    const Card = defineType(declared({ secret: true }), { fields: { pin: { name: 'code' } } });
    expect(JSONCoder.encode(new Card())).to.equal('{"code":"1234"}');
    expect(other.JSONCoder.encode(new Card())).to.equal('{"pin":"[Masked]"}');
  });
});
