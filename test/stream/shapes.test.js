import { expect } from 'chai';
import { t } from 'jsonex';
import { decodeStream, encodeStream } from 'jsonex/stream';

async function gather(items) {
  const all = [];
  try {
    for await (const item of items) all.push(item);
  } catch (error) {
    all.push(`${error.code} ${error.message}`);
  }
  return all;
}

// The result must not depend on where the text is cut.
async function read(text, options, type, option) {
  const whole = await gather(decodeStream(text, type, option, options));
  expect(await gather(decodeStream([...text], type, option, options))).to.eql(whole);
  return whole;
}

describe('concatenated JSON', () => {
  it('is read document by document', async () => {
    expect(await read('{"a":1}{"a":"}"} {"a":[]}\n[1]')).to.eql([
      { a: 1 },
      { a: '}' },
      { a: [] },
      [1],
    ]);
    expect(await read('[1][2]', { documents: true })).to.eql([[1], [2]]);
    expect(await read('{"r":[1]}{"r":[2]}', { path: 'r' })).to.eql([1, 2]);
  });

  it('is not held whole, though it has no comma or line end', async () => {
    const pieces = Array(2000).fill('{"a":1}');
    expect(await gather(decodeStream(pieces, undefined, { maxItemLength: 10 }))).to.eql(
      pieces.map(() => ({ a: 1 })),
    );
  });

  it('is an error inside a list, and in strict JSON Lines', async () => {
    expect((await read('[{}{}]')).at(-1)).to.include('SYNTAX');
    expect((await read('{}{}', {}, undefined, { json: { dialect: 'jsonl' } })).at(-1)).to.include(
      'SYNTAX',
    );
  });
});

describe('the entries of an object', () => {
  const entries = true;

  it('come as pairs, with or without braces or a path', async () => {
    const pairs = [
      ['a', { n: 1 }],
      ['__proto__', [2]],
      ['c', 'x y'],
    ];
    const body = 'a { n: 1 }\n"__proto__": [2], c: x y';
    expect(await read(`{${body}}`, { entries })).to.eql(pairs);
    expect(await read(body, { entries })).to.eql(pairs);
    expect(await read(`n: 1, in { ${body} }, z: 1`, { entries, path: 'in' })).to.eql(pairs);
  });

  it('have errors that name the key', async () => {
    expect(await read('{a: "1", b: x}', { entries }, Number)).to.eql([
      ['a', 1],
      'TYPE 1:13: b: expected a number, got "x"',
    ]);
    expect(await read('[1]', { entries })).to.eql(['TYPE 1:1: expected an object']);
    expect((await read('{a: 1,', { entries })).at(-1)).to.include('never closed');
    expect((await read('{a: 1, 2}', { entries })).at(-1)).to.include('SYNTAX');
  });
});

describe('a body that holds no records', () => {
  it('is a warning among documents', async () => {
    for (const [text, reason] of [
      ['data: {"a":1}\n\ndata: {"a":2}', 'only the last value'],
      ['Bad Gateway', 'bare text'],
    ]) {
      const reasons = [];
      await gather(
        decodeStream(
          text,
          undefined,
          {},
          { documents: true, onWarning: (each) => reasons.push(each.reason) },
        ),
      );
      expect(reasons).to.have.length(1);
      expect(reasons[0]).to.include(reason);
    }
  });

  it('is an error if a path is sought', async () => {
    expect(await read('\n', { path: 'rows' })).to.eql([
      'PATH 2:1: rows: no such value; the input is empty',
    ]);
  });
});

describe('a copy with t.json', () => {
  it('is exact', async () => {
    const text =
      '{"n":12345678901234567890,"$id":"a","$type":"X","$ref":"#/a","$$x":-0,"__proto__":{"$delete":true}}\nnull\n[1]\n';
    const records = decodeStream(text, t.json, { json: { dialect: 'jsonl' } });
    expect(
      (await gather(encodeStream(records, {}, { type: t.json, documents: true }))).join(''),
    ).to.equal(text);
  });
});
