import { expect } from 'chai';
import {
  defineType,
  format,
  JSONCoder,
  JsonexError,
  parse,
  parseTree,
  removeValue,
  setValue,
  stringify,
  t,
  TDNode,
} from 'jsonex';
import { decodeStream } from 'jsonex/stream';
import { load } from './config/support.js';
import { node, projectWith } from './support/index.js';

const { encode, decode, decodeTo, clone, fromPlain } = JSONCoder;

describe('prototypes', () => {
  class Inner {
    n = 0;
  }
  class Plain {
    inner = new Inner();
    map = new Map();
    data = {};
  }
  class Bare {}
  defineType(Bare, { create: 'bare' });
  const watched = [Object, Array, Function, Map, Inner, Plain, Bare].flatMap((cls) => [
    cls,
    cls.prototype,
  ]);
  const state = () =>
    watched.map((each) => [Object.getPrototypeOf(each), Object.getOwnPropertyDescriptors(each)]);

  for (const keys of [
    ['__proto__'],
    ['constructor', 'prototype'],
    ['constructor'],
    ['prototype'],
    ['__proto__', '__proto__'],
    ['toString'],
  ]) {
    it(`are out of reach of ${keys.join('.')}`, async () => {
      const before = state();
      const body = [...keys, 'polluted'].reduceRight((inner, key) => `{"${key}": ${inner}}`, '1');
      const texts = [
        body,
        `{"inner": ${body}, "map": ${body}, "data": ${body}}`,
        `{"${keys[0]}": {"$delete": true}}`,
        `{"${keys[0]}": {"$replace": {"polluted": 1}}}`,
        `{"data": {"$ref": "/${keys.join('/')}"}}`,
        `{"$type": "${keys[0]}", "polluted": 1}`,
      ];
      const path = [...keys, 'polluted'];
      const works = texts.flatMap((text) => [
        () => parse(text),
        () => parse(`${text}//`),
        () => parseTree(text).toValue(),
        () => parse(format(text)),
        () => parse(stringify(parse(text))),
        () => clone(parse(text)),
        () => decode(encode(parse(text))),
        ...[t.any, Plain, Bare, t.record(t.any), t.object({ data: t.any })].flatMap((type) => [
          () => decode(text, type),
          () => fromPlain(parse(text), type),
          () => load([text, text], { type }).value,
        ]),
        () => decodeTo(text, {}),
        () => decodeTo(text, new Plain()),
        () => decodeTo(text, new Bare()),
        () => decodeTo(`${text.slice(0, -1)}, x: {$ref: x}}`, new Plain()),
        () => load([], { overrides: parse(text) }).toJSON(),
        async () => (await decodeStream(text, Plain).next()).value,
      ]);
      works.push(
        () => parse(setValue('{}', path, 1)),
        () => removeValue('{}', path),
        () => new TDNode().setValue({}).getByPath(path),
        ...[undefined, Plain].flatMap((type) => [
          () =>
            load([], {
              type,
              variables: {
                [`APP_${path.join('__')}`]: '1',
                [`APP_DATA__${path.join('__')}`]: '1',
                APP_DATA: body,
              },
            }).value,
          () => load([`data: \${${keys.join('.')}}`], { type }).value,
          () => load([], { type }).explain(path),
        ]),
      );
      for (const work of works) {
        const result = await Promise.resolve()
          .then(work)
          .catch((error) => void expect(error).to.be.instanceOf(JsonexError));
        for (const each of [result, result?.inner, result?.data].filter(
          (value) => typeof value === 'object' && value !== null,
        )) {
          expect(watched, String(work))
            .to.include(Object.getPrototypeOf(each))
            .and.not.include(each);
        }
      }
      expect(state()).to.eql(before);
    });
  }
});

describe('the library', () => {
  const run = (main, ...flags) =>
    node([...flags, 'main.js'], { cwd: projectWith({ 'main.js': main }) });

  it('works where code cannot be generated and prototypes are frozen', () => {
    const { stdout, stderr } = run(
      `
      import { JSONCoder, parse } from 'jsonex';
      Object.freeze(Object.prototype);
      console.log(JSONCoder.encode([parse('toString: 1'), JSONCoder.decode('constructor: 2')]));`,
      '--disallow-code-generation-from-strings',
    );
    expect(stdout, stderr).to.equal('[{"toString":1},{"constructor":2}]\n');
  });
});
