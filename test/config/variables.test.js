import { join } from 'node:path';
import dotenv from 'dotenv';
import { expect } from 'chai';
import { JSONCoderOption, t } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import * as v from 'valibot';
import { z } from 'zod';
import * as mini from 'zod/mini';
import { z as z3 } from 'zod/v3';
import { failure, folderWith } from '../support/index.js';
import { load, local } from './support.js';

const unprefixed = (source, options) => load([], { env: { prefix: '', source }, ...options });
const messages = ({ warnings }) => local(warnings.map(({ message }) => message));

describe('a schema', () => {
  it('that converts for itself gets the text', () => {
    const isTrue = (text) => text === 'true';
    const split = (text) => text.split(',');
    const schemas = [
      ...[z, z3].map((lib) =>
        lib.object({
          tls: lib.preprocess(isTrue, lib.boolean()),
          hosts: lib.preprocess(split, lib.array(lib.string())),
        }),
      ),
      ...[z, z3].map((lib) =>
        lib.object({ tls: lib.unknown().transform(isTrue), hosts: lib.string().transform(split) }),
      ),
      mini.object({
        tls: mini.pipe(mini.transform(isTrue), mini.boolean()),
        hosts: mini.pipe(mini.transform(split), mini.any()),
      }),
      v.object({
        tls: v.pipe(v.unknown(), v.transform(isTrue)),
        hosts: v.pipe(v.string(), v.transform(split)),
      }),
      z.preprocess(
        ({ tls, hosts }) => ({ tls: isTrue(tls), hosts: split(hosts) }),
        z.object({ tls: z.boolean(), hosts: z.array(z.string()) }),
      ),
    ];
    for (const schema of schemas) {
      expect(unprefixed({ TLS: 'true', HOSTS: 'a,1' }, { schema }).value).to.eql({
        tls: true,
        hosts: ['a', '1'],
      });
    }
  });

  it('whose converter leaves the text alone still gets its type', () => {
    const tidy = (inner) => z.preprocess((text) => text || undefined, inner);
    const schema = z.object({
      port: tidy(z.number()),
      ids: tidy(z.array(z.number())),
      on: tidy(z.coerce.boolean()),
    });
    expect(unprefixed({ PORT: '80', IDS: '1,2', ON: 'false' }, { schema }).value).to.eql({
      port: 80,
      ids: [1, 2],
      on: false,
    });
  });

  it('of any library sees its variables without a prefix, and no others', () => {
    const tree = (lib) =>
      lib.lazy(() => lib.object({ size: lib.number(), next: lib.optional(tree(lib)) }));
    const fields = (lib) => ({
      baseURL: lib.string(),
      zips: lib.array(lib.string()),
      either: lib.union([lib.literal('auto'), lib.number()]),
      none: lib.nullable(lib.number()),
      pair: lib.tuple([lib.string(), lib.boolean()]),
      limits: lib.record(lib.string(), lib.number()),
      tree: tree(lib),
    });
    const schemas = [
      v.strictObject({
        ...fields(v),
        port: v.optional(v.number(), 3000),
        level: v.picklist(['1', '2']),
      }),
      z3
        .object({
          ...fields(z3),
          port: z3.number().default(3000),
          level: z3.enum(['1', '2']).brand(),
        })
        .refine(Boolean),
      mini.looseObject({
        ...fields(mini),
        port: mini._default(mini.number(), 3000),
        level: mini.enum(['1', '2']),
      }),
    ];
    const source = {
      PORT: '8080',
      BASE_URL: '10',
      ZIPS: '007,1.10',
      EITHER: '01',
      NONE: 'null',
      PAIR: '1,on',
      LIMITS__CPU: '+2',
      TREE__SIZE: '1',
      TREE__NEXT__SIZE: '02',
      LEVEL: '1',
      HOME: '/a',
    };
    for (const schema of schemas) {
      const { value, warnings } = unprefixed(source, { schema });
      expect([value, warnings]).to.eql([
        {
          port: 8080,
          baseURL: '10',
          zips: ['007', '1.10'],
          either: 1,
          none: null,
          pair: ['1', true],
          limits: { cpu: 2 },
          tree: { size: 1, next: { size: 2 } },
          level: '1',
        },
        [],
      ]);
    }
    const unknown = { '~standard': { validate: (value) => ({ value }) } };
    expect(messages(unprefixed(source, { schema: unknown }))[0]).to.include(
      'does not tell its keys',
    );
  });

  it('may rename keys in a transform, and a typo is still found', () => {
    const rename = ({ db }) => ({ url: db.host });
    for (const schema of [
      z.object({ db: z.object({ host: z.string() }) }).transform(rename),
      v.pipe(v.object({ db: v.object({ host: v.string() }) }), v.transform(rename)),
    ]) {
      expect(messages(load(['db { host: a, hots: b }'], { schema }))).to.eql([
        '0:1:15: db.hots: unknown property; did you mean "host"?',
      ]);
    }
  });
});

describe("a variable's name", () => {
  it('is meant if it has two underscores', () => {
    const config = unprefixed({
      mail__transport: 'x',
      __CF_TEXT: '1',
      npm_config__auth: '1',
      PATH: '/',
    });
    expect([config.value, messages(config)]).to.eql([
      {},
      [
        'mail__transport: this is ignored, since the config has no key "mail"; add it to a file or to the type',
      ],
    ]);
  });

  it('must be set off from the prefix, unless it is a known key', () => {
    const env = { prefix: 'APP', source: { APPLE_ID: 'x', APP_NAME: 'a', APPPORT: '2' } };
    expect(load(['port: 1'], { env }).value).to.eql({ port: 2, name: 'a' });
  });

  it('gets a suggestion if it nests with one underscore', () => {
    for (const type of [undefined, t.object({ db: t.object({ maxPool: Number }) })]) {
      expect(
        messages(load(['db { maxPool: 1 }'], { type, variables: { APP_DB_MAX_POOL: '2' } })),
      ).to.eql([
        'APP_DB_MAX_POOL: dbMaxPool: unknown property; did you mean APP_DB__MAX_POOL? Two underscores nest',
      ]);
    }
  });

  it('is given for a missing value, and ignoreEmpty for an empty one', () => {
    class Db {}
    const option = new JSONCoderOption().addType(Db, {
      fields: { host: { required: true, env: ['PGHOST', 'HOST'] }, maxPool: { required: true } },
    });
    const { issues } = failure(
      () => load(['db {}'], { type: t.object({ db: Db }), option, argv: [] }),
      'REQUIRED',
    );
    expect(issues.map(({ message }) => local(message))).to.eql([
      '0:1:4: db.host: a value is required; set PGHOST or --db.host',
      '0:1:4: db.maxPool: a value is required; set APP_DB__MAX_POOL or --db.max-pool',
    ]);
    const schema = z.object({ port: z.number() });
    failure(() => load([], { schema }), 'VALIDATION', 'set APP_PORT');
    failure(
      () => load(['port: ${PORT}'], { schema, variables: { PORT: '' } }),
      'VALIDATION',
      'PORT is empty, and env.ignoreEmpty',
    );
    failure(() => load(['port: 1'], { variables: { APP_PORT: '' } }), 'TYPE', 'ignoreEmpty');
  });

  it('may have fallbacks, except for a list', () => {
    const map = { host: ['PGHOST', 'HOST', 'LAST'], list: ['A', 'B'] };
    expect(
      load(['list: []'], { env: { map, source: { HOST: 'x', LAST: 'y', A: 'a', B: 'b' } } }).value,
    ).to.eql({ host: 'x', list: ['a', 'b'] });
  });
});

describe('variables over a list of strings', () => {
  it('stay text', () => {
    const listOf = (text, APP_LIST) => load([text], { variables: { APP_LIST } }).value.list;
    expect([
      listOf('list: [a]', '1.10,1e3'),
      listOf('list: [a]', '{$append: [007]}'),
      listOf('list: [1]', '1.10'),
    ]).to.eql([['1.10', '1e3'], ['a', '007'], [1.1]]);
  });
});

describe('a .env file', () => {
  function read(text, env) {
    const files = [text].flat().map((each) => join(folderWith({ '.env': each }), '.env'));
    return loadConfig({
      env: { prefix: 'APP_', files, source: {}, ...env },
      type: t.record(String),
      onWarning() {},
    });
  }

  it('gives what dotenv gives', () => {
    for (const line of [
      'APP_A="Shop" <a@example.org>',
      'APP_A="ab\\"cd"',
      "APP_A='open",
      'export  APP_A=1',
      '\tAPP_A\t=\tx y\t',
      'APP_A: 1',
      'APP_A="a\nb" # note',
      'APP_A=a # note',
    ]) {
      const { value, warnings } = read(`${line}\nAPP_Z=1`);
      expect([value, warnings], line).to.eql([{ a: dotenv.parse(line).APP_A, z: '1' }, []]);
    }
  });

  it('has warnings for what is cut, or left as text', () => {
    const config = read(
      'APP_A=ab#cd\nAPP_B=${X}\nAPP_C=\'${X}\'\nAPP D=1\nAPP_E="a#b"\nAPP_F=#fff',
    );
    expect(messages(config).map((each) => each.split(';')[0])).to.eql([
      '.env:1:1: the value of APP_A ends at its #',
      '.env:2:1: the ${…} in APP_B is left as text',
      '.env:4:1: this line is no NAME=value, and is ignored',
      '.env:6:1: the value of APP_F ends at its #',
    ]);
  });

  it('has its placeholders expanded under expand', () => {
    const files = [
      'APP_P=a',
      "APP_A=${HOST}:${PORT:-${APP_P}}\nAPP_B='${HOST}'\nAPP_C=\\${HOST}\nAPP_P=${APP_P}b\nAPP_U=x${TOKEN}\nUNUSED=${NONE}",
    ];
    const config = read(files, { expand: true, source: { HOST: '${real}', TOKEN: 'hunter2' } });
    expect([config.value, config.warnings]).to.eql([
      { a: '${real}:ab', b: '${HOST}', c: '${HOST}', p: 'ab', u: 'xhunter2' },
      [],
    ]);
    expect(config.toJSON().u).to.equal('[Masked]');
    failure(() => read('APP_A=${NONE}', { expand: true }), 'PLACEHOLDER', 'APP_A: NONE is not set');
    failure(
      () => read('APP_A=${B}\nB=${APP_A}', { expand: true }),
      'PLACEHOLDER',
      'made from itself',
    );
    const doubling = Array.from({ length: 30 }, (_, i) => `V${i + 1}=\${V${i}}\${V${i}}`);
    failure(
      () => read(['V0=x', ...doubling, 'APP_A=${V30}'].join('\n'), { expand: true }),
      'LIMIT',
      'maxExpansion',
    );
  });
});
