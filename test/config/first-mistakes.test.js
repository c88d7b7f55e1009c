import { expect } from 'chai';
import { defineType } from 'jsonex';
import { loadConfig, loadConfigAsync } from 'jsonex/config';
import { z } from 'zod';
import { failure } from '../support/index.js';

describe('a first guess at the API', () => {
  for (const [mistake, options, cure] of [
    ['a schema as type', { type: z.object({}) }, 'as schema'],
    ['strict beside the files', { strict: true }, 'option: { strict'],
  ]) {
    it(`is told what to write in place of ${mistake}`, async () => {
      const { message } = failure(() => loadConfig({ files: [], ...options }), 'USAGE', cure);
      const later = await loadConfigAsync({ files: [], ...options }).catch((error) => error);
      expect(later.message).to.equal(message);
    });
  }

  it('is told the field whose type is a list, and to use t.array', () => {
    const declare = () => defineType(class {}, { fields: { tags: [String] } });
    failure(declare, 'USAGE', /the field tags .* use t\.array/);
  });
});
