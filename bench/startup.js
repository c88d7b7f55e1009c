// Times a new process that imports a config library and loads three files.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { textsOf } from './data.js';
import { median } from './median.js';

const RUNS = 101;
const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PROGRAMS = {
  'an empty module': '',
  jsonex: `import { loadConfig } from 'jsonex/config';
    console.log(JSON.stringify(loadConfig({ dir: 'config' }).value));`,
  'jsonex with classes': `import { t } from 'jsonex';
    import { loadConfig } from 'jsonex/config';
    class Pool { min = 0; max = 0; }
    class Db { host = ''; user = ''; password = ''; pool = new Pool(); }
    class Service { name = ''; enabled = false; port = 0; weight = 0; owner = null; db = new Db(); tags = ['']; }
    console.log(JSON.stringify(loadConfig({ dir: 'config', type: t.record(Service) }).value));`,
  config: `import config from 'config';
    console.log(JSON.stringify(config.util.toObject()));`,
};

/** The median milliseconds of each program. */
export function measureStartup(cwd) {
  prepare(cwd, { jsonex: ROOT, config: join(ROOT, 'node_modules/config') });
  const times = timesOf(cwd, Object.values(PROGRAMS)).map(median);
  return Object.fromEntries(Object.keys(PROGRAMS).map((name, i) => [name, times[i]]));
}

/** For each program that uses jsonex, its median milliseconds and its speed over another built package. */
export function compareStartup(cwd, earlier) {
  prepare(cwd, { jsonex: ROOT, earlier });
  return ['jsonex', 'jsonex with classes'].map((name) => {
    const program = PROGRAMS[name];
    const [now, before] = timesOf(cwd, [program, program.replaceAll("'jsonex", "'earlier")]);
    return { name, ms: median(now), speed: median(before.map((ms, i) => ms / now[i])) };
  });
}

function prepare(cwd, packages) {
  for (const folder of ['config', 'node_modules']) mkdirSync(join(cwd, folder));
  for (const [name, folder] of Object.entries(packages)) {
    symlinkSync(folder, join(cwd, 'node_modules', name), 'junction');
  }
  const { items } = JSON.parse(textsOf('service', 5e3)('json'));
  ['default', 'production', 'local'].forEach((name, layer) => {
    const services = items
      .slice(0, items.length >> layer)
      .map((item) => [item.name, { ...item, port: layer }]);
    writeFileSync(
      join(cwd, `config/${name}.json`),
      JSON.stringify(Object.fromEntries(services), null, 2),
    );
  });
}

// The programs take turns, so that they share any noise. All that print must print the same config.
function timesOf(cwd, programs) {
  programs.forEach((program, i) => writeFileSync(join(cwd, `${i}.mjs`), program));
  const run = (i) =>
    execFileSync(process.execPath, [`${i}.mjs`], { cwd, env: { NODE_ENV: 'production' } });
  const results = programs.flatMap((program, i) => (program ? [JSON.parse(run(i))] : []));
  for (const result of results) assert.deepStrictEqual(result, results[0]);
  const times = programs.map(() => []);
  for (let round = 0; round < RUNS; round++) {
    times.forEach((list, i) => {
      const start = performance.now();
      run(i);
      list.push(performance.now() - start);
    });
  }
  return times;
}
