import { expect } from 'chai';
import { z } from 'zod';
import { t } from 'jsonex';
import { failure, node, projectWith } from '../support/index.js';
import { load } from './support.js';

class Db {
  maxPool = 1;
  password = '';
}
class App {
  verbose = false;
  noCache = false;
  zip = '';
  offset = 0;
  tags = ['a'];
  db = new Db();
}
const withFlags = (line, options) => load([], { type: App, argv: line.split(' '), ...options });
const reasons = ({ warnings }) => warnings.map(({ message }) => message);

describe('flags', () => {
  it('are typed like variables, rank between them and overrides, and show in explain', () => {
    const config = withFlags(
      'serve --db.max-pool 4 --verbose file --zip=007 --offset -5 -x --tags b --tags c,d --no-cache -- --zip 1',
      {
        variables: { APP_DB__MAX_POOL: '2' },
        overrides: { offset: 9 },
      },
    );
    expect(JSON.parse(JSON.stringify(config.value))).to.eql({
      verbose: true,
      noCache: true,
      zip: '007',
      offset: 9,
      tags: ['b', 'c', 'd'],
      db: { maxPool: 4, password: '' },
    });
    expect(config.explain('db.maxPool')).to.eql({
      value: 4,
      origin: { flag: '--db.max-pool' },
      overridden: [
        { value: 2, origin: { env: 'APP_DB__MAX_POOL' } },
        { value: 1, origin: { default: true } },
      ],
    });
    expect(config.explain('offset').overridden[0].value).to.equal(-5);
  });

  it('turn a boolean off, whatever says that it is one', () => {
    const sources = [
      { type: App },
      { schema: z.object({ verbose: z.boolean() }) },
      { type: t.object({ verbose: t.literal(false) }) },
      {},
    ];
    for (const options of sources) {
      for (const argv of [['--no-verbose', 'file'], ['--verbose', 'false'], ['--verbose=false']]) {
        expect(load(['verbose: true'], { argv, ...options }).value.verbose).to.equal(false);
      }
    }
    expect(load([], { argv: ['--log-level', 'info', '--dry-run', '--text', '${a}'] }).value).to.eql(
      { logLevel: 'info', dryRun: true, text: '${a}' },
    );
    expect(load([], { type: t.record(Number), argv: ['--free-tier', '1'] }).value).to.eql({
      'free-tier': 1,
    });
  });

  it('get a suggestion for a typo', () => {
    expect(reasons(withFlags('--db.max-pol 4 --verbos --db-password x'))).to.have.members([
      '--db.max-pol: db.maxPol: unknown property; did you mean --db.max-pool?',
      '--verbos: verbos: unknown property; did you mean --verbose?',
      '--db-password: dbPassword: unknown property; did you mean --db.password?',
    ]);
    expect(reasons(load(['port: 1'], { argv: ['--prot', '2'] }))).to.have.length(1);
  });

  it('are named by their errors, which quote no secret', () => {
    expect(
      failure(() => withFlags('--offset x'), 'TYPE', /^--offset: offset: expected a number/).flag,
    ).to.equal('--offset');
    for (const line of ['--offset --verbose', '--no-zip', '--zip']) {
      failure(() => withFlags(line), 'TYPE', 'needs a value');
    }
    expect(String(withFlags('--db.password hunter2'))).not.to.include('hunter2');
  });

  it('are those of the process with argv: true', () => {
    const cwd = projectWith({
      'main.js':
        "import { loadConfig } from 'jsonex/config'; console.log(loadConfig({ argv: true }).value, loadConfig({}).value);",
    });
    expect(node(['main.js', '--port', '80'], { cwd }).stdout).to.equal('{ port: 80 } {}\n');
  });
});

describe('a flag', () => {
  const type = t.partial(
    t.object({
      debug: Boolean,
      password: String,
      hosts: t.array(String),
      h: t.record(String),
      db: t.object({ ssl: Boolean }),
    }),
  );
  const flagged = (argv, texts = []) => load(texts, { type, argv });

  it('for a boolean reads any word for one', () => {
    for (const word of ['False', 'no', 'off', '0']) {
      expect(flagged(['--debug', word]).value).to.eql({ debug: false });
    }
    expect(flagged(['--debug', 'file.txt']).value).to.eql({ debug: true });
  });

  it('for a list is read by itself each time', () => {
    expect(
      flagged(['--hosts=["x","y"]', '--hosts=z', '--hosts', 'a,b'], ['hosts: [old]']).value.hosts,
    ).to.eql(['x', 'y', 'z', 'a', 'b']);
  });

  it('keeps apart the keys of a record that differ only in style', () => {
    for (const texts of [[], ['h { web-1: old }']]) {
      expect(flagged(['--h.web1=b', '--h.web-1=a'], texts).value.h).to.eql({
        'web-1': 'a',
        web1: 'b',
      });
    }
  });

  it('may negate its last key', () => {
    const { value, warnings } = flagged(['--db.no-ssl']);
    expect([value, warnings]).to.eql([{ db: { ssl: false } }, []]);
  });

  it('is not echoed if it has its value behind a space', () => {
    for (const config of [
      flagged(['--password hunter2']),
      flagged(['--h.password hunter2']),
      load([], { argv: ['--password hunter2=x'] }),
    ]) {
      expect(config.value).to.eql({});
      expect(config.warnings.map(({ message }) => message).join())
        .to.include('password=…')
        .and.not.include('hunter2');
    }
  });
});
