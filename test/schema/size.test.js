import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'chai';
import fc from 'fast-check';
import { defineType, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { check, tally } from '../support/index.js';
import { models, WAY_NAMES } from '../support/models.js';

const FORMS = {
  'draft-2020-12': {},
  'draft-07': { target: 'draft-07' },
  'openapi-3.0': { target: 'openapi-3.0' },
  layer: { layer: true },
  'draft-07 layer': { layer: true, target: 'draft-07' },
};
const OPEN_API = FORMS['openapi-3.0'];
const sizeOf = (schema) => JSON.stringify(schema).length;
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const fieldsOf = (count, typeAt) => Object.fromEntries(times(count, (i) => [`f${i}`, typeAt(i)]));
const classOf = (fields) => defineType(class Model {}, { fields });

function validatorOf(schema) {
  const Validator = schema.$schema?.includes('2020') ? Ajv2020 : Ajv;
  const quick = {
    validateSchema: false,
    meta: false,
    inlineRefs: false,
    code: { optimize: false },
  };
  return new Validator({ ...quick, strictTuples: false }).compile(schema);
}

function expectSizesBelow(most, type, option) {
  for (const [name, form] of Object.entries(FORMS)) {
    expect(sizeOf(toJSONSchema(type, option, form)), name).to.be.below(most);
  }
}

describe("a schema's size", () => {
  it('is linear in the declaration, and the schema takes what encode writes', () => {
    const reached = tally();
    const forms = fc.constantFrom(...Object.keys(FORMS));
    check(
      fc.property(fc.oneof(models(2), models(16)), forms, fc.boolean(), (model, name, strict) => {
        const { Root, links, isCyclic, value } = model;
        const schema = toJSONSchema(Root, { strict }, FORMS[name]);
        const [perField, copies] = FORMS[name].layer
          ? [2500, 0]
          : [500, name === 'openapi-3.0' ? 150_000 : 10_000];
        expect(sizeOf(schema)).to.be.below(perField * (links.flat().length + 2) + copies);

        const isValid = validatorOf(schema);
        const written = JSONCoder.encode(value, { strict }, Root);
        expect(isValid(JSON.parse(written)), written).to.equal(true);
        const spoiled = written.replace(/(.*"count":)1/, '$1[]');
        expect(isValid(JSON.parse(spoiled)), spoiled).to.equal(false);
        reached.note(`${name} ${isCyclic}`, ...links[0].map(({ way }) => way));
        if (name === 'openapi-3.0' && !isCyclic) {
          reached.note(schema.definitions ? 'past the bound' : 'inlined');
        }
      }),
      100,
    );
    reached.expectEach(Object.keys(FORMS).flatMap((name) => [`${name} true`, `${name} false`]));
    reached.expectEach([...WAY_NAMES, 'past the bound', 'inlined']);
  });

  it('has one definition of a class with lists of itself', () => {
    class Tree {}
    defineType(Tree, { fields: fieldsOf(5, () => t.array(Tree)) });
    const properties = fieldsOf(5, () => ({ type: 'array', items: { $ref: '#/$defs/Tree' } }));
    expect(toJSONSchema(Tree)).to.deep.include({
      properties,
      $defs: { Tree: { type: 'object', properties } },
    });
    expectSizesBelow(6000, Tree);
  });

  it('has no more than the root twice, of classes that refer to each other', () => {
    class User {}
    class Post {}
    defineType(User, { fields: { posts: t.array(Post) } });
    defineType(Post, { fields: { readers: t.array(User) } });
    expect(toJSONSchema(User).$defs).to.have.keys('Post');
    expectSizesBelow(3000, User);
  });

  it('leaves a short type in each place that uses it', () => {
    const [Point, Pair] = [classOf({ x: Number }), t.object({ a: t.array(t.array(Number)) })];
    const Level = t.enum(times(20, String));
    for (const type of [t.array(Point), Pair, t.array(Pair), Level, t.record(Level, Number)]) {
      const { $defs, properties } = toJSONSchema(classOf(fieldsOf(3, () => type)));
      expect(properties.f2).to.eql({ ...toJSONSchema(t.tuple(type)).prefixItems[0] });
      expect($defs).to.equal(undefined);
    }
  });

  it('has a long union or enum once, however many fields use it', () => {
    const Node = t.lazy(() => union);
    const union = t.union(...times(60, (i) => classOf({ op: t.literal(i), a: Node, b: Node })));
    expectSizesBelow(100_000, union);
    const Country = t.enum(times(250, (i) => `c${i}`));
    const Form = classOf(fieldsOf(100, () => Country));
    expectSizesBelow(15_000, Form);
    expect([{ f0: 'c9' }, { f0: 'x' }].map((each) => validatorOf(toJSONSchema(Form))(each))).to.eql(
      [true, false],
    );
  });

  it("is linear for a t.object in a class's field, which is shared or holds itself", () => {
    const doubled = times(13, String).reduce((a) => t.object({ a, b: a }), Number);
    expectSizesBelow(150_000, classOf({ doubled }));
    const Tree = t.object({ kids: t.array(t.lazy(() => Tree)) });
    const isValid = validatorOf(toJSONSchema(classOf({ tree: Tree })));
    expect([{ kids: [] }, {}].map((kid) => isValid({ tree: { kids: [kid] } }))).to.eql([
      true,
      false,
    ]);
  });

  it('is bounded where the deep filters of classes combine', () => {
    const classes = times(9, () => class Model {});
    const option = new JSONCoderOption();
    classes.forEach((cls, i) => {
      defineType(cls, {
        fields: { pin: Number, ...fieldsOf(3, (j) => classes[(i + j * j + 1) % 9]) },
      });
      option.addFilterFor(cls, mask('**.pin'));
    });
    expectSizesBelow(800_000, classes[0], option);
    const value = JSONCoder.decode('pin: 1, f0 { f1 { f2 { pin: 2 } } }', classes[0]);
    const isValid = validatorOf(toJSONSchema(classes[0], option));
    expect(isValid(JSONCoder.toPlain(value, option))).to.equal(true);
  });

  it('makes OpenAPI refer to every shared class, once copies would be too long', () => {
    const classes = [classOf({ a: Number }), classOf({ b: Number })];
    while (classes.length < 20) classes.push(classOf({ a: classes.at(-1), b: classes.at(-2) }));
    expect(toJSONSchema(classes[10], {}, OPEN_API)).not.to.have.property('definitions');
    const { definitions } = toJSONSchema(classes[19], {}, FORMS['draft-07']);
    expect(toJSONSchema(classes[19], {}, OPEN_API).definitions).to.eql(definitions);
  });
});
