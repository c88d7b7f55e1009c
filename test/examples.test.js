import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'chai';
import { compileProject } from './support/compiler.js';
import { folderWith, node, ROOT } from './support/index.js';
import { has } from './support/system.js';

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

describe('examples/orders', () => {
  it('compiles under strict, lists every problem of a bad body, and logs with masks', async () => {
    expect(compileProject(join(ROOT, 'examples/orders'))).to.equal('');
    const child = spawn(process.execPath, [join(ROOT, 'examples/orders/dist/main.js')], {
      env: { PORT: '0' },
    });
    try {
      const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
      const base = (await lines.next()).value;
      const post = async (body) => {
        const response = await fetch(`${base}/?token=S1`, {
          method: 'POST',
          headers: { authorization: 'S2' },
          body: JSON.stringify(body),
        });
        return [response.status, await response.json(), (await lines.next()).value];
      };
      const pay = { kind: 'card', number: '4111111111111234' };
      const [status, order, log] = await post({
        id: 9,
        email: 'S3@example.org',
        password: 'S4',
        lines: [{ sku: 'a' }],
        pay,
      });
      expect([status, order]).to.eql([
        201,
        { id: 1, email: 'S3@example.org', note: null, lines: [{ sku: 'a', count: 1 }], pay },
      ]);
      expect(log)
        .to.include('…1234')
        .and.not.match(/S\d|(?<!:\d?)4111/);
      const [bad, { problems }] = await post({
        admin: true,
        email: { $ne: null },
        lines: [null, { sku: '', count: 0 }],
        pay: { kind: 'bank' },
      });
      expect([bad, problems.map(({ path }) => path.join('.'))]).to.eql([
        400,
        ['admin', 'email', 'lines.0', 'lines.1.count', 'lines.1.sku', 'pay.iban', 'password'],
      ]);
      expect((await post(null))[0]).to.equal(400);
    } finally {
      child.kill();
    }
  });
});

describe('examples/settings', () => {
  function toolIn(home) {
    const env = { XDG_CONFIG_HOME: home, APPDATA: home, HOME: home };
    return (line, more) =>
      node([join(ROOT, 'examples/settings/main.js'), ...line.split(' ')], {
        env: { ...env, ...more },
      });
  }

  it("makes its file in the user's config folder, and masks the token", () => {
    const home = folderWith();
    const [notes, file] = [toolIn(home), join(home, 'notes/settings.jsonex')];
    expect(notes('config get editor.tabSize').stdout).to.equal('2\n');
    expect(notes('config set token 007').status).to.equal(0);
    expect(readFileSync(file, 'utf8')).to.equal('token: "007"\n');
    if (has('POSIX permissions')) expect(statSync(file).mode & 0o777).to.equal(0o600);
    expect(notes('config get').stdout).to.include('[Masked]').and.not.include('007');
  });

  it('lists its settings under --help, and takes their flags', () => {
    const notes = toolIn(folderWith({ 'notes/settings.jsonex': 'token: hunter2' }));
    const { stdout } = notes('--help');
    expect(stdout).to.include('config set').and.include('The colours').and.not.include('hunter2');
    expect(stdout).to.include('--editor.tab-size').and.include('NOTES_THEME');
    expect(notes('config get theme --theme dark').stdout).to.equal('dark\n');
  });

  it('keeps comments, refuses mistakes, and says when a variable wins', () => {
    const home = folderWith({ 'notes/settings.jsonex': 'editor { tabSize: 8 } # wide\n' });
    const notes = toolIn(home);
    expect(notes('config set editor.tabSize 4', { NOTES_EDITOR__TAB_SIZE: '3' }).stderr).to.include(
      'saved, but the variable NOTES_EDITOR__TAB_SIZE overrides it',
    );
    expect(notes('config set them dark').stderr).to.include('did you mean "theme"?');
    expect([notes('config set theme pink').status, notes('config set').status]).to.eql([1, 2]);
    expect(readFileSync(join(home, 'notes/settings.jsonex'), 'utf8')).to.equal(
      'editor { tabSize: 4 } # wide\n',
    );
  });
});
