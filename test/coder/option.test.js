import { expect } from 'chai';
import { coder, defineType, exclude, JSONCoder, JSONCoderOption, mask, t } from 'jsonex';
import { failure, node, projectWith } from '../support/index.js';

const { encode } = JSONCoder;

describe('JSONCoderOption', () => {
  it('takes effect when it changes after use', () => {
    class User {
      name = 'a';
      scratch = 1;
      pin = null;
    }
    const option = new JSONCoderOption();
    const filter = exclude('nothing');
    const steps = [
      [() => option.addDefaultFilter(filter), '{"name":"a","scratch":1,"pin":null}'],
      [() => option.getDefaultFilter().addProperties('scratch'), '{"name":"a","pin":null}'],
      [() => (option.omitNull = true), '{"name":"a"}'],
      [() => defineType(User, { fields: { name: { name: 'n' } } }), '{"n":"a"}'],
      [() => option.getJsonOption().setQuoteChar('`').setAlwaysQuoteName(false), '{n:`a`}'],
      [
        () =>
          option
            .getJsonOption()
            .setIndentFactor(1)
            .setTrailingComma(true)
            .setOmitRootBrackets(true),
        'n: `a`,',
      ],
      [() => option.addFilterFor(User, mask('name')), 'n: `[Masked]`,'],
      [() => filter.addProperties('n'), '{}'],
    ];
    for (const [change, expected] of steps) {
      change();
      expect(encode(new User(), option)).to.equal(expected);
    }
  });

  it('inherits from the global option', () => {
    const folder = projectWith({
      'main.js': `
        import { JSONCoder, JSONCoderOption, mask } from 'jsonex';
        const own = new JSONCoderOption({ strictOrder: true });
        const value = { pin: 1, a: null };
        console.log(JSONCoder.encode(value, own));
        JSONCoder.global.option.addDefaultFilter(mask('pin')).set({ omitNull: true });
        console.log(JSONCoder.encode(value, own), JSONCoder.encode(value, { omitNull: false }));`,
    });
    expect(node(['main.js'], { cwd: folder }).stdout).to.equal(
      '{"a":null,"pin":1}\n{"pin":"[Masked]"} {"pin":"[Masked]","a":null}\n',
    );
  });

  it("lays a call's option over its coder's, and can be copied", () => {
    const base = JSONCoderOption.ofIndentFactor(1).addDefaultFilter(mask('pin'));
    expect(new JSONCoder(base).encode({ pin: 1, a: null }, { omitNull: true })).to.equal(
      '{\n "pin": "[Masked]"\n}',
    );
    const copy = new JSONCoderOption(base).addDefaultFilter(exclude('a'));
    copy.getJsonOption().setIndentFactor(0);
    expect(encode({ pin: 1, a: 2 }, copy)).to.equal('{"pin":"[Masked]"}');
    expect(encode({ a: 2 }, base)).to.equal('{\n "a": 2\n}');
    expect(new JSONCoder({ json: { lenient: true } }).decode('{x}')).to.eql({ 0: 'x' });
  });

  it('refuses what it does not know', () => {
    const option = new JSONCoderOption();
    failure(() => encode(1, { dedupWithRefs: true }), 'USAGE', 'did you mean "dedupWithRef"?');
    failure(() => encode(1, Object.assign(new JSONCoderOption(), { omitNulls: true })), 'USAGE');
    failure(() => encode(1, { json: { indent: 2 } }), 'USAGE', 'unknown json option');
    failure(() => encode(1, { truncate: { length: 2 } }), 'USAGE', 'unknown truncate setting');
    failure(() => encode(1, { timeZone: 'Mars/Olympus' }), 'USAGE', 'timeZone');
    failure(() => encode(1, { typeStyle: { typeKey: 'a' } }), 'USAGE', 'typeStyle');
    failure(() => encode(1, { typeStyle: { property: 1 } }), 'USAGE', 'typeStyle');
    failure(() => encode(1, { mergeArray: {} }), 'USAGE', 'mergeArray');
    failure(() => option.addDefaultFilter('password'), 'USAGE', 'a filter must be');
    failure(() => option.addFilterFor('User', mask('a')), 'USAGE');
    failure(() => option.addCoder({}), 'USAGE');
    failure(() => mask(5), 'USAGE');
    failure(() => coder(Date, { encode: String }), 'USAGE');
    failure(
      () => defineType(class {}, { fields: { a: { requird: true } } }),
      'USAGE',
      'did you mean "required"?',
    );
    failure(() => defineType(class {}, { fields: { a: undefined } }), 'USAGE', 't.lazy');
    failure(() => t.array(undefined), 'USAGE', 't.lazy');
    failure(() => t.enum(['a'], { default: 'b' }), 'USAGE');
    failure(() => JSONCoder.decodeTo('{}', 5), 'USAGE');
  });
});
