// Times a keystroke in a 2,000-line config, from the change to its diagnostics, as an editor sees it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { connect } from '../test/lsp/client.js';

const Service = t.object({
  host: String,
  port: Number,
  tls: Boolean,
  level: t.enum(['debug', 'info']),
  tags: t.array(String),
  retry: t.object({ times: Number, wait: String }),
});
const service = (index) => `  service${index} {
    # Owned by team ${index % 7}.
    host: host${index}.internal
    port: \${PORT:-${8000 + index}}
    tls: true
    level: info
    tags: [web, "zone ${index % 3}"]
    retry { times: 3, wait: PT5S }
  }
`;
const text = `$schema: ./app.schema.json\nservices {\n${Array.from({ length: 200 }, (_, index) => service(index)).join('\n')}}\n`;

const folder = mkdtempSync(join(tmpdir(), 'jsonex-bench-'));
const schema = toJSONSchema(t.object({ services: t.record(Service) }), {}, { layer: true });
writeFileSync(join(folder, 'app.schema.json'), JSON.stringify(schema));
const client = await connect([resolve('dist/cli.js'), 'lsp'], folder);
await client.notify('didOpen', 'app.jsonex', { text });
const times = [];
// Half of these leave a syntax error, and the others an unknown key.
for (const [index, key] of [...'timeout: 30, '.repeat(8)].entries()) {
  const at = { line: 1003, character: index };
  const start = performance.now();
  await client.notify('didChange', 'app.jsonex', {
    contentChanges: [{ range: { start: at, end: at }, text: key }],
  });
  times.push(performance.now() - start);
}
await client.close();
rmSync(folder, { recursive: true });
times.sort((a, b) => a - b);
const at = (share) => `${times[Math.floor((times.length - 1) * share)].toFixed(0)} ms`;
console.log(
  `A keystroke in ${text.split('\n').length} lines: median ${at(0.5)}, 95th percentile ${at(0.95)}`,
);
