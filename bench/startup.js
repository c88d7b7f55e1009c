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

/** The median milliseconds of each program. They take turns, so that they share any noise. */
export function measureStartup(cwd) {
  for (const folder of ['config', 'node_modules']) mkdirSync(join(cwd, folder));
  symlinkSync(ROOT, join(cwd, 'node_modules/jsonex'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/config'), join(cwd, 'node_modules/config'), 'junction');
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
  const names = Object.keys(PROGRAMS);
  names.forEach((name, i) => writeFileSync(join(cwd, `${i}.mjs`), PROGRAMS[name]));
  const run = (i) =>
    execFileSync(process.execPath, [`${i}.mjs`], { cwd, env: { NODE_ENV: 'production' } });
  for (const i of [1, 2]) assert.deepStrictEqual(JSON.parse(run(i)), JSON.parse(run(3)));
  const times = names.map(() => []);
  for (let round = 0; round < RUNS; round++) {
    times.forEach((list, i) => {
      const start = performance.now();
      run(i);
      list.push(performance.now() - start);
    });
  }
  return Object.fromEntries(names.map((name, i) => [name, median(times[i])]));
}
