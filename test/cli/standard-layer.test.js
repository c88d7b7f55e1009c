import { expect } from 'chai';
import { projectWith, writeFiles } from '../support/index.js';
import { runInProcess } from '../support/in-process.js';
import { CLI, jsonex } from './support.js';

const zodApp = (path) => `import { z } from '${path}';
  const Menu = z.object({ label: z.string(), items: z.array(z.lazy(() => Menu)).optional() });
  export default z.object({
    port: z.number().max(9999).default(80).describe('The port.'),
    level: z.enum(['debug', 'info']),
    code: z.string().regex(/^[a-z]+$/i),
    name: z.string().trim().max(3),
    tags: z.array(z.string()).min(2),
    pair: z.tuple([z.string(), z.number()]),
    limits: z.record(z.string(), z.number()),
    more: z.tuple([z.string()]).rest(z.number()), big: z.literal(5n), hint: z.string().default('try hunter2'),
    size: z.preprocess(Number, z.number()),
    db: z.object({ host: z.string(), password: z.string().default('hunter2'), url: z.string().default('pg://u:hunter2@h') }).nullable(),
    credentials: z.object({ a: z.string().default('hunter2') }),
    stripe: z.object({ key: z.string().default('hunter2') }).default({ key: 'hunter2' }),
    store: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('a'), ttl: z.number() }),
      z.object({ kind: z.literal('b'), ttl: z.number() }),
    ]),
    both: z.intersection(z.object({ a: z.number() }), z.object({ b: z.number() })),
    menu: Menu,
  });`;
const APPS = {
  'zod 4': zodApp('zod'),
  'zod 3': zodApp('zod/v3'),
  valibot: `import * as v from 'valibot';
    const Menu = v.object({ label: v.string(), items: v.optional(v.array(v.lazy(() => Menu))) });
    export default v.object({
      port: v.optional(v.number(), 80), level: v.picklist(['debug', 'info']), code: v.string(), name: v.string(),
      tags: v.array(v.string()), pair: v.tuple([v.string(), v.number()]), limits: v.record(v.string(), v.number()),
      more: v.looseTuple([v.string()]), big: v.picklist([5n]), hint: v.lazy((input) => (input ? v.string() : v.number())),
      size: v.pipe(v.any(), v.transform(Number)), db: v.nullable(v.object({ host: v.string(), password: v.optional(v.string(), 'hunter2') })),
      store: v.variant('kind', [v.object({ kind: v.literal('a'), ttl: v.number() })]),
      both: v.intersect([v.object({ a: v.number() }), v.object({ b: v.number() })]), menu: Menu,
    });`,
};
const GOOD = `$extends: base.jsonex, port: "\${PORT:-8080}", code: ABC, name: " abc ", tags { $append: [a] }, pair: [a, 1], more: [a, 1, 2], big: 5, hint: x
  limits { a: 1, b { $delete: true } }, size: "5", db { host: h }, store { ttl: 1 }, both { a: 1, b: 2 }, menu { items: [{ items: [] }] }`;
const BAD =
  'prot: 1, level: loud, tags: [1], pair: [a, b], limits { a: x }, db { hots: h }, both { b: x }, menu { items: [{ label: 1 }] }';

describe('jsonex schema --layer', () => {
  for (const [library, app] of Object.entries(APPS)) {
    it(`describes a config file by a schema of ${library}, without its secret defaults`, async () => {
      const cwd = projectWith(
        { 'app.js': app, 'good.jsonex': GOOD, 'bad.jsonex': BAD, 'base.jsonex': '' },
        ['zod', 'valibot'],
      );
      for (const target of ['draft-2020-12', 'draft-07']) {
        const { stdout, stderr } = await jsonex(
          ['schema', './app.js', '--layer', '--target', target],
          { cwd },
        );
        expect(stdout, stderr).to.include('"default": 80').and.not.include('hunter2');
        writeFiles(cwd, { 'app.schema.json': stdout });
        const args = [
          'check',
          '--json',
          '--schema',
          'app.schema.json',
          'good.jsonex',
          'bad.jsonex',
        ];
        const problems = JSON.parse((await runInProcess(CLI, args, cwd)).stdout);
        expect(problems.map(({ file, path }) => `${file} ${path.join('.')}`)).to.have.members(
          [
            'prot',
            'level',
            'tags.0',
            'pair.1',
            'limits.a',
            'db.hots',
            'both.b',
            'menu.items.0.label',
          ].map((path) => `bad.jsonex ${path}`),
        );
      }
    });
  }

  it('gives a default as the metadata says', async () => {
    const cwd = projectWith(
      {
        'zod.js': `import { z } from 'zod';
        const number = (initial, secret) => z.number().meta({ secret }).nullable().default(initial);
        export default z.object({ pin: number(1234, true), tokens: number(77, false), bank: z.object({ a: number(1234) }).meta({ secret: true }) });`,
        'valibot.js': `import * as v from 'valibot';
        const number = (initial, secret) => v.optional(v.pipe(v.number(), v.metadata({ secret })), initial);
        export default v.object({ pin: number(1234, true), tokens: number(77, false) });`,
      },
      ['zod', 'valibot'],
    );
    for (const file of ['./zod.js', './valibot.js']) {
      const { stdout } = await jsonex(['schema', file, '--layer'], { cwd });
      expect(stdout).to.include('"default": 77').and.not.include('1234');
    }
  });

  it('refuses a Standard Schema that does not tell its keys', async () => {
    const cwd = projectWith({
      'app.js': "export default { '~standard': { validate: (value) => ({ value }) } };",
    });
    const { status, stderr } = await jsonex(['schema', './app.js', '--layer'], { cwd });
    expect(stderr).to.include('does not tell its keys');
    expect(status).to.equal(2);
  });
});
