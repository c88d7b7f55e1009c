// What each mode of the page computes. `run` gets the text of each input by its name, and a function
// for warnings. The `file` of an error or a warning is that of the input at fault.
import { exclude, JSONCoder, JSONCoderOption, JsonexError, mask, parse, t } from 'jsonex';
import { CLASSES, FILES, runConfig } from './config.js';

// As `t.json`, a big integer keeps its digits, and a `$` key is data.
function toJson(value, option = new JSONCoderOption()) {
  return value === undefined
    ? ''
    : JSONCoder.encode(value, option.set({ json: { indentFactor: 2 } }), t.json);
}

const patternsIn = (text) =>
  text
    .split(/[,\n]/)
    .map((each) => each.trim())
    .filter(Boolean);

function merge({ base, override }) {
  const value = parse(base, { file: 'base' }) ?? {};
  if (typeof value !== 'object') {
    throw new JsonexError('TYPE', 'the base must be an object or a list', { file: 'base' });
  }
  return toJson(JSONCoder.decodeTo(override, value, { json: { file: 'override' } }));
}

function filter(texts) {
  const option = new JSONCoderOption()
    .addDefaultFilter(mask(...patternsIn(texts.mask)))
    .addDefaultFilter(exclude(...patternsIn(texts.exclude)));
  return toJson(parse(texts.data, { file: 'data' }), option);
}

// A pattern that is misspelt would otherwise show a secret without a word.
function idlePatterns(texts) {
  const without = filter({ ...texts, mask: '', exclude: '' });
  return ['mask', 'exclude'].flatMap((name) =>
    patternsIn(texts[name])
      .filter((pattern) => filter({ ...texts, mask: '', exclude: '', [name]: pattern }) === without)
      .map((pattern) => `${name}: ${pattern} matches nothing`),
  );
}

/**
 * The modes by the name that they have in the address. An input is JSONEX unless it `isPlain`, and its
 * `file` is its name unless it gives another. A mode with `classes` also gets the chosen `class`.
 */
export const MODES = {
  config: {
    title: 'Config',
    about: "loadConfig(options) merges two files over the class's defaults. Edit either file.",
    classes: CLASSES,
    inputs: {
      default: { label: FILES.default, file: FILES.default },
      production: { label: FILES.production, file: FILES.production },
    },
    result: 'Typed config',
    run: runConfig,
  },
  parse: {
    title: 'Parse',
    about:
      'JSONEX is JSON with comments, bare keys and values, and optional commas and top brackets.',
    inputs: { text: { label: 'JSONEX' } },
    result: 'JSON',
    run: ({ text }) => toJson(parse(text, { file: 'text' })),
  },
  merge: {
    title: 'Merge',
    about:
      'decodeTo merges objects and replaces lists. $append, $replace and $delete say otherwise.',
    inputs: { base: { label: 'Base' }, override: { label: 'Override' } },
    result: 'Merged',
    run: merge,
  },
  filter: {
    title: 'Mask',
    about:
      'A name or a glob such as *token matches at any depth, and a path such as users.ssn from the top. Put commas between patterns, and no quotes.',
    inputs: {
      mask: { label: 'Mask', isPlain: true },
      exclude: { label: 'Exclude', isPlain: true },
      data: { label: 'Data' },
    },
    result: 'Output',
    run(texts, warn) {
      for (const message of idlePatterns(texts)) warn({ message });
      return filter(texts);
    },
  },
};
