// Runs the recipes of the manual's page on frameworks, on the packed package.
import { once } from 'node:events';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SecretsManagerClient } from '@aws-sdk/client-secrets-manager';
import { serve } from '@hono/node-server';
import { OmitType } from '@nestjs/mapped-types';
import { createHTTPServer } from '@trpc/server/adapters/standalone';
import { expect } from 'chai';
import { drizzle } from 'drizzle-orm/sql-js';
import createVault from 'node-vault';
import initSql from 'sql.js';
import { run, tool } from '../package/support.js';
import { folderWith, ROOT } from '../support/index.js';
import { blocksOf, LIBRARY_PAGE } from '../support/manual.js';

const S = 'hunter2-secret';
const compilerOptions = {
  strict: true,
  target: 'es2022',
  module: 'nodenext',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
  types: ['node'],
};

function createProject() {
  const recipes = blocksOf(LIBRARY_PAGE).map(({ label, code }) => [
    label.slice('file='.length),
    code,
  ]);
  const project = folderWith({
    'package.json': '{"type": "module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'jsonex.js': "export * from 'jsonex';",
    ...Object.fromEntries(recipes),
  });
  const modules = join(project, 'node_modules');
  mkdirSync(join(modules, 'jsonex'), { recursive: true });
  run(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', project);
  const tarball = readdirSync(project).find((name) => name.endsWith('.tgz'));
  run(project, 'tar', '-xzf', tarball, '-C', 'node_modules/jsonex', '--strip-components=1');
  const link = (from, names) =>
    names.forEach((name) =>
      symlinkSync(join(from, 'node_modules', name), join(modules, name), 'junction'),
    );
  mkdirSync(join(modules, '@types'));
  link(ROOT, ['luxon', '@types/luxon', '@types/node']);
  link(import.meta.dirname, [
    '@nestjs',
    '@hono',
    '@trpc',
    '@types/express',
    'express',
    'fastify',
    'hono',
    'pino',
    'drizzle-orm',
    'rxjs',
    '@aws-sdk',
    'node-vault',
  ]);
  run(project, tool('tsc'));
  return project;
}

// Gives a function that sends a request to a server on the loopback interface.
async function clientOf(server) {
  if (!server.listening) await once(server, 'listening');
  return async (method, path, body) => {
    const answer = await fetch(`http://127.0.0.1:${server.address().port}${path}`, {
      method,
      headers: { 'content-type': 'application/json', connection: 'close' },
      body: body && JSON.stringify(body),
    });
    const text = await answer.text();
    expect(text).not.to.include(S);
    return [answer.status, JSON.parse(text)];
  };
}

describe('the recipe for', () => {
  let project, server;
  const load = (name) => import(pathToFileURL(join(project, `${name}.js`)));
  before(() => (project = createProject()));
  afterEach(() => server?.listening && server.close());

  it("Drizzle patches a row by the class's rules", async () => {
    const { patchUser, users } = await load('drizzle');
    const client = new (await initSql()).Database();
    client.run(
      'create table users (id integer primary key, name text, password text, tags text, isAdmin integer)',
    );
    const db = drizzle(client);
    const row = { id: 1, name: 'ann', password: S, tags: ['a'], isAdmin: false };
    await db.insert(users).values(row);
    expect(await patchUser(db, 1, { id: 2, tags: ['a', 7] })).to.eql({
      id: 1,
      name: 'ann',
      tags: ['a', '7'],
    });
    for (const body of [
      { isAdmin: true },
      { name: 'b' },
      { password: null },
      { $replace: {} },
      { tags: { $append: [] } },
    ]) {
      expect((await patchUser(db, 1, body).catch((error) => error)).name).to.equal('JsonexError');
    }
    expect(await db.select().from(users)).to.eql([{ ...row, tags: ['a', '7'] }]);
  });

  it('NestJS creates, patches, queries and filters', async () => {
    server = await (await load('nest')).app.listen(0, '127.0.0.1');
    const send = await clientOf(server);
    expect(await send('POST', '/users', { id: 9, name: 'ann', password: S, tags: ['a'] })).to.eql([
      201,
      { id: 1, name: 'ann', tags: ['a'] },
    ]);
    const [status, { message }] = await send('POST', '/users', { name: 'b', admin: true });
    expect([status, message]).to.eql([
      400,
      [
        'admin: unknown property',
        'name: expected at least 2 characters (minLength), got "b"',
        'password: a value is required',
      ],
    ]);

    expect(await send('PATCH', '/users/1', { tags: ['a', 'b'], id: 5 })).to.eql([
      200,
      { id: 1, name: 'ann', tags: ['a', 'b'] },
    ]);
    expect((await send('PATCH', '/users/1', { name: 'bob', password: [S] }))[0]).to.equal(400);
    const [, refusal] = await send('PATCH', '/users/1', { $replace: {} });
    expect(refusal.message).to.eql(['$replace: unknown property']);

    for (const query of ['tags=a', 'tags=a&tags=b&limit=1']) {
      expect(await send('GET', `/users?${query}`)).to.eql([200, [{ id: 1, name: 'ann' }]]);
    }
    expect(await send('GET', '/users?tags=c')).to.eql([200, []]);
    expect((await send('GET', '/users?limit=NaN'))[0]).to.equal(400);
  });

  it("NestJS is right to warn of Nest's mapped types", async () => {
    const [{ User }, { JSONCoder }] = [await load('user'), await load('jsonex')];
    const dto = Object.assign(new (OmitType(User, ['id']))(), { password: S });
    expect(JSONCoder.encode(dto)).to.include(S);
  });

  const STARTS = {
    Express: async () => (await load('express')).app.listen(0, '127.0.0.1'),
    Fastify: async () => {
      const { app } = await load('fastify');
      await app.listen({ host: '127.0.0.1', port: 0 });
      return app.server;
    },
  };
  for (const [name, start] of Object.entries(STARTS)) {
    it(`${name} creates and queries, and a PATCH changes only what it names`, async () => {
      const send = await clientOf((server = await start()));
      const [ann, bob] = ['ann', 'bob'].map((each) => ({ id: 1, name: each, tags: ['a'] }));
      expect(await send('POST', '/users', { ...ann, id: 9, password: S })).to.eql([201, ann]);
      for (const body of [
        { name: 'b', password: S },
        { ...ann, password: S, admin: 1 },
        {},
        undefined,
      ]) {
        expect((await send('POST', '/users', body))[0]).to.equal(400);
      }

      expect(await send('PATCH', '/users/1', { name: 'bob', id: 5 })).to.eql([200, bob]);
      expect(await send('PATCH', '/users/1', { name: 'eve', admin: true })).to.eql([
        400,
        { issues: ['admin: unknown property'] },
      ]);
      for (const body of [{ name: null }, { tags: 'b' }, { password: [S] }, { $replace: {} }]) {
        expect((await send('PATCH', '/users/1', body))[0]).to.equal(400);
      }
      expect(await send('PATCH', '/users/1', {})).to.eql([200, bob]);
      expect((await send('PATCH', '/users/2', {}))[0]).to.equal(404);

      for (const query of ['', 'tags=a', 'tags=a&tags=a&limit=1']) {
        expect(await send('GET', `/users?${query}`)).to.eql([200, [{ id: 1, name: 'bob' }]]);
      }
      expect(await send('GET', '/users?tags=c')).to.eql([200, []]);
      expect((await send('GET', '/users?limit=0'))[0]).to.equal(400);
    });
  }

  it('an HTML form reports every wrong field, and takes a blank optional one', async () => {
    const { signUp } = await load('signup');
    const post = async (body) => {
      const answer = await signUp(new Request('http://localhost/', { method: 'POST', body }));
      return [answer.status, await answer.json()];
    };
    const fields = { email: ' ann@example.com ', password: S, repeat: S, age: '', terms: 'on' };
    const multipart = new FormData();
    for (const [name, value] of Object.entries(fields)) multipart.set(name, value);
    for (const body of [new URLSearchParams(fields), multipart]) {
      expect(await post(body)).to.eql([201, { email: 'ann@example.com' }]);
    }
    expect(
      await post(new URLSearchParams({ email: 'ann', password: S, repeat: 'x', age: '9' })),
    ).to.eql([
      400,
      {
        email: 'Enter your email address.',
        age: 'You must be 18 or older.',
        terms: 'This is required.',
        repeat: 'The two differ.',
      },
    ]);
  });

  it('Hono validates a body and a query', async () => {
    server = serve({
      fetch: (await load('hono')).app.fetch,
      hostname: '127.0.0.1',
      port: 0,
      overrideGlobalObjects: false,
    });
    const send = await clientOf(server);
    expect(await send('POST', '/users', { name: 'ann', password: S })).to.eql([
      201,
      { id: 0, name: 'ann', tags: [] },
    ]);
    expect(await send('POST', '/users', { password: S })).to.eql([
      400,
      { issues: [{ message: 'a value is required', path: ['name'] }] },
    ]);
    expect(await send('GET', '/users?tags=a&limit=2')).to.eql([200, { tags: ['a'], limit: 2 }]);
  });

  it('tRPC takes an optional input', async () => {
    server = createHTTPServer({ router: (await load('trpc')).router }).listen(0, '127.0.0.1');
    const send = await clientOf(server);
    expect(await send('GET', '/search')).to.eql([200, { result: { data: 20 } }]);
    expect(await send('GET', '/search?input={"limit":5}')).to.eql([200, { result: { data: 5 } }]);
    expect((await send('GET', '/search?input={"limit":0}'))[0]).to.equal(400);
  });

  it('AWS and Vault fetch secrets through the real clients', async () => {
    server = createServer((request, response) => {
      const isVault = request.url === '/v1/secret/data/db';
      response.setHeader('content-type', 'application/json').setHeader('connection', 'close');
      response.end(
        JSON.stringify(isVault ? { data: { data: { password: S } } } : { SecretString: `${S}!` }),
      );
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const endpoint = `http://127.0.0.1:${server.address().port}`;
    const aws = new SecretsManagerClient({
      endpoint,
      region: 'eu-west-1',
      defaultsMode: 'standard',
      credentials: { accessKeyId: 'a', secretAccessKey: 'b' },
    });
    const vault = createVault({ endpoint, token: 'a', requestOptions: { proxy: false } });
    const dir = folderWith({ 'default.jsonex': 'a: "${aws:prod/db}", b: "${vault:db#password}"' });
    const config = await (await load('stores')).load(dir, aws, vault);
    expect(config.value).to.eql({ a: `${S}!`, b: S });
    expect(String(config)).not.to.include(S);
  });

  it("pino masks a line, and keeps an error's stack", async () => {
    const lines = [];
    const logger = (await load('pino')).createLogger({
      write: (line) => lines.push(JSON.parse(line)),
    });
    const error = Object.assign(new RangeError('failed', { cause: new Error('inner') }), {
      token: S,
    });
    logger.error(error);
    logger.error({ err: error, user: { password: S } }, 'request failed');
    for (const { err } of lines) {
      expect(err).to.include({
        name: 'RangeError',
        message: 'failed',
        stack: error.stack,
        token: '[Masked]',
      });
      expect(err.cause.stack).to.equal(error.cause.stack);
    }
    expect(lines.map(({ msg, user }) => [msg, user])).to.eql([
      ['failed', undefined],
      ['request failed', { password: '[Masked]' }],
    ]);
  });
});
