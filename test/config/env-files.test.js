import { join } from 'node:path';
import { expect } from 'chai';
import { t } from 'jsonex';
import { z } from 'zod';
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

describe('a value that is still encrypted', () => {
  // Written by `dotenvx encrypt` 2.38.2.
  const DOTENVX =
    'encrypted:BFaVhZ79BcH6rri/+WgXP5AIOSl1QPfi3WkRNMbrI8d1ed2DZCzNiDT7zRfuWpTFDc2rxzDMLgJUbs8RvK93SNMiRCeBoSEUiG+0VXfjlqypNCaDHWwzsQq17X0g9RGmIfS4KBOQcw==';
  const SOPS = 'ENC[AES256_GCM,data:p673w==,iv:YY=,tag:UQ=,type:str]';
  const files = () => [join(folderWith({ '.env': `APP_PASSWORD=${DOTENVX}` }), '.env')];
  const pathsOf = ({ warnings }) =>
    warnings.map(({ message, path }) => {
      expect(message).to.include('still encrypted').and.not.include(DOTENVX.slice(10, 20));
      return path.join('.');
    });

  it('gets a warning that does not quote it, from any source', () => {
    const env = { prefix: 'APP_', files: files(), source: {} };
    for (const options of [
      {},
      { type: t.object({ password: t.secret(String) }) },
      { schema: z.object({ password: z.string() }) },
    ]) {
      expect(pathsOf(load([], { ...options, env }))).to.eql(['password']);
    }
    const text = `url: "pg://u:\${PW}@h", keys: ["${SOPS}"], note: "encrypted: no"`;
    expect(pathsOf(load([text], { variables: { PW: DOTENVX } }))).to.eql(['url', 'keys.0']);
  });

  it('gets none if it is overridden, unused or transformed', () => {
    const env = { prefix: 'APP_', files: files(), source: {} };
    const schema = z.object({ password: z.string().transform(() => 'plain') });
    expect(load([], { env: { ...env, source: { APP_PASSWORD: 'plain' } } }).warnings).to.eql([]);
    expect(load([], { env: { ...env, prefix: 'X_' } }).warnings).to.eql([]);
    expect(load([], { env, schema }).warnings).to.eql([]);
  });
});
