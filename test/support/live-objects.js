// Encodes objects that are tied to the event loop or to native handles, and prints their number.
import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { createHash, createSecretKey } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createReadStream, watch } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { PassThrough } from 'node:stream';
import { MessageChannel, Worker } from 'node:worker_threads';
import { createGzip } from 'node:zlib';
import { defineType, include, JSONCoder, JSONCoderOption } from 'jsonex';

class User {
  password = '';
}
// The other two are names that Node's own objects have.
const secret = { secret: true };
defineType(User, { fields: { password: secret, highWaterMark: secret, buffer: secret } });

const server = createServer().listen(0, '127.0.0.1');
await once(server, 'listening');
const socket = connect(server.address().port, '127.0.0.1');
const [[accepted]] = await Promise.all([once(server, 'connection'), once(socket, 'connect')]);
const worker = new Worker('setInterval(() => {}, 1000)', { eval: true });
const child = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
const cargo = { password: 'x', at: new Date(0) };
const closable = [createSocket('udp4'), watch(import.meta.filename), new MessageChannel().port1];

const live = [
  ...[server, socket, accepted, worker, child, ...closable],
  createGzip(),
  new PassThrough(),
  createReadStream(import.meta.filename),
  createHash('sha256'),
  createSecretKey(Buffer.alloc(8)),
  AbortSignal.timeout(1),
  setTimeout(() => {}, 1, cargo),
  setImmediate(() => {}, cargo),
  Object.assign(new Error('reset'), { socket }),
];
// Under an include, any key may be one that a class hides.
const options = [{}, { showType: true }, new JSONCoderOption().addFilterFor(User, include('name'))];
for (const option of options) {
  for (const value of live) {
    assert.equal(typeof JSON.parse(JSONCoder.encode(value, option)), 'object');
  }
}
assert.throws(
  () => JSONCoder.decodeTo('_handle { $replace {} }', createGzip()),
  /never constructed/,
);

for (const each of [server, ...closable]) each.close();
socket.destroy();
child.stdin.end();
await worker.terminate();
console.log(`${live.length} objects`);
