import { expect } from 'chai';
import { parse } from 'jsonex';
import { z } from 'zod';
import { setUp } from './saving-support.js';

describe('saving the text of a value', () => {
  const schema = z.object({ port: z.coerce.number().default(80), on: z.boolean().optional() });

  it('keeps a placeholder, and copies no variable or default', () => {
    const text = 'port: ${PORT:-80}\n';
    for (const more of [{ schema }, {}]) {
      expect(setUp(text, { ...more, variables: { PORT: '81' } }).save({ port: '81' })).to.equal(
        text,
      );
    }
    const variables = { APP_PORT: '81', APP_ON: 'true' };
    expect(setUp('', { schema, variables }).save({ port: '81', on: 'true' })).to.equal('');
    expect(setUp('', { schema }).save({ port: '80' })).to.equal('');
    expect(setUp('', { schema, base: 'port: 81' }).save({ port: '81' })).to.equal('');
  });

  it('saves another text, and a text in the place of an untyped number', () => {
    expect(parse(setUp('port: 81', { schema }).save({ port: '82' }))).to.eql({ port: '82' });
    expect(parse(setUp('port: 81').save({ port: '81' }))).to.eql({ port: '81' });
  });
});
