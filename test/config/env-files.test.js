import { join } from 'node:path';
import { expect } from 'chai';
import { folderWith } from '../support/index.js';
import { load } from './support.js';

describe('a missing .env file', () => {
  it('is an error that mentions optional', () => {
    const path = join(folderWith({}), '.env');
    expect(() => load([], { env: { files: [path] } }))
      .to.throw(/no such file or directory; .* \{ path, optional: true \}$/)
      .that.includes({ code: 'FILE', file: path })
      .and.has.nested.property('cause.code', 'ENOENT');
    expect(load([], { env: { files: [{ path, optional: true }] } }).value).to.eql({});
  });
});
