import assert from 'node:assert';
import { PassThrough, Readable } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { setImmediate as turn } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { JSONCoderOption, mask, parse, t } from 'jsonex';
import { decodeStream, encodeStream } from 'jsonex/stream';
import { document, json, text } from '../support/arbitraries.js';
import { check, encodings, failure, tally } from '../support/index.js';
import { drain, split } from './support.js';

class Row {
  n = 0;
}

describe('decodeStream', () => {
  for (const [source, items, options] of [
    ['[1, {a: x}, [2],] // end', [1, { a: 'x' }, [2]]],
    ['{"a":1}\n{"a":2}', [{ a: 1 }, { a: 2 }]],
    ['[1]\n[2]\n', [[1], [2]], { documents: true }],
    ['a: 1\nb: 2', [{ a: 1, b: 2 }]],
    ['# nothing', []],
    ['[]', []],
  ]) {
    it(`reads ${JSON.stringify(source)}`, async () => {
      for (const chunks of [source, Buffer.from(source), split(source, [1])]) {
        expect(await drain(decodeStream(chunks, t.any, {}, options))).to.eql({ items });
      }
    });
  }

  it('reads typed items from Node and web streams, in any encoding', async () => {
    for (const bytes of Object.values(
      encodings(`[{n: "1", s: "${'é😀'.repeat(30)}"},\r\n{n: 2}]`),
    )) {
      for (const source of [
        Readable.from(split(bytes, [1])),
        Readable.toWeb(Readable.from(split(bytes, [3]))),
      ]) {
        assert.deepStrictEqual(
          (await drain(decodeStream(source, Row))).items,
          [1, 2].map((n) => Object.assign(new Row(), { n })),
        );
      }
    }
    expect(
      (
        await drain(
          decodeStream(Uint8Array.of(0x80), t.any, { json: { encoding: 'windows-1252' } }),
        )
      ).items,
    ).to.eql(['€']);
  });

  it('gives the line in the whole input, after the items before it', async () => {
    const lines = `[\r\n${'{n: 1},\r\n'.repeat(50)}`;
    for (const [ending, code, message] of [
      ['{n: 1}, {n: x}]', 'TYPE', 'f:52:13: 51.n: expected a number'],
      ['{n: 1}, {n: 1} {n: 2}]', 'SYNTAX', 'f:52:16: missing comma'],
      ['{n: 1}\xef\xbb\xbf, {n: 1} x', 'SYNTAX', 'f:52:17: missing comma'],
      ['{n: 1}', 'SYNTAX', 'f:1:1: the [ on line 1 is never closed'],
      ['{n: 1}}', 'SYNTAX', 'never closed'],
      ['{n: 1}]\n[2]', 'SYNTAX', 'f:53:1: text after the top-level array'],
      ['{n: 1}, "\xff"]', 'ENCODING', 'f:52:10: '],
      ['{n: 1}, "\xc3', 'ENCODING', 'f:52:10: '],
    ]) {
      const outcome = await drain(
        decodeStream(split(Buffer.from(lines + ending, 'latin1'), [7]), Row, {
          json: { file: 'f' },
        }),
      );
      expect(outcome.code).to.equal(code);
      expect(outcome.message).to.include(message);
      expect(outcome.items.length).to.be.at.least(51);
    }
  });

  it('gives the same items, and the same error, for any chunking', async () => {
    const sources = fc.oneof(
      document,
      fc.array(json).map((items) => JSON.stringify(items)),
      fc
        .tuple(document, fc.nat(), text)
        .map(([source, at, noise]) => source.slice(0, at % 40) + noise + source.slice(at % 40)),
    );
    const reached = tally();
    await check(
      fc.asyncProperty(
        sources,
        fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
        fc.boolean(),
        async (source, sizes, lenient) => {
          reached.note(
            (await drain(decodeStream(source, t.any, {}, { onWarning() {} }))).code ?? 'valid',
          );
          fc.pre(!source.includes('\0'));
          const bytes = Buffer.from(source);
          const option = { metaKeys: false, json: { lenient } };
          const whole = await drain(
            decodeStream(bytes, t.any, option, { documents: true, onWarning() {} }),
          );
          assert.deepStrictEqual(
            await drain(
              decodeStream(split(bytes, sizes), t.any, option, { documents: true, onWarning() {} }),
            ),
            whole,
          );
          assert.deepStrictEqual(
            await drain(decodeStream(split(bytes, sizes), t.any, option, { onWarning() {} })),
            await drain(decodeStream(bytes, t.any, option, { onWarning() {} })),
          );
          if (whole.code) return void failure(() => parse(bytes, { lenient }));
          const value = parse(bytes, { lenient });
          assert.deepStrictEqual(
            whole.items.length === 1 && !Array.isArray(value)
              ? whole.items[0]
              : whole.items.flat(9),
            Array.isArray(value) ? value.flat(9) : value === undefined ? [] : value,
          );
        },
      ),
      300,
    );
    reached.expectEach(['valid', 'SYNTAX'], 20);
  });

  it('gives an item as soon as its line has come, however long it is', async () => {
    const source = new PassThrough();
    const items = decodeStream(source);
    source.write('{}\n');
    expect((await items.next()).value).to.eql({});
    const next = items.next();
    for (const piece of [`{s: "${'x'.repeat(9000)}",`, ' n: 1', '}\n']) {
      source.write(piece);
      await turn();
    }
    expect((await next).value.n).to.equal(1);
    await items.return();
  });

  it('closes its source when the reader stops, and reports a source that fails', async () => {
    const source = Readable.from(Array(100).fill('1\n'));
    for await (const item of decodeStream(source)) if (item) break;
    expect(source.destroyed).to.equal(true);
    expect(
      await drain(
        decodeStream(
          new Readable({
            read() {
              this.destroy(new Error('reset'));
            },
          }),
        ),
      ),
    ).to.include({ code: 'FILE', message: 'the stream failed: reset' });
    expect((await drain(decodeStream([1]))).code).to.equal('USAGE');
    failure(() => decodeStream(5), 'USAGE');
  });

  it('limits one item, not the stream', async () => {
    const option = { maxItemLength: 20, maxInputLength: 20 };
    expect(
      (
        await drain(
          decodeStream(split('1,'.repeat(9000), [100]), t.any, option, { onWarning() {} }),
        )
      ).items,
    ).to.have.length(9000);
    function* endless() {
      for (yield '[1, "'; ;) yield 'x'.repeat(1000);
    }
    for (const source of [`[1, "${'x'.repeat(30)}"]`, endless()]) {
      expect(await drain(decodeStream(source, t.any, option, { onWarning() {} }))).to.deep.include({
        items: [1],
        code: 'LIMIT',
      });
    }
  });
});

describe('encodeStream', () => {
  it('writes an array or documents, with the filters of its option', async () => {
    const option = new JSONCoderOption().addDefaultFilter(mask('pin'));
    expect(await textOf(encodeStream([{ pin: 1 }, undefined], option))).to.equal(
      '[\n{"pin":"[Masked]"},\nnull\n]\n',
    );
    expect(await textOf(encodeStream([[1], 2], {}, { documents: true }))).to.equal('[1]\n2\n');
    expect(await textOf(encodeStream([]))).to.equal('[]\n');
    expect((await drain(decodeStream(encodeStream(Readable.from([new Row()])), Row))).items).to.eql(
      [new Row()],
    );
  });

  it('takes items only as fast as they are read', async () => {
    let taken = 0;
    function* rows() {
      while (taken < 1e6) yield { n: taken++, s: 'x'.repeat(1000) };
    }
    const stream = encodeStream(rows());
    stream.read(0);
    for (let i = 0; i < 50; i++) await turn();
    expect(taken).to.be.within(1, 200);
    stream.destroy();
  });

  it('names the item that fails', async () => {
    expect(
      (
        await drain(
          encodeStream([
            1,
            {
              get a() {
                throw new Error('no');
              },
            },
          ]),
        )
      ).message,
    ).to.equal('1.a: the getter threw: no');
    function* broken() {
      yield 1;
      throw new Error('no');
    }
    expect((await drain(encodeStream(broken()))).code).to.equal('CALLBACK');
  });
});
