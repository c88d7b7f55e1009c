// Each test here fails if one line of a guard is removed, which the tests of its feature do not notice.
import { IncomingMessage } from 'node:http';
import { expect } from 'chai';
import { JSONCoder } from 'jsonex';
import { z } from 'zod';
import { load } from './config/support.js';
import { failure } from './support/index.js';

const { decodeTo, encode } = JSONCoder;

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
