// Schemas are written for Ajv, so its verdict is the right one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { expect } from 'chai';
import { sampled } from '../support/depth.js';
import { suite } from '../support/index.js';
import { inFolder } from './support.js';

const DRAFT_4 = 'http://json-schema.org/draft-04/schema#';
const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';

const textOf = (data) => (data instanceof String ? String(data) : JSON.stringify(data));

// Checks pairs of a schema's file and data in one process, and gives each pair's findings. The wrapper
// lets any data name its schema.
async function findingsOf(pairs, others = {}) {
  const files = Object.fromEntries(
    Object.entries(others).map(([name, each]) => [name, textOf(each)]),
  );
  pairs.forEach(([schema, data], at) => {
    files[`${encodeURIComponent(schema)}.wrap`.slice(-80)] = JSON.stringify({
      properties: { v: { $ref: schema } },
    });
    const $schema = `./${`${encodeURIComponent(schema)}.wrap`.slice(-80)}`;
    files[`data-${at}.jsonc`] = `{"$schema": "${$schema}", "v": ${textOf(data)}\n}`;
  });
  const { stdout } = await inFolder(files).run('check --json data-*.jsonc');
  const errors = JSON.parse(stdout).filter(({ severity }) => severity === 'error');
  return pairs.map((_, at) => errors.filter(({ file }) => file === `data-${at}.jsonc`));
}

// Each case is a schema, data that it takes, and data that it refuses.
async function expectVerdicts(cases, others) {
  const schemas = Object.fromEntries(cases.map(([schema], at) => [`${at}.schema`, schema]));
  const pairs = cases.flatMap(([, ...data], at) => data.map((each) => [`${at}.schema`, each]));
  const found = await findingsOf(pairs, { ...schemas, ...others });
  cases.forEach(([schema], at) => {
    const [ofValid, ofInvalid] = found.slice(at * 2);
    expect(ofValid, textOf(schema)).to.eql([]);
    expect(
      ofInvalid.filter(({ code }) => code !== 'FILE'),
      textOf(schema),
    ).not.to.eql([]);
  });
}

async function reasonsOf(cases) {
  const schemas = Object.fromEntries(cases.map(([schema], at) => [`${at}.schema`, schema]));
  const pairs = cases.map(([, data], at) => [`${at}.schema`, data]);
  return (await findingsOf(pairs, schemas)).map((each) =>
    each.map(({ message }) => message).join(' | '),
  );
}

describe('check with a schema that was written for Ajv', () => {
  it('applies later keywords in draft 4, and the keywords beside a $ref', async () => {
    const definitions = { text: { type: 'string' } };
    await expectVerdicts([
      [{ $schema: DRAFT_4, oneOf: [{ const: 'x' }, { const: 'y' }] }, 'x', 'z'],
      [{ $schema: DRAFT_4, if: { const: 1 }, else: { type: 'null' } }, 1, 2],
      [{ $schema: DRAFT_4, minimum: 1, exclusiveMinimum: true }, 2, 1],
      [{ $schema: DRAFT_4, $ref: '#/definitions/text', minLength: 2, definitions }, 'ab', 'a'],
      [{ $schema: DRAFT_7, $ref: '#/definitions/text', minLength: 2, definitions }, 'ab', 'a'],
      [{ $schema: DRAFT_7, type: 'object', unevaluatedProperties: false }, { a: 1 }, 1],
      [{ type: 'string', nullable: true }, null, 1],
      [{ type: 'object', required: false, constructor: 1 }, {}, 1],
    ]);
  });

  it('tells data from keywords', async () => {
    const named = { $id: 'a', $schema: 'b', $ref: 'c', $anchor: 'd' };
    await expectVerdicts([
      [{ examples: [{ items: [] }], prefixItems: [{ type: 'null' }] }, [null], [1]],
      [{ items: [{}], additionalItems: false, unevaluatedProperties: false }, [1], [1, 2]],
      [{ dependentRequired: { default: ['b'] } }, { default: 1, b: 1 }, { default: 1 }],
      [{ const: named }, named, {}],
      [{ $schema: DRAFT_4, enum: [{ id: 'a' }] }, { id: 'a' }, {}],
      [{ $ref: '#/x/default', x: { default: { $ref: '#/x/a' }, a: { const: named } } }, named, {}],
    ]);
  });

  it('lets no $id replace another schema', async () => {
    const withId = ($id, top) => [
      { ...top, required: ['port'], properties: { port: { $id, type: 'number' } } },
      { port: 1 },
      {},
    ];
    const $id = 'https://example.org/root.json';
    const twins = { a: { $id: 'x', type: 'null' }, b: { $id: 'x', type: 'number' } };
    await expectVerdicts([
      withId('#/properties/port'),
      withId('#/properties/100%', { $schema: DRAFT_7 }),
      withId(''),
      withId(`${$id}#/properties/port`, { $id }),
      [{ properties: twins }, { a: null, b: 1 }, { a: 1 }],
      [{ $ref: '#x', $defs: { a: { $id: '#x', type: 'null' } } }, null, 1],
      [{ $ref: '#/$defs/a/items', $defs: { a: { $id, items: { type: 'null' } } } }, null, 1],
    ]);
  });

  it('takes any name and any pattern', async () => {
    const patternProperties = { '^(?<n>a)\\k<n>$': true, '^(?<n>b)\\1\\-$': true };
    const refersTo = (name, spelled = name) => [
      { $ref: `#/definitions/${spelled}`, definitions: { [name]: { type: 'null' } } },
      null,
      1,
    ];
    await expectVerdicts([
      [{ patternProperties, additionalProperties: false }, { aa: 1, 'bb-': 1 }, { b: 1 }],
      [{ pattern: '^\\p{L}\\-$' }, 'é-', 'p{L}-'],
      [{ pattern: '^a{$' }, 'a{', 'a'],
      [{ pattern: '^\\d{4}\\-\\d{2}$' }, '2020-01', '2020'],
      [{ properties: { 'C#': { type: 'null' } } }, { 'C#': null }, { 'C#': 1 }],
      ...['Box<T>', 'C#', 'a b|[c]', '100%', 'é'].map((name) => refersTo(name)),
      refersTo('C#:/', 'C%23%3A~1'),
    ]);
  });

  it('asserts each format in each draft', async () => {
    const formats = [
      ['email', 'a@b.org', 'a@[foo:bar]'],
      ['hostname', 'db-1.example.org', 'a b'],
      ['uuid', '123e4567-e89b-12d3-a456-426614174000', '123'],
      ['date-time', '2020-01-01 10:00:00Z', '2020-13-01T10:00:00Z'],
      ['int32', 1, 2 ** 31],
    ];
    for (const [format, ...data] of formats) {
      expect(
        data.map((each) => addFormats(new Ajv({ strict: false })).validate({ format }, each)),
      ).to.eql([true, false]);
    }
    formats.push(
      ['idn-hostname', 'bücher.example', 'bücher/example'],
      ['idn-email', 'jörg@bücher.example', 'jörg'],
      ['iri', 'https://bücher.example/ä', 'ä'],
    );
    await expectVerdicts(
      [DRAFT_4, DRAFT_7, undefined].flatMap(($schema) =>
        formats.map(([format, ...data]) => [{ $schema, format }, ...data]),
      ),
    );
  });

  it('counts with all the digits', async () => {
    const [big, next] = ['1234567890123456788', '1234567890123456789'];
    const text = (each) => new String(each);
    await expectVerdicts([
      [{ multipleOf: 0.01 }, 9999999999.99, 0.001],
      [{ multipleOf: 1 }, 1e21, 1.00000001],
      [{ multipleOf: 2 }, text(big), text(next)],
      [text(`{multipleOf: ${next}}`), text(next), 1],
      [{ uniqueItems: true }, text(`[${big}, ${next}]`), text(`[${big}, ${big}]`)],
      [
        { uniqueItems: true },
        text(`[{a: ${big}}, {a: ${next}}]`),
        text('[{a: 1, b: 2}, {b: 2, a: 1.0}]'),
      ],
    ]);
  });

  it("lets no $vocabulary reach another file's schema", async () => {
    const $vocabulary = { 'https://json-schema.org/draft/2020-12/vocab/core': true };
    const $id = 'https://json-schema.org/draft/2020-12/schema';
    await expectVerdicts([
      [{ $id, $vocabulary, type: 'null' }, null, 1],
      [{ type: 'null' }, null, 1],
    ]);
  });

  it('finds a sibling file whose $id has no extension', async () => {
    const site = 'https://example.org/schemas';
    await expectVerdicts(
      [
        [{ $id: `${site}/root`, $ref: 'address' }, null, 1],
        [{ $id: `${site}/root`, $ref: '/schemas/address' }, null, 1],
        [{ $ref: `${site}/address` }, null, 1],
        [{ $ref: 'user#/$defs/a' }, null, 1],
        [{ $id: 'urn:a:b', $ref: 'user.json#/$defs/a' }, null, 1],
      ],
      {
        'address.schema.json': { $id: `${site}/address`, type: 'null' },
        'user.json': { $id: 'user', $defs: { a: { type: 'null' } } },
      },
    );
  });

  it('names the keys that a not or a oneOf objects to', async () => {
    const needs = (...required) => ({ required });
    const data = { a: 1, b: 1, c: 1 };
    expect(
      await reasonsOf([
        [{ not: needs('a') }, data],
        [{ not: needs('a', 'b') }, data],
        [{ not: { anyOf: [needs('x'), needs('b')] } }, data],
        [
          {
            oneOf: [needs('a', 'c'), needs('x'), { $ref: '#/$defs/b' }],
            $defs: { b: needs('b', 'c') },
          },
          data,
        ],
        [{ oneOf: [{ properties: { a: {}, x: {} } }, {}] }, data],
        [{ oneOf: [needs('a'), {}] }, 1],
      ]),
    ).to.eql([
      'the key "a" is not allowed here',
      'the keys "a" and "b" are not allowed together',
      'the key "b" is not allowed here',
      'this does not match exactly one subschema (2 matches): one by "a", one by "b"',
      'this does not match exactly one subschema (2 matches): one by "a", one by no key of its own',
      'this does not match exactly one subschema (2 matches)',
    ]);
  });

  it('says where a schema is malformed', async () => {
    expect(
      (
        await reasonsOf([
          [{ properties: { a: { required: true } } }, {}],
          [{ items: { $id: 'b', pattern: '(' } }, 1],
          [{ anyOf: [] }, 1],
          [{ not: { $ref: '#/$defs/a' } }, 1],
          [{ exclusiveMinimum: true }, 1],
        ])
      ).map((each) => each.replace(/^.*[/\\](?=\d\.schema)|this schema cannot be used: /g, '')),
    ).to.eql([
      '0.schema:1:32: properties.a.required: "required" must be a list of keys, in the schema of the object',
      '1.schema:1:31: items.pattern: "pattern" must be a regular expression',
      '2.schema:1:10: anyOf: "anyOf" must be a list of schemas',
      '3.schema:1:16: not.$ref: there is no schema at "#/$defs/a"',
      '4.schema:1:21: exclusiveMinimum: "exclusiveMinimum" must be a number',
    ]);
  });

  it('reads a file that names no draft in the draft of the root schema', async () => {
    const { run } = inFolder({
      'root.json': JSON.stringify({ $schema: DRAFT_4, items: { $ref: 'part.json' } }),
      'part.json': '{"minimum": 1, "exclusiveMinimum": true}',
      'a.json': '[2, 1]',
    });
    const findings = JSON.parse((await run('check --json --schema root.json a.json')).stdout);
    expect(findings.map(({ message }) => message)).to.eql(['1 is not greater than 1']);
  });

  it('lists an unusable schema under --json', async () => {
    const { run } = inFolder({ 's.json': '{"required": true}', 'a.json': '{}' });
    for (const [file, code] of [
      ['s.json', 'VALIDATION'],
      ['none.json', 'FILE'],
    ]) {
      const { status, stdout } = await run(`check --json --schema ${file} a.json`);
      expect(status).to.equal(1);
      expect(JSON.parse(stdout)).to.have.length(1).and.property(0).includes({ file, code });
    }
  });

  it("gives SchemaStore's verdict on each of its test files", async function () {
    if (!suite('schemastore')) this.skip();
    const all = ['test', 'negative_test'].flatMap((kind) =>
      readdirSync(join(suite('schemastore'), kind)).flatMap((name) =>
        readdirSync(join(suite('schemastore'), kind, name)).map((file) => ({
          file: join(suite('schemastore'), kind, name, file),
          schema: pathToFileURL(join(suite('schemastore'), 'schemas/json', `${name}.json`)).href,
          isValid: kind === 'test',
        })),
      ),
    );
    // Compiling a schema takes most of the time, so the sample is of schemas.
    const schemas = sampled([...new Set(all.map(({ schema }) => schema))]);
    const cases = all.filter(({ schema }) => schemas.includes(schema));
    const found = await findingsOf(
      cases.map(({ file, schema }) => [
        schema,
        new String(readFileSync(file, 'utf8').replace(/^\ufeff/, '')),
      ]),
    );
    const isRight = ({ isValid }, at) =>
      isValid ? found[at].length === 0 : found[at].some(({ code }) => code !== 'FILE');
    expect(cases.filter((each, at) => !isRight(each, at)).map(({ file }) => file)).to.eql([]);
    expect(all.length).to.be.above(700);
  });
});
