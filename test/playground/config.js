// The Config tab's code, bundled as for the page and run without Node's globals, against the real loader.
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { bundle } from '../../examples/playground/bundle.js';
import { check, tally } from '../support/index.js';
import { loadFromDisk, optionsIn, valuesIn } from './real-loader.js';

const SECRET = 'hunter2';

// Lines for a layer: first those that a class takes, and then those that it may refuse.
const DB_LINES = [
  'db { host: "größe # 1\\n2" }',
  'db {\n  port: "6000"\n}',
  `db { password: ${SECRET} }`,
  `db { password: "\${NONE:-${SECRET}}", host: "\${db.password}" }`,
  `db { host: "pg://me:${SECRET}@db/app" }`,
  'db { host: "${HOME:-nowhere}", prot: 1 }',
  'db { port { $delete: true } }',
  'db { $replace: { port: 1 } }',
  'db: null',
  'db.port: 1',
];
const ANY_LINES = ['# nothing', '$extends: default.jsonex', '$extends: none.jsonex', 'a: "open'];
const LINES = {
  readme: [...DB_LINES, 'db { port: many }', `db { password: ${SECRET}, port: "\${db.password}" }`],
  service: [
    ...DB_LINES,
    'launched: 2020-01-31',
    'launched: soon',
    'timeout: 1h',
    'features: []',
    'features { $append: [a, 2] }',
    'db { url: "${db.host}:${db.port}" }',
  ],
  strict: [
    'port: 1',
    'log: debug',
    'workers: 3',
    `apiKey: ${SECRET}-is-long-enough`,
    `apiKey: ${SECRET}`,
    `apikey: ${SECRET}`,
    'log: inof',
  ],
};

describe("the playground's Config tab", () => {
  let tab;
  const realOptions = {};
  before(async () => {
    const { outputFiles } = await bundle({ entryPoints: ['src/config.js'], globalName: 'tab' });
    tab = runInNewContext(`${outputFiles[0].text};tab`, {
      TextDecoder,
      TextEncoder,
      URL,
      URLSearchParams,
    });
    for (const [name, { code }] of Object.entries(tab.CLASSES)) {
      realOptions[name] = await optionsIn(code);
    }
  });

  // Gives what the tab shows, once that has proved to be the real result, and free of the secret.
  function agreed(name, lower, upper = '') {
    const layers = { default: lower, production: upper };
    let [printed, errors, warnings] = ['', [], []];
    try {
      printed = tab.runConfig({ class: name, ...layers }, (warning) => warnings.push(warning));
    } catch (error) {
      if (!error.issues) throw error;
      errors = error.issues;
    }
    const issues = [...errors, ...warnings];
    const shown = { values: valuesIn(printed), problems: issues.map(({ message }) => message) };
    expect(shown, `${lower} | ${upper}`).to.eql(loadFromDisk(realOptions[name], layers));
    expect(printed + JSON.stringify(issues)).not.to.include(SECRET);
    return shown;
  }

  it('gives the values, origins and problems that real files give, and shows no secret', () => {
    expect(Object.keys(LINES)).to.eql(Object.keys(tab.CLASSES));
    for (const [name, lines] of Object.entries(LINES)) {
      const layer = fc
        .uniqueArray(fc.constantFrom(...lines, ...lines, ...ANY_LINES), {
          maxLength: 3,
          selector: (line) => /^\S+?\b/.exec(line)?.[0],
        })
        .map((each) => each.join('\n'));
      const seen = tally();
      check(
        fc.property(layer, layer, (lower, upper) => {
          const { values, problems } = agreed(name, lower, upper);
          seen.note(values.length > 0 ? 'result' : 'error');
          seen.note(
            ...([...values, ...problems].join().match(/did you mean|Masked\] from \w+/g) ?? []),
          );
        }),
        100,
      );
      seen.expectEach(
        ['result', 'error', 'did you mean', 'Masked] from default', 'Masked] from production'],
        2,
      );
    }
  });

  it('follows the paths of $extends and ${file:…} as the system does', () => {
    const isRead = (path) => {
      agreed('readme', `$extends: "${path}"`, 'db { port: 1 }');
      return agreed('readme', `db { host: "\${file:${path}}" }`).values.length > 0;
    };
    const good = ['production.jsonex', './/production.jsonex', '../config/production.jsonex'];
    const bad = [
      '.',
      'none',
      'none/../production.jsonex',
      'production.jsonex/',
      'default.jsonex/a',
    ];
    expect([...good, ...bad].filter(isRead)).to.eql(good);
  });

  it('takes layers that are empty, odd or no objects as the real loader does', () => {
    for (const text of [
      '',
      '\ufeffdb {}',
      'db {\r\n}',
      '\0\0',
      '[1]',
      '1',
      'db { $delete: true }',
    ]) {
      agreed('readme', text);
      agreed('service', 'timeout: 1', text);
    }
  });

  it('shows no secret that is mistyped, misshapen or referred to', () => {
    for (const text of [
      `db { password: "${SECRET}`,
      `db { password ${SECRET} }`,
      `db { pasword: ${SECRET} }`,
      `db { password: [${SECRET}] }`,
      `db { password { ${SECRET}: 1 } }`,
      `db { password: ${SECRET}, password: ${SECRET} }`,
      `db { password: "\${${SECRET}" }`,
      `db { password: ${SECRET} }, features: ["\${db.password}"], launched: "\${db.password}"`,
      `db { password: ${SECRET}, host { $ref: "#/db/password" } }`,
      `db { password: ${SECRET}, host: "\${file:default.jsonex}" }`,
    ]) {
      agreed('service', text);
    }
  });
});
