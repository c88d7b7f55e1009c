import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parse } from 'jsonex';
import { native } from '../support/system.js';
import { lines, moduleOf, project } from './fix-support.js';

describe('jsonex config --fix', () => {
  const MOVED = `moved: { 'db.pool': 'database.maxPool', verbose: 'debug' }`;

  const CASES = {
    'in place.jsonex': [
      lines('a: 1', '// Loud.', "'verbose'  : true # yes", 'b: 2'),
      lines('a: 1', '// Loud.', "'debug'  : true # yes", 'b: 2'),
    ],
    'comments.jsonex': [
      lines(
        'db {',
        '    x: 1',
        '',
        '    // Why.',
        '    /* More. */',
        '    pool: 0x10 // Few.',
        '',
        '    y: 2',
        '}',
        'database {',
        '    host: h',
        '}',
      ),
      lines(
        'db {',
        '    x: 1',
        '',
        '    y: 2',
        '}',
        'database {',
        '    host: h',
        '    // Why.',
        '    /* More. */',
        '    maxPool: 0x10 // Few.',
        '}',
      ),
    ],
    'emptied.jsonex': [
      lines(
        '// Header.',
        '',
        '// The database.',
        'db {',
        '  pool: 5',
        '  // Later.',
        '}',
        '',
        'a: 1',
      ),
      lines(
        '// Header.',
        '',
        'a: 1',
        '// The database.',
        '// Later.',
        'database: {',
        '  maxPool: 5',
        '}',
      ),
    ],
    'only.jsonex': [lines('db { pool: 5 }'), lines('database: {', '  maxPool: 5', '}')],
    'one line.jsonex': [
      lines('database { host:  h }', 'db {', '  pool: 5 # Few.', '}'),
      lines('database {', '  host:  h,', '  maxPool: 5 # Few.', '}'),
    ],
    'group.jsonex': [
      lines('db {', '  pool {', '    // Inner.', '    text: `a', '    b`', '  }', '  x:  1', '}'),
      lines(
        'db {',
        '  x:  1',
        '}',
        'database: {',
        '  maxPool {',
        '    // Inner.',
        '    text: `a',
        '    b`',
        '  }',
        '}',
      ),
    ],
    'strict.json': [
      '\ufeff{\r\n\t"a": 1,\r\n\t"db": {\r\n\t\t"pool": 5\r\n\t}\r\n}\r\n',
      '\ufeff{\r\n\t"a": 1,\r\n\t"database": {\r\n\t\t"maxPool": 5\r\n\t}\r\n}\r\n',
    ],
    'only key.jsonc': [
      '{\r\n\t"db": {\r\n\t\t// Why.\r\n\t\t"pool": 5, // Few.\r\n\t},\r\n}\r\n',
      '{\r\n\t"database": {\r\n\t\t// Why.\r\n\t\t"maxPool": 5, // Few.\r\n\t},\r\n}\r\n',
    ],
    'quotes.json5': [
      lines('{', "    'db' : {", "        'pool' : 5", '    }', '}'),
      lines('{', "    'database' : {", "        'maxPool' : 5", '    }', '}'),
    ],
    'only group.jsonex': ['db {\r\n\tpool: 5\r\n}\r\n', 'database: {\r\n\tmaxPool: 5\r\n}\r\n'],
    'last group.jsonex': [
      lines('a: 1', 'db {', '\tpool: 5', '}'),
      lines('a: 1', 'database: {', '\tmaxPool: 5', '}'),
    ],
    'bare keys.jsonex': [
      lines('{', '  db: {', '    pool: 5', '  }', '}'),
      lines('{', '  database: {', '    maxPool: 5', '  }', '}'),
    ],
    'placeholders.jsonex': [
      lines('verbose: 1', "a: 'x${verbose} $${verbose}'", 'b: ${NONE:-${ verbose }}'),
      lines('debug: 1', "a: 'x${debug} $${verbose}'", 'b: ${NONE:-${ debug }}'),
    ],
  };

  for (const [name, [text, fixed]] of Object.entries(CASES)) {
    it(`rewrites ${name}, and nothing a second time`, async () => {
      const { fix, read } = project({ [`c/${name}`]: text }, `dir: 'c', ${MOVED}`);
      const { status, stderr } = await fix();
      assert.deepEqual([status, stderr], [0, '']);
      assert.equal(read(`c/${name}`), fixed);
      const again = await fix(' --check');
      assert.deepEqual([again.status, again.stdout], [0, 'No file needs a fix.\n']);
    });
  }

  it('loses no comment and no value, in any layout', async () => {
    const gap = fc.constantFrom(
      ' ',
      '\n',
      '\n\n',
      ' /* @ */ ',
      ' // @\n',
      '\n  # @\n  ',
      '\n/* @\n*/\n',
    );
    const separator = fc.tuple(fc.constantFrom(',', '\n', ',\n'), gap).map((all) => all.join(''));
    const entries = (all) =>
      fc
        .tuple(
          fc.tuple(...all).chain((made) => fc.shuffledSubarray(made, { minLength: 1 })),
          gap,
          separator,
          gap,
        )
        .map(([chosen, first, between, last]) => first + chosen.join(between) + last);
    const leaf = (key) =>
      fc.constantFrom('1', 'two words', '"q"', '[1,\n2]').map((value) => `${key}: ${value}`);
    const group = (key, all) => entries(all).map((body) => `${key} {${body}}`);
    const file = entries([
      group('db', [leaf('pool'), leaf('host'), group('tls', [leaf('ca')])]),
      group('database', [leaf('name')]),
      leaf('verbose'),
      leaf('ttl'),
    ]);
    let count = 0;
    const texts = fc
      .sample(file, {
        seed: Number(process.env.SEED ?? 1),
        numRuns: Number(process.env.RUNS ?? 100),
      })
      .map((text) => text.replaceAll('@', () => `note${count++}`));
    const { fix, read } = project(
      Object.fromEntries(texts.map((text, at) => [`c/${at}.jsonex`, text])),
      `dir: 'c', moved: { 'db.pool': 'database.maxPool', 'db.tls.ca': 'ca', verbose: 'debug', ttl: 'cache.time.ttl' }`,
    );
    const { status, stderr } = await fix();
    assert.deepEqual([status, stderr], [0, '']);
    const notesOf = (text) => (text.match(/note\d+/g) ?? []).sort();
    texts.forEach((text, at) => {
      const fixed = read(`c/${at}.jsonex`);
      assert.deepEqual(notesOf(fixed), notesOf(text), `${text}\nbecame\n${fixed}`);
      assert.deepEqual(parse(fixed).database?.maxPool, parse(text).db?.pool);
    });
    assert.ok(texts.filter((text) => /note\d+\s+pool/.test(text)).length > 5);
  });

  it('only reports with --check, and lists what a person must rename', async () => {
    const text = 'db { pool: 5 }\n';
    const { fix, read } = project(
      { 'c/default.jsonex': text, 'c/test.yaml': 'verbose: true', '.env': 'APP_VERBOSE=1' },
      `dir: 'c', ${MOVED}, parsers: { '.yaml': parse }, argv: true, env: { prefix: 'APP_', source: {}, files: ['.env'] }`,
      `import { parse } from ${moduleOf('yaml')};`,
    );
    const { status, stdout } = await fix(' --check');
    assert.equal(
      stdout,
      lines(
        'To fix:',
        native('  c/default.jsonex:1: db.pool -> database.maxPool'),
        'Rename by hand:',
        native('  c/test.yaml: verbose -> debug'),
        '  .env: APP_VERBOSE: this has moved to debug, so write APP_DEBUG',
        'Rename wherever they are set:',
        '  APP_DB__POOL -> APP_DATABASE__MAX_POOL',
        '  --db.pool -> --database.max-pool',
        '  APP_VERBOSE -> APP_DEBUG',
        '  --verbose -> --debug',
      ),
    );
    assert.deepEqual([status, read('c/default.jsonex')], [1, text]);
  });

  it('renames aliases, also in lists, under directives and in a base', async () => {
    const { fix, read } = project(
      {
        'base.jsonex': 'nodes: [{ addr: a }]\n',
        'c/default.jsonex': '$extends: ../base.jsonex\nnodes: { $append: [{ addr: b }] }\n',
      },
      `dir: 'c', type: App`,
      `import { defineType, t } from ${moduleOf('jsonex')};
      class Server { host = ''; }
      class App { servers = []; id = Math.random(); }
      defineType(Server, { fields: { host: { aliases: ['addr'] } } });
      defineType(App, { fields: { servers: { type: t.array(Server), aliases: ['nodes'] } } });`,
    );
    assert.equal((await fix()).status, 0);
    assert.equal(read('base.jsonex'), 'servers: [{ host: a }]\n');
    assert.match(read('c/default.jsonex'), /\nservers: { \$append: \[{ host: b }\] }\n$/);
  });

  it('renames aliases whose values placeholders use, and aliases in a group that moves', async () => {
    const { fix, read } = project(
      {
        'c/default.jsonex': lines('db { addr: ${HOST:-h} }', 'title: at ${db.host}'),
        'c/test.jsonex': lines('server { addr: t }', 'title: ${server.host}'),
      },
      `dir: 'c', type: App, moved: { db: 'server' }`,
      `import { defineType } from ${moduleOf('jsonex')};
      class Server { host = ''; }
      class App { server = new Server(); name = ''; }
      defineType(Server, { fields: { host: { aliases: ['addr'] } } });
      defineType(App, { fields: { name: { aliases: ['title'] } } });`,
    );
    const { status, stderr } = await fix();
    assert.deepEqual([status, stderr], [0, '']);
    assert.equal(
      read('c/default.jsonex'),
      lines('server { host: ${HOST:-h} }', 'name: at ${server.host}'),
    );
    assert.equal(read('c/test.jsonex'), lines('server { host: t }', 'name: ${server.host}'));
  });

  const TYPES = {
    't.object': [
      `{ t } from ${moduleOf('jsonex')}`,
      'type: t.object({ login: String, key: String })',
    ],
    zod: [
      `{ z } from ${moduleOf('zod')}`,
      'schema: z.object({ login: z.string(), key: z.string() })',
    ],
    valibot: [
      `* as v from ${moduleOf('valibot')}`,
      'schema: v.object({ login: v.string(), key: v.string() })',
    ],
  };
  for (const [name, [imports, declared]] of Object.entries(TYPES)) {
    it(`needs no secret of production, and prints none, with ${name}`, async () => {
      const { fix, read } = project(
        {
          'c/default.jsonex': 'password: hunter2\nkey: k\n',
          'c/production.jsonex': 'password: ${DB_PASSWORD}\nkey: ${vault:key}\n',
        },
        `dir: 'c', ${declared}, moved: { password: 'login' }, resolvers: { vault() { throw new Error('asked'); } }`,
        `import ${imports};`,
      );
      const { status, stdout, stderr } = await fix();
      assert.deepEqual([status, stderr], [0, '']);
      assert.doesNotMatch(stdout, /hunter2/);
      assert.equal(read('c/production.jsonex'), 'login: ${DB_PASSWORD}\nkey: ${vault:key}\n');
    });
  }

  it('changes no file if the schema does not take a new path', async () => {
    const { fix, read } = project(
      { 'c/default.jsonex': 'theme: dark' },
      `dir: 'c', moved: { theme: 'ui.them' }, schema: z.object({ ui: z.object({ theme: z.string().optional() }) })`,
      `import { z } from ${moduleOf('zod')};`,
    );
    const { status, stderr } = await fix();
    assert.match(stderr, /has no "ui.them"; did you mean "ui.theme"\?/);
    assert.deepEqual([status, read('c/default.jsonex')], [2, 'theme: dark']);
  });

  it('changes no file if a profile does not load', async () => {
    const files = { 'c/default.jsonex': 'verbose: 1', 'c/test.jsonex': 'verbose: 1, debug: 1' };
    const { fix, read } = project(files, `dir: 'c', ${MOVED}`);
    const { status, stderr } = await fix();
    assert.match(stderr, /no file is changed, since the profile test does not load\n$/);
    assert.deepEqual([status, read('c/default.jsonex')], [1, 'verbose: 1']);
  });

  it('changes no file if a value would change, even beside an unknown value', async () => {
    // Without the profile, `${PORT}` means the variable.
    const files = { 'c/default.jsonex': 'a: ${PORT:-1}, b: ${UNSET}', 'c/test.jsonex': 'PORT: 2' };
    const options = `dir: 'c', moved: { PORT: 'port' }, env: { source: { PORT: '3' } }`;
    const { fix, read } = project(files, options);
    const { status, stderr } = await fix();
    assert.match(stderr, /no file is changed, since the config would change at a\n$/);
    assert.deepEqual([status, read('c/test.jsonex')], [1, 'PORT: 2']);
  });
});
