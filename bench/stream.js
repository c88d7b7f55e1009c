// Decodes 500 MB, one array on one line, and prints the figures as JSON. It is run with a small
// heap.
import assert from 'node:assert';
import { Readable } from 'node:stream';
import { decodeStream } from 'jsonex/stream';
import { textsOf } from './data.js';

const { items } = JSON.parse(textsOf('service', 1e6)('json'));
const block = Buffer.from(`${JSON.stringify(items).slice(1, -1)},`);
const blocks = Math.ceil(500e6 / block.length);

function* chunks() {
  yield Buffer.from('[');
  for (let i = 0; i < blocks; i++) {
    for (let offset = 0; offset < block.length; offset += 65536) {
      yield block.subarray(offset, offset + 65536);
    }
  }
  yield Buffer.from(']');
}

let count = 0;
const start = performance.now();
for await (const item of decodeStream(Readable.from(chunks()))) {
  assert.strictEqual(item.db.password, items[count++ % items.length].db.password);
}
assert.strictEqual(count, blocks * items.length);
const [ms, peak] = [performance.now() - start, process.resourceUsage().maxRSS * 1024];
console.log(JSON.stringify({ bytes: blocks * block.length, count, ms, peak }));
