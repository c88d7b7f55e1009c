import { type } from 'arktype';
import { expect } from 'chai';
import { loadConfig } from '../../dist/config.js';
import { failure } from '../support/index.js';

const M = '[Masked]';
const load = (schema, source) => loadConfig({ files: [], schema, env: { prefix: 'APP_', source } });

describe('a config with arktype', () => {
  const Login = type({ user: 'string', password: 'string', port: 'number = 5432' });
  const encode = ({ user, password, port }) => ({ user, port, tls: true, header: btoa(password) });
  const source = { APP_USER: 'ann', APP_PASSWORD: 'hunter2' };

  it('masks what a pipe makes of a secret, at any depth', () => {
    const shown = { user: 'ann', port: 5432, tls: true, header: M };
    const config = load(Login.pipe(encode), source);
    expect(config.toJSON()).to.eql(shown);
    expect(config.explain('header')).to.deep.include({ value: M, origin: { unknown: true } });
    const nested = load(type({ db: Login.pipe(encode) }), {
      APP_DB__USER: 'ann',
      APP_DB__PASSWORD: 'hunter2',
    });
    expect(nested.toJSON()).to.eql({ db: shown });
  });

  it('shows inputs, defaults and numbers that are parsed from text', () => {
    const config = load(Login.and({ pool: 'string.numeric.parse' }), { ...source, APP_POOL: '5' });
    expect(config.toJSON()).to.eql({ user: 'ann', password: M, port: 5432, pool: 5 });
    expect(config.explain('port').origin).to.eql({ default: true });
  });

  it('shows what a pipe makes if the config has no secret', () => {
    const schema = type({ user: 'string.upper' });
    expect(load(schema, { APP_USER: 'ann' }).toJSON()).to.eql({ user: 'ANN' });
  });

  it('quotes in no error what a pipe has made of a secret', () => {
    const schema = Login.pipe(encode, type({ header: "'other'" }));
    expect(failure(() => load(schema, source)).message).not.to.include(btoa('hunter2'));
  });
});
