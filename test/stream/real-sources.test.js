import { PassThrough, Readable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { parse, t } from 'jsonex';
import { decodeStream, encodeStream } from 'jsonex/stream';
import { spelledValue } from '../support/arbitraries.js';
import { check, encodings, shapeOf, tally } from '../support/index.js';
import { drain, split } from './support.js';

describe('a source that has gone quiet', () => {
  const long = `{"a":"${'x'.repeat(5000)}"`;

  it('is closed when the loop is left', async () => {
    const chunks = [long, '}\n'];
    const nodeStream = new PassThrough({ objectMode: true });
    let isCancelled = false;
    const webStream = new ReadableStream({
      start: (controller) => chunks.forEach((chunk) => controller.enqueue(chunk)),
      cancel: () => void (isCancelled = true),
    });
    chunks.forEach((chunk) => nodeStream.write(chunk));
    for (const source of [nodeStream, webStream]) {
      for await (const item of decodeStream(source)) if (item) break;
    }
    await turn();
    expect([nodeStream.destroyed, isCancelled, webStream.locked]).to.eql([true, true, false]);
  });

  it('gives the items that are whole, however few bytes they are', async () => {
    for (const [name, bytes] of Object.entries(encodings('{"a":1}\n{"b"'))) {
      const source = new PassThrough();
      source.write(bytes);
      const items = decodeStream(source);
      expect((await items.next()).value, name).to.eql({ a: 1 });
      await items.return();
    }
  });
});

describe('encodeStream with bytes', () => {
  it('is the body of a web Response, which decodeStream reads', async () => {
    const type = t.object({ at: Date });
    const rows = [{ at: new Date(0) }];
    const { body } = new Response(Readable.toWeb(encodeStream(rows, {}, { bytes: true, type })));
    expect(await drain(decodeStream(body, type))).to.eql({ items: rows });
  });
});

describe('decodeStream with a path', () => {
  const read = (text, path, type) => drain(decodeStream(split(text, [3]), type, {}, { path }));

  it('gives the list there, whatever surrounds it and however it is cut', async () => {
    const reached = tally();
    await check(
      fc.asyncProperty(
        spelledValue,
        fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
        fc.boolean(),
        async (other, sizes, hasBraces) => {
          reached.note(hasBraces ? 'braces' : 'no braces', shapeOf(parse(`[${other}\n]`)[0]));
          const entries = `rows: [0], x: ${other}\ndata { a: [[1]], rows: [${other}\n${other}], z: ${other}}`;
          const text = hasBraces ? `{${entries}}` : entries;
          const items = decodeStream(split(text, sizes), t.any, {}, { path: 'data.rows' });
          expect(await drain(items)).to.eql({ items: parse(text).data.rows });
        },
      ),
    );
    reached.expectEach(['braces', 'no braces', 'list', 'object', 'simple'], 10);
  });

  it('reads that list of each document', async () => {
    expect(await read('{"rows":[1,2]}\n{"rows":[]}\n{"n":[0],"rows":[3]}', 'rows')).to.eql({
      items: [1, 2, 3],
    });
    expect(await read('[[1], [2]]', '/1')).to.eql({ items: [2] });
  });

  it('says what is wrong, and where', async () => {
    const wrong = [
      ['{"row": [1]}', 'PATH', '1:1: rows: no such value'],
      ['a: 1', 'PATH', 'rows: no such value'],
      ['7', 'PATH', 'rows: no such value'],
      ['{"rows": null}', 'TYPE', '1:10: rows: expected a list'],
      ['{"rows": [1, "x"]}', 'TYPE', '1:14: rows.1: expected a number'],
      ['{"rows": [1], "rows": [2]}', 'SYNTAX', 'duplicate key'],
      ['{"rows": [1], "a": [', 'SYNTAX', '1:20: the [ on line 1 is never closed'],
      ['{"rows": [1]', 'SYNTAX', '1:1: the { on line 1 is never closed'],
      ['{"a": "b" 1, "rows": []}', 'SYNTAX', 'missing comma'],
    ];
    for (const [text, code, message] of wrong) {
      expect(await read(text, 'rows', Number), text)
        .to.include({ code })
        .and.property('message')
        .includes(message);
    }
  });

  it('keeps nothing of a long sibling', async () => {
    const text = `{"skipped": [${'{"a": 1}, '.repeat(5000)}0], "rows": [1]}`;
    const items = decodeStream(split(text, [500]), Number, { maxItemLength: 20 }, { path: 'rows' });
    expect(await drain(items)).to.eql({ items: [1] });
  });
});

describe('decodeStream with onError', () => {
  const type = t.object({ a: Number });
  async function read(text, option = {}) {
    const errors = [];
    const onError = ({ code, line, path }) => errors.push(`${code} ${line} ${path}`);
    return { ...(await drain(decodeStream(split(text, [5]), type, option, { onError }))), errors };
  }

  it('goes on after each bad line', async () => {
    const lines = [
      'Error: x',
      '{"a":1}',
      '{"a":',
      '{"a":2}\r',
      '',
      '{"a":"x"}',
      '{"a":3} 4',
      '[',
      '{"a":5},{}',
      '{"a":6}',
    ];
    expect(await read(lines.join('\n'))).to.eql({
      items: [{ a: 1 }, { a: 2 }, { a: 6 }],
      errors: ['SYNTAX 1 0', 'SYNTAX 3 2', 'TYPE 6 4,a', 'SYNTAX 7 5', 'SYNTAX 8 6', 'SYNTAX 9 7'],
    });
    expect(await read('{a:1}\n{"a":2}', { json: { dialect: 'jsonl' } })).to.eql({
      items: [{ a: 2 }],
      errors: ['SYNTAX 1 0'],
    });
  });

  it('goes on after a wrong item of a list, but not after bad syntax there', async () => {
    expect(await read('[{a: x}, {a: 1}, {a 2}, {a: 3}]')).to.deep.include({
      items: [{ a: 1 }],
      errors: ['TYPE 1 0,a'],
      code: 'SYNTAX',
    });
  });
});

describe('a bare word among records', () => {
  it('keeps its value, with a warning', async () => {
    const lines = [];
    const items = decodeStream(
      'oops\n{"a":1}\n"fine"\nagain',
      t.any,
      {},
      { onWarning: ({ line }) => lines.push(line) },
    );
    expect(await drain(items)).to.eql({ items: ['oops', { a: 1 }, 'fine', 'again'] });
    expect(lines).to.eql([1, 4]);
  });
});
