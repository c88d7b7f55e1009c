// Configs for the tests of `jsonex template`. The text is written to a project as app.js.
export const APP = String.raw`
  import { defineType, Secret, t } from 'jsonex';
  import * as v from 'valibot';
  import { z } from 'zod';
  const TEXT = 'Hi $' + '{name},\n# "you" \\ $$' + '{x}\n';
  const ABOUT = 'The greeting.\nport: 1\r}';

  class Tls { cert = 'a.pem'; ca; passphrase = 'hunter2'; }
  class Pool { min = 1; idle = 30000; }
  class Db { host = 'localhost'; user = ''; password = 'hunter2'; url = 'pg://u:hunter2@h'; pool = new Pool(); tls = null; }
  class Disk { path = '/data'; } class Bucket { region = 'eu'; }
  class Point { x = 1; y = 2; }
  class App {
    greeting = TEXT; hosts = ['a', 'b']; plugins = ['p']; limits = { 'a.b': 1 }; maxSize = 5; timeout = '15 minutes';
    id = crypto.randomUUID(); since = new Date(0); big = 2n ** 70n; zip = '007'; pin = 4711; seed = new Secret('hunter2');
    db = new Db(); store = new Disk(); origin = new Point(); pools = [new Pool()]; labels = new Map([['a', 1]]);
    level; home; port; verbose; tags; retry = { count: 3 }; ratio = Infinity;
  }
  defineType(Tls, { fields: { ca: { type: String, description: 'The authority.' } } });
  defineType(Pool, { description: 'Connections.', fields: { idle: t.duration } });
  defineType(Point, { asArray: true });
  defineType(Db, { fields: { user: { required: true }, tls: t.nullable(Tls) } });
  defineType(App, { fields: {
    greeting: { description: ABOUT }, plugins: { mergeArray: true }, limits: t.record(Number), maxSize: { name: 'max size' },
    timeout: t.duration, pin: { secret: true }, seed: t.secret(String), store: t.union(Bucket, Disk), pools: t.array(Pool),
    labels: t.map(String, Number), level: t.optional(t.enum(['info', 'debug'])), home: t.optional(URL), port: t.optional(t.port),
    verbose: t.optional(Boolean), tags: t.optional(t.array(String)),
  } });
  export const classes = { type: App };

  export const object = { option: { strict: true }, type: t.object({
    db: t.object({ user: String, token: t.optional(t.secret(String)), wait: t.optional(t.duration) }),
    pool: t.optional(Pool), weights: t.optional(t.record(Number)),
    mail: t.optional(t.union(t.object({ via: t.literal('smtp'), port: t.port }), t.object({ via: t.literal('file'), dir: String }))),
  }) };

  export const zod = { schema: z.object({
    greeting: z.string().default(TEXT).describe(ABOUT), hosts: z.array(z.string()).default(['a']),
    limits: z.record(z.string(), z.number()).default({ a: 1 }), id: z.string().default(() => crypto.randomUUID()),
    home: z.url().optional(), workers: z.number().min(1).optional(), pin: z.number().default(4711).meta({ secret: true }),
    old: z.number().default(1).meta({ deprecated: true }), stripe: z.object({ key: z.string().default('hunter2') }).prefault({}),
    db: z.object({ user: z.string().min(1), port: z.number().default(5432), url: z.string().default('pg://u:hunter2@h') }),
    log: z.object({ level: z.enum(['info', 'debug']).default('info') }).prefault({}),
    cache: z.object({ host: z.string(), ssl: z.boolean().optional() }).default({ host: 'c', ssl: true }),
    bare: z.object({ size: z.number().default(1) }).default({}),
    tls: z.object({ cert: z.string().default('a.pem'), password: z.string() }).optional(),
    mail: z.discriminatedUnion('via', [z.object({ to: z.email(), via: z.literal('smtp') }), z.object({ via: z.literal('file'), dir: z.string() })]).optional(),
  }) };

  export const valibot = { schema: v.object({
    greeting: v.optional(v.pipe(v.string(), v.description(ABOUT)), TEXT), hosts: v.optional(v.array(v.string()), ['a']),
    id: v.optional(v.string(), () => crypto.randomUUID()), home: v.optional(v.pipe(v.string(), v.url())),
    pin: v.optional(v.pipe(v.number(), v.metadata({ secret: true })), 4711),
    old: v.optional(v.pipe(v.number(), v.metadata({ deprecated: true })), 1),
    db: v.object({ user: v.string(), port: v.optional(v.number(), 5432) }),
    log: v.optional(v.object({ level: v.optional(v.picklist(['info', 'debug']), 'info') }), {}),
    cache: v.optional(v.object({ host: v.string() }), { host: 'c' }), proxy: v.optional(v.nullable(v.string()), null),
  }) };

  export const layered = { type: App, files: ['base.jsonex'], resolvers: { vault: () => 'hunter2' } };
  export const untyped = { files: ['base.jsonex'], resolvers: layered.resolvers };`;
