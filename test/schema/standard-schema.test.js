import { expect } from 'chai';
import { t } from 'jsonex';
import { toStandardSchema } from 'jsonex/schema';

describe('toStandardSchema', () => {
  it('takes undefined for an optional type alone', () => {
    const validate = (type) => toStandardSchema(type)['~standard'].validate(undefined);
    expect(validate(t.optional(t.object({ a: Number })))).to.eql({ value: undefined });
    expect(validate(Number).issues).to.have.length(1);
  });

  it('says that a field with a default is optional in the input, and present in the output', () => {
    class Query {
      page = 1;
    }
    const { input, output } = toStandardSchema(Query)['~standard'].jsonSchema;
    const options = { target: 'draft-07', libraryOptions: { other: 1 } };
    expect([input(options).required, output(options).required]).to.eql([undefined, ['page']]);
  });
});
