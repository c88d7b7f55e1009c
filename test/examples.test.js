import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect } from 'chai';
import { node, ROOT } from './support/index.js';

describe('examples/quickstart', () => {
  it('prints three layers and an override, with the password masked', () => {
    expect(JSON.parse(node([join(ROOT, 'examples/quickstart/main.js')]).stdout)).to.eql({
      name: 'shop',
      launched: '2020-01-31T00:00:00.000Z',
      budget: '123456789012345678901234567890',
      fee: '0.25 EUR',
      db: { host: 'replica.example.org', port: 6543, password: '[Masked]' },
    });
  });
});

describe('examples/service', () => {
  const main = join(ROOT, 'examples/service/main.js');

  it('serves on loopback from three layers and the environment', async () => {
    const child = spawn(process.execPath, [main], {
      env: {
        NODE_ENV: 'production',
        API_TOKEN: '007',
        APP_HTTP__PORT: '0',
        APP_EXPOSE_CONFIG: 'yes',
      },
    });
    try {
      const base = String(await once(child.stdout, 'data')).trim();
      expect(base).to.match(/^http:\/\/127\.0\.0\.1:\d+$/);
      const get = async (path, token = '007') =>
        (await fetch(base + path, { headers: { authorization: `Bearer ${token}` } })).json();
      expect([await get('/'), await get('/', '7')]).to.eql([
        'Hello from local greeter',
        'unauthorized',
      ]);
      expect(await get('/config')).to.deep.include({
        apiToken: '[Masked]',
        http: { host: '127.0.0.1', port: 0, idleTimeout: 'PT1M30S' },
      });
      expect((await get('/config/timeout')).origin.file).to.match(/production\.jsonex$/);
    } finally {
      child.kill();
    }
  });

  it('lists every problem and does not start', () => {
    const { status, stderr } = node([main], {
      env: { API_TOKEN: undefined, APP_HTTP__PORT: 'eighty' },
    });
    expect(status).to.equal(1);
    expect(stderr)
      .to.include('APP_HTTP__PORT: http.port: expected a number')
      .and.include('apiToken: a value is required');
  });
});
