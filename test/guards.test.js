// Each test here fails if one line of a guard is removed, which the tests of its feature do not notice.
import { chmodSync, readFileSync } from 'node:fs';
import { IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { JSONCoder, stringify, t } from 'jsonex';
import { z } from 'zod';
import { CLI } from './cli/support.js';
import { load } from './config/support.js';
import { failure, folderWith, node } from './support/index.js';

const { decodeTo, encode, fromPlain, toPlain } = JSONCoder;

describe('decodeTo', () => {
  it('writes into no object on a prototype', () => {
    class Target {
      limits = { most: 0 };
    }
    const shared = { most: 1 };
    const target = new Target();
    delete target.limits;
    Target.prototype.limits = shared;
    decodeTo('limits { most: 2 }', target);
    expect([shared, target.limits]).to.eql([{ most: 1 }, { most: 2 }]);
  });

  it('keeps a list item that is deleted and then added again', () => {
    const patch = 'list: [{ id: 1, $delete: true }, { id: 1, b: 2 }]';
    const option = { mergeArray: { key: 'id' } };
    const expected = { list: [{ id: 1, b: 2 }] };
    expect(decodeTo(patch, { list: [{ id: 1, a: 1 }] }, option)).to.eql(expected);
    expect(load(['list: [{ id: 1, a: 1 }]', patch], { option }).value).to.eql(expected);
  });
});

describe('a secret', () => {
  it('is masked in proxy-authorization, in a form as in a request', () => {
    const form = new FormData();
    form.append('proxy-authorization', 'Basic abc');
    const request = Object.assign(new IncomingMessage(), { headers: Object.fromEntries(form) });
    for (const each of [form, request]) {
      expect(encode(each)).to.include('proxy-authorization').and.not.include('abc');
    }
  });

  it("is masked in a schema's message that spells it as JSON", () => {
    const schema = z
      .object({ password: z.string(), port: z.number() })
      .superRefine(({ password }, context) =>
        context.addIssue({
          code: 'custom',
          path: ['port'],
          message: `not with ${JSON.stringify(password)}`,
        }),
      );
    const { message } = failure(() =>
      load(['port: 1'], { schema, variables: { APP_PASSWORD: 'left"right' } }),
    );
    expect(message).to.include('not with "[Masked]"');
  });
});

describe('a size limit', () => {
  const value = [[1, 2], { a: 3 }];
  const writers = {
    encode,
    toPlain,
    stringify,
    fromPlain: (each, option) => fromPlain(each, t.any, option),
  };
  for (const [name, write] of Object.entries(writers)) {
    it(`of ${name} lets exactly that many through`, () => {
      for (const [limit, count] of Object.entries({ maxObjects: 3, maxValues: 6 })) {
        write(value, { [limit]: count });
        failure(() => write(value, { [limit]: count - 1 }), 'LIMIT', limit);
      }
    });
  }
});

describe('a rewrite', () => {
  // Runs `set` with some functions of node:fs replaced.
  function setWith(patch) {
    const hook = `import fs from 'node:fs'; import m from 'node:module'; const real = { ...fs }; ${patch}; m.syncBuiltinESMExports();`;
    const cwd = folderWith({ 'a.json': '[1, "old"]', 'hook.mjs': hook });
    chmodSync(join(cwd, 'a.json'), 0o600);
    const result = node(['--import', './hook.mjs', CLI, 'set', 'a.json', '0', '22222'], { cwd });
    return { ...result, text: readFileSync(join(cwd, 'a.json'), 'utf8') };
  }

  it('lets nobody else read its temporary file', function () {
    if (process.platform === 'win32') this.skip();
    const { stdout } = setWith(`fs.writeFileSync = (file, ...rest) => {
      real.writeFileSync(file, ...rest);
      if (file.endsWith('.tmp')) console.log((real.statSync(file).mode & 0o777).toString(8));
    }`);
    expect(stdout).to.equal('600\n');
  });

  it('puts the old text back if writing in place fails', () => {
    const { status, text } =
      setWith(`const fail = (code) => { throw Object.assign(new Error(code), { code }); };
      fs.renameSync = () => fail('EBUSY');
      fs.ftruncateSync = () => { fs.ftruncateSync = real.ftruncateSync; m.syncBuiltinESMExports(); fail('ENOSPC'); }`);
    expect([status, text]).to.eql([1, '[1, "old"]']);
  });
});
