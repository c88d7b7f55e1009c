// Holds the coder to the latest release: the same values, text, error codes and places.
// `npm run test:released` runs it. It builds that release, so it needs the git history.
import assert from 'node:assert';
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import * as library from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { importReleased } from '../../scripts/released.js';
import { data, writeOptions } from '../support/arbitraries.js';
import { check, folderWith, tally } from '../support/index.js';
import { documents, optionOf, small, some, SPELLED, values, Whole } from './model.js';

// These comparisons are no part of `npm test`, so they need not be quick.
process.env.FULL = '1';

let reached;
const current = { ...library, loadConfig };
const released = { ...(await importReleased('index')), ...(await importReleased('config')) };

// This shows classes, cycles and the order of keys.
const show = (value) => inspect(value, { depth: 12, getters: true, showHidden: true });

// In that release, a path left out these keys even where they were data.
const bare = (path) => path?.filter((key) => !/^\$(replace|append|value)$/.test(key));

function outcome(work) {
  try {
    return { value: work() };
  } catch (error) {
    if (error.name !== 'JsonexError') throw error;
    return {
      problems: error.issues.map(({ code, line, column, path }) => [
        code,
        line,
        column,
        bare(path),
      ]),
    };
  }
}

function assertSame(chosen, work) {
  const [actual, expected] = [current, released].map((each) =>
    outcome(() => work(each, optionOf(each, chosen))),
  );
  assert.deepStrictEqual(actual, expected);
  reached.note(actual.problems ? 'error' : 'value');
}

const seldom = (...choices) => fc.constantFrom(undefined, undefined, ...choices);
const textOf = (document) => JSON.stringify(document, null, 1).replaceAll(`${SPELLED}`, '1.10');
const readSettings = some({
  errorOnUnknownProperty: seldom(true),
  ignoreCase: seldom(true),
  metaKeys: seldom(undefined, false),
  mergeArray: seldom(true, { key: 'n' }),
  typeStyle: seldom(undefined, { property: 'title' }),
  extras: seldom(['pass']),
});
const writeSettings = some({
  dedupWithRef: seldom(true),
  flatten: seldom(true),
  showType: seldom(true, 'always'),
  typeStyle: seldom(undefined, 'wrapperArray', 'wrapperObject', { property: 'title' }),
  metaKeys: seldom(undefined, false),
  omitNull: seldom(true),
  strictOrder: seldom(true),
  ignoreReadOnly: seldom(true),
  ignoreSubClassFields: seldom(true),
  skipThrowingGetters: seldom(true),
  rootName: seldom('root'),
  truncate: seldom(undefined, { depth: 2 }, { items: 1, stringLength: 3 }),
  json: writeOptions,
  extras: fc.subarray(['mask', 'strategy', 'exclude', 'include', 'rename', 'skip', 'pass'], {
    maxLength: 2,
  }),
});

describe('as in the latest release:', () => {
  beforeEach(() => (reached = tally()));
  afterEach(() => reached.expectEach(['value'], 100));

  it('decode, from each kind of source', () => {
    const sources = {
      json: ({ JSONCoder }, text, option) => JSONCoder.decode(text, Whole, option),
      jsonex: ({ JSONCoder }, text, option) => JSONCoder.decode(`${text}//`, Whole, option),
      untyped: ({ JSONCoder, t }, text, option) => JSONCoder.decode(text, t.any, option),
      tree: (each, text, option) => each.JSONCoder.decode(each.parseTree(text), Whole, option),
      plain: ({ JSONCoder }, text, option) => JSONCoder.fromPlain(JSON.parse(text), Whole, option),
    };
    const source = fc.constantFrom(...Object.keys(sources));
    check(
      fc.property(documents, readSettings, source, (document, chosen, name) =>
        assertSame(chosen, (each, option) => show(sources[name](each, textOf(document), option))),
      ),
      4000,
    );
  });

  it('decodeTo, and what a failed one leaves', () => {
    check(
      fc.property(fc.array(documents, { maxLength: 3 }), readSettings, (patches, chosen) =>
        assertSame(chosen, ({ JSONCoder }, option) => {
          const target = new Whole();
          const merge = (patch) => void JSONCoder.decodeTo(textOf(patch), target, option);
          return [patches.map((patch) => outcome(() => merge(patch))), show(target)];
        }),
      ),
      2000,
    );
  });

  it('encode and toPlain, and reading that back', () => {
    check(
      fc.property(values, writeSettings, (value, chosen) =>
        assertSame(chosen, ({ JSONCoder }, option) => {
          const text = JSONCoder.encode(value, option, Whole);
          const copy = outcome(() => JSONCoder.decode(text, Whole, option));
          const again = copy.problems ?? JSONCoder.encode(copy.value, option, Whole);
          return [text, show(JSONCoder.toPlain(value, option)), again];
        }),
      ),
      2000,
    );
  });

  it('stringify', () => {
    check(
      fc.property(data, writeOptions, small, (value, options, maxDepth) =>
        assertSame({}, ({ stringify }) => stringify(value, { ...options, maxDepth: maxDepth + 1 })),
      ),
      2000,
    );
  });

  it('loadConfig', () => {
    check(
      fc.property(fc.array(documents, { maxLength: 3 }), readSettings, (layers, chosen) => {
        const folder = folderWith({ ...layers.map(textOf) });
        const files = layers.map((_, index) => join(folder, String(index)));
        assertSame(chosen, (each, option) => {
          const config = each.loadConfig({
            files,
            type: Whole,
            option,
            env: { source: {} },
            onWarning() {},
          });
          return [
            show(config.value),
            String(config),
            // That release did not warn of a deleted default.
            config.warnings
              .filter(({ reason }) => !reason.startsWith('$delete leaves'))
              .map(({ path }) => bare(path)),
          ];
        });
      }),
      1500,
    );
  });
});
