import { expect } from 'chai';
import { projectWith } from '../support/index.js';
import { jsonex } from './support.js';

const APP = `
  import { z } from 'zod';
  class App { pool = 1; host = ''; url = ''; password = ''; port = 0; cert = ''; note = ''; }
  const resolvers = { vault() { console.error('called'); return 'hunter2'; } };
  export const options = { type: App, dir: 'config', env: { prefix: 'APP_', files: ['.env'] }, resolvers };
  export const old = z.object({ size: z.number().default(1).meta({ deprecated: true, deprecationMessage: 'use pool' }) });`;

describe('jsonex env with files', () => {
  let cwd;
  before(() => {
    const files = {
      'app.js': APP,
      'config/default.jsonex':
        'pool: 5, host: db, url: "pg://u:${U:-hunter2}@${host}", password: ${DB_PW}, port: ${PORT:-80}',
      'config/production.jsonex':
        'pool: 20, url: ${vault:${STAGE}/url}, cert: ${file:cert.pem}, note: ${env:APP_HOST}',
      'config/cert.pem': 'hunter2',
      'untyped/a.jsonex': 'PORT: ${PORT}, password: "ab${hunter2}", db: ${DB}, x: ${A:-${B}}',
      'untyped/local.jsonex': 'db { pool: 1 }',
      'broken/default.jsonex': 'password: "hunter2',
    };
    cwd = projectWith(files, ['zod']);
  });
  const env = { DB_PW: 'hunter2', PORT: '1', APP_POOL: '2', NODE_ENV: 'production' };
  const run = async (line) => {
    const { stdout, stderr } = await jsonex(['env', ...line.split(' ')], { cwd, env });
    expect(stdout + stderr).not.to.match(/hunter2|called/);
    return stdout + stderr;
  };
  const entries = (text) => text.match(/^(# )?[A-Z_]+=.*/gm).join(' ');

  it('shows the defaults of the base files, and what each profile needs', async () => {
    const text = await run('--options app.js#options');
    expect(entries(text)).to.equal(
      '# APP_POOL=5 # APP_HOST=db # APP_URL= # APP_PASSWORD= # APP_PORT=80 # APP_CERT= # APP_NOTE= ' +
        '# U= DB_PW= # PORT=80 # STAGE=',
    );
    expect(text)
      .to.include('# Used in url.\n# a string, secret\n# U=')
      .and.include('# Used in password.\n# a string, required, secret\nDB_PW=')
      .and.include('# Used in note.\n# a string, required for production\n# APP_HOST=db')
      .and.include('# a string, required for production\n# STAGE=');
  });

  it('lists one profile alone', async () => {
    expect(entries(await run('--options app.js#options --profile production')))
      .to.match(/^# APP_POOL=20 .* STAGE= DB_PW= # PORT=80$/)
      .and.not.include(' U=');
    expect(await run('--options app.js#options --profile prod')).to.include(
      'no file for the profile',
    );
    expect(await run('--type app.js#old --profile a')).to.include('a profile needs a dir');
  });

  it('lists the placeholders of a folder without a type', async () => {
    expect(entries(await run('--dir untyped --profile a'))).to.equal('PORT= # DB= # A= B=');
    expect(await run('--dir config --markdown')).to.include(
      '| `DB_PW` | any value | required, secret | Used in password. |',
    );
  });

  it('marks a deprecated setting, and does not set it', async () => {
    expect(await run('--type app.js#old --env-prefix APP_')).to.equal(
      '# Deprecated: use pool\n# a number\n# APP_SIZE=1\n',
    );
  });

  it('quotes no line of a broken file', async () => {
    expect(await run('--dir broken')).to.include('default.jsonex:1');
  });
});
