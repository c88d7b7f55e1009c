import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { defineType, Secret, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { CLI, inFolder } from './support.js';

class Smtp {
  password = new Secret('');
  port = 25;
}
defineType(Smtp, { fields: { port: t.port } });
class App {
  smtp = new Smtp();
}
class Card {
  pin = 1;
}
defineType(Card, { fields: { pin: { type: t.port, secret: true } } });

const LAYER = toJSONSchema(App, { strict: true }, { layer: true });
const small = { type: 'number', maximum: 10 };
const MARKED = {
  properties: {
    a: { ...small, writeOnly: true },
    b: { $ref: '#/$defs/hidden' },
    c: { format: 'password' },
    group: { secret: true, additionalProperties: small },
    token: { multipleOf: 10 },
    maxTokens: small,
    port: small,
  },
  propertyNames: { maxLength: 20 },
  $defs: { hidden: { ...small, secret: true } },
};
const FRAME = /^\d+ \| /m;

const check = (schema, text, flags = '') =>
  inFolder({ 's.json': JSON.stringify(schema), 'a.jsonex': `$schema: ./s.json\n${text}` }).run(
    `check a.jsonex${flags}`,
  );

describe('the command, on a line with a secret', () => {
  for (const [schema, text] of [
    ...[
      'smtp { password: hunter2, port: 99999 }',
      'smtp { pasword: hunter2 }',
      'smtp { pasword: hunter2, port: 99999 }',
      'smtp { password: 12345678 }',
      'smtp { password: hun,ter2 }',
      'smtp { pasword: hun,ter2 }',
      'smtp { pasword: hunter2',
      'smtp { password: "${PW:-hunter2}", port: 99999 }',
      'password = hunter2',
      'password "hunter2"',
      `password: ${'x'.repeat(80)}hun,ter2`,
      'password:\n  "hunter2" x',
      'tokens: [\n  "hunter2" x\n]',
      'url: "pg://app:hunter2@db" x',
    ].map((text) => [LAYER, text]),
    [toJSONSchema(Card), 'pin: 12345678'],
    [toJSONSchema(Card), 'pim: 12345678, pin: x'],
    ...[
      'a: 12345678',
      'b: 12345678',
      'c: hunter2, port: 11',
      'c: hun,ter2',
      'group {\n  x: 12345678\n}',
      'token: 12345678',
    ].map((text) => [MARKED, text]),
  ]) {
    it(`check gives the place, but not the secret, of ${JSON.stringify(text)}`, async () => {
      const { status, stderr } = await check(schema, text);
      expect(status).to.equal(1);
      expect(stderr).to.match(/^a\.jsonex:\d+:\d+: error: /);
      expect(stderr).not.to.match(/ter2|12345678/);
      expect(stderr).not.to.match(FRAME);
    });
  }

  it('check --json quotes no secret', async () => {
    const { stdout } = await check(MARKED, 'a: 12345678\nport: 11', ' --json');
    expect(JSON.parse(stdout).map(({ message }) => message)).to.eql([
      'this is greater than 10',
      '11 is greater than 10',
    ]);
  });

  for (const [schema, text, line = text] of [
    [LAYER, 'smtp {\npassword: hunter2\nport: 99999\n}', 'port: 99999'],
    [LAYER, 'smtp { password: ${PW}, port: 99999 }'],
    [LAYER, 'smtp { password: "${file:/run/pw}", prot: 1 }'],
    [MARKED, 'maxTokens: 11'],
    [MARKED, 'usePassword: true, port: 11'],
  ]) {
    it(`check keeps the frame of ${line}`, async () => {
      expect((await check(schema, text)).stderr).to.include(` | ${line}\n`);
    });
  }

  for (const command of ['fmt F', 'fmt --write F', 'json F', 'get F a', 'set F a 1', 'unset F a']) {
    it(`${command} leaves out only such a line`, async () => {
      const { run } = inFolder({ 'a.jsonex': 'password: hun,ter2', 'b.jsonex': 'host: a,b' });
      const { stderr } = await run(command.replace('F', 'a.jsonex'));
      expect(stderr).to.match(/^a\.jsonex:1:15: error: [^\n]*\n$/);
      expect((await run(command.replace('F', 'b.jsonex'))).stderr).to.include('1 | host: a,b');
    });
  }

  it('set does not show a malformed secret', async () => {
    const { run } = inFolder({ 'a.jsonex': 'a: 1' });
    for (const pair of ['db.password {hunter2', 'db {password:hun,ter2}']) {
      const { status, stderr } = await run(`set a.jsonex ${pair}`);
      expect(status).to.equal(1);
      expect(stderr).not.to.include('ter2');
    }
    expect((await run('set a.jsonex db {host')).stderr).to.match(FRAME);
  });

  it('config --show-secrets shows the line', async () => {
    const { run } = inFolder({ 'a.jsonex': 'password: hun,ter2' });
    expect((await run('config a.jsonex --show-secrets')).stderr).to.include('hun,ter2');
  });

  it('knows the secret names without loading the coder', () => {
    const files = new Set([CLI]);
    for (const file of files) {
      for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from|import) "(\.[^"]+)"/g)) {
        files.add(join(dirname(file), path));
      }
    }
    expect([...files].join())
      .to.include('syntax.js')
      .and.not.include('coder.js');
  });
});

describe('check, with the schema of a layer', () => {
  class Bank {
    pin = new Secret('');
    code = '';
    spares = [new Secret('')];
    port = 25;
  }
  defineType(Bank, { fields: { code: { secret: true }, port: t.port } });

  for (const entry of ['pin: x4711', 'code: x4711', 'spares: [x4711]']) {
    it(`leaves out the line of ${entry}, whose name is ordinary`, async () => {
      const schema = toJSONSchema(Bank, {}, { layer: true });
      const { stderr } = await check(schema, `${entry}, port: 99999`);
      expect(stderr).to.include('port: ').and.not.include('x4711');
    });
  }

  it("leaves out the line of a value that zod's metadata calls secret", async () => {
    const { run } = inFolder({
      'app.mjs': `import { z } from ${JSON.stringify(import.meta.resolve('zod'))};
        export const app = z.object({ pin: z.string().meta({ secret: true }), port: z.number() });`,
    });
    const schema = JSON.parse((await run('schema app.mjs#app --layer')).stdout);
    const { stderr } = await check(schema, 'pin: x4711, port: many');
    expect(stderr).to.include('port: ').and.not.include('x4711');
  });
});
