// Runs the main entry point, bundled and minified, in headless Chromium. CHROMIUM names the
// program.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const contents = `
  import { DateTime } from 'luxon';
  import { format, JSONCoder, JSONCoderOption, mask, parse, setValue } from 'jsonex';
  class App { port = 0; at = new Date(0); pin = ''; extra = null; }
  const caught = (work) => { try { work(); } catch (error) { return [error.name, error.code, error.line]; } };
  const app = JSONCoder.decode(new TextEncoder().encode('port: "80", at: 2020/01/31, pin: 1'), App);
  const extra = [DateTime.utc(2020), new URL('https://example.org/'), Uint8Array.of(1).buffer];
  document.body.textContent = JSON.stringify([
    JSONCoder.encode(app, new JSONCoderOption().addFilterFor(App, mask('pin'))),
    JSONCoder.encode(JSONCoder.decode(JSONCoder.encode(extra, { showType: true })), { showType: true }),
    format(setValue('a:1 # c', 'b', 2)),
    caught(() => parse('a: 1\\nb')),
    caught(() => parse('['.repeat(1e5), { maxDepth: Infinity })),
  ]);`;

const folder = mkdtempSync(join(tmpdir(), 'jsonex-browser-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
await build({
  stdin: { contents, resolveDir: '.' },
  bundle: true,
  minify: true,
  platform: 'browser',
  outfile: join(folder, 'main.js'),
});
writeFileSync(
  join(folder, 'index.html'),
  '<!doctype html><meta charset="utf-8"><body><script src="main.js"></script>',
);

const flags = [
  'headless',
  'disable-gpu',
  'disable-quic',
  'no-first-run',
  'disable-background-networking',
  'disable-component-update',
  'disable-sync',
  `user-data-dir=${join(folder, 'profile')}`,
  'dump-dom',
];
// Chromium refuses to start as root with its sandbox.
if (process.getuid?.() === 0) flags.push('no-sandbox');
const page = execFileSync(
  process.env.CHROMIUM ?? 'chromium',
  [...flags.map((flag) => `--${flag}`), pathToFileURL(join(folder, 'index.html')).href],
  { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] },
);

assert.deepStrictEqual(JSON.parse(/<body>(.*)/.exec(page)[1].replace(/<\/body>.*/, '')), [
  '{"port":80,"at":"2020-01-31T00:00:00.000Z","pin":"[Masked]","extra":null}',
  '[{"$type":"DateTime","$value":"2020-01-01T00:00:00.000Z"},{"$type":"URL","$value":"https://example.org/"},{"$type":"ArrayBuffer","$value":"AQ=="}]',
  'a: 1 # c\nb: 2\n',
  ['JsonexError', 'SYNTAX', 2],
  ['JsonexError', 'LIMIT', 1],
]);
console.log('The minified bundle runs in Chromium.');
