import Ajv from 'ajv/dist/2020.js';
import { expect } from 'chai';
import { JSONCoderOption, t } from 'jsonex';
import { toJSONSchema, toStandardSchema } from 'jsonex/schema';

// The values that a type takes under `strict`, after checking that its schemas take the same.
function accepted(type, values, option = new JSONCoderOption()) {
  const { validate, jsonSchema } = toStandardSchema(type, option)['~standard'];
  const taken = values.filter((value) => !validate(value).issues);
  const strict = new JSONCoderOption(option).set({ strict: true });
  for (const schema of [
    jsonSchema.input({ target: 'draft-2020-12' }),
    toJSONSchema(type, strict),
  ]) {
    const matches = new Ajv({ strict: false }).compile(schema);
    expect(
      values.filter((value) => matches(value)),
      JSON.stringify(schema),
    ).to.eql(taken);
  }
  return taken;
}

describe('a type and its JSON Schema agree', () => {
  it('on a pattern with a Unicode property', () => {
    expect(accepted(t.string({ pattern: '^\\p{L}+$' }), ['größe', 'p{L}', '1'])).to.eql(['größe']);
    expect(accepted(t.string({ pattern: '^.$' }), ['😀', 'ab'])).to.eql(['😀']);
  });

  it('on empty text for a required field', () => {
    class Form {
      name = '';
    }
    for (const type of [String, t.nullable(String), t.union(Number, String)]) {
      const option = new JSONCoderOption().addType(Form, {
        fields: { name: { type, required: true } },
      });
      for (const each of [Form, t.partial(Form)]) {
        expect(accepted(each, [{ name: '' }, { name: 'a' }], option)).to.eql([{ name: 'a' }]);
      }
    }
  });

  it('on the rules of keys', () => {
    const keys = ['ab', 'x', '0', '3', '1.5', '-1', '70000'];
    const cases = [
      [t.string({ minLength: 2, pattern: '^[a-z]+$' }), ['ab']],
      [t.port, ['0', '3']],
      [t.number({ min: -1, max: 2, integer: true }), ['0', '-1']],
      [t.number({ min: 0 }), ['0', '3', '1.5', '70000']],
      [t.union(t.literal('x'), t.port), ['x', '0', '3']],
      [t.enum(['x'], { default: 'x' }), keys],
    ];
    for (const [key, expected] of cases) {
      for (const type of [t.record(key, Number), t.map(key, Number)]) {
        expect(
          accepted(
            type,
            keys.map((each) => ({ [each]: 1 })),
          ).flatMap(Object.keys),
        ).to.eql(expected);
      }
    }
  });
});
