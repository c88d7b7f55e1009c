import { expect } from 'chai';
import { projectWith } from '../support/index.js';
import { inTurn, jsonex } from './support.js';

describe('jsonex config --check', () => {
  it('checks every profile against a class, a descriptor or a schema', async () => {
    const cwd = projectWith(
      {
        'app.js':
          "import { t } from 'jsonex'; import { z } from 'zod'; export class App { port = 0 }; export const shape = t.object({ port: Number }); export default z.object({ port: z.number() });",
        'config/default.json': 'port: 1',
        'config/production.json': 'port: x',
        'config/staging.json': 'prot: 2',
      },
      ['zod'],
    );
    const run = (...args) => jsonex(['config', '--dir', 'config', '--check', ...args], { cwd });
    for (const type of ['./app.js#App', 'app.js#shape', './app.js']) {
      const { status, stdout, stderr } = await run('--type', type);
      expect([status, stdout]).to.eql([1, 'default: ok\nproduction: failed\nstaging: ok\n']);
      expect(stderr)
        .to.include('production.json:1:7: error: port')
        .and.include('staging.json:1:1: warning: prot');
    }
    expect(
      await inTurn(
        [[], ['--strict']],
        async (more) => (await run('--type', 'app.js#App', '--profile', 'staging', ...more)).status,
      ),
    ).to.eql([0, 1]);
    expect((await run('--type', 'app.js#Ap')).stderr).to.include('did you mean "App"');
    expect((await run('--type', 'none.js')).stderr).to.include('cannot import');
  });
});

describe('jsonex config --check of a class without exact', () => {
  it('warns of a key that is no field, and of a field of unknown type', async () => {
    const cwd = projectWith({
      'config/default.jsonex': 'name: a',
      'app.js': `import { defineType } from 'jsonex';
        class Tls { ca; }
        export class App { name = ''; hash = ''; tls = new Tls(); }
        defineType(App, { fields: { password: { secret: true } } });`,
    });
    const { status, stderr } = await jsonex(
      ['config', '--dir', 'config', '--type', './app.js#App', '--check'],
      { cwd },
    );
    expect(stderr).to.include('"password", which is no field').and.include('Tls.ca is not known');
    expect(status).to.equal(0);
  });
});
