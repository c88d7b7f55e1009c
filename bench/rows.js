// What is compared. A contender turns a text into the work to time, and may say how to make
// plain data of its result. Each imports its own library, so that a process holds only one.
import { importJsonex } from './library.js';
import { importPeer } from './peers/index.js';

import { CODER_ROWS } from './coder-rows.js';

const reader = (load, toPlain) => async (text) => {
  const read = await load();
  return { work: () => read(text), toPlain };
};

const PARSERS = {
  jsonex: reader(async () => (await importJsonex()).parse),
  hjson: reader(async () => (await importPeer('hjson')).default.parse),
  'jsonc-parser': reader(async () => (await import('jsonc-parser')).parse),
  json5: reader(async () => (await import('json5')).default.parse),
  treedoc: reader(async () => {
    const { TDJSONParser } = (await importPeer('treedoc')).default;
    return (text) => TDJSONParser.get().parse(text).toObject(false);
  }),
};

const TEXT_SHAPES = ['service', 'strings', 'numbers', 'keys'];

export const ROWS = {
  'parse-jsonc': {
    title: '`parse`, JSON with comments',
    dialect: 'jsonc',
    shapes: [...TEXT_SHAPES, 'comments'],
    contenders: PARSERS,
  },
  'parse-json5': {
    title: '`parse`, JSON5-style text (jsonc-parser gets the same data as JSONC)',
    dialect: 'json5',
    dialects: { 'jsonc-parser': 'jsonc' },
    shapes: [...TEXT_SHAPES, 'comments'],
    contenders: PARSERS,
  },
  'parse-json': {
    title: '`parse`, strict JSON',
    dialect: 'json',
    shapes: TEXT_SHAPES,
    contenders: { jsonex: PARSERS.jsonex, 'JSON.parse': reader(() => JSON.parse) },
  },
  tree: {
    title: '`parseTree`',
    dialect: 'jsonc',
    shapes: [...TEXT_SHAPES, 'comments'],
    contenders: {
      jsonex: reader(async () => (await importJsonex()).parseTree),
      'jsonc-parser': reader(
        async () => (await import('jsonc-parser')).parseTree,
        async (tree) => (await import('jsonc-parser')).getNodeValue(tree),
      ),
    },
  },
  'encode-plain': {
    title: '`encode`, plain data with cycle detection and a mask',
    dialect: 'json',
    shapes: TEXT_SHAPES,
    expected: (text) => JSON.parse(text, (key, value) => (key === 'password' ? '[Masked]' : value)),
    contenders: {
      async jsonex(text) {
        const [{ JSONCoder, JSONCoderOption, mask }, data] = [
          await importJsonex(),
          JSON.parse(text),
        ];
        const option = new JSONCoderOption().addDefaultFilter(mask('password'));
        return { work: () => JSONCoder.encode(data, option), toPlain: JSON.parse };
      },
      async 'safe-stable-stringify'(text) {
        // It does not sort its keys here, since jsonex does not.
        const stringify = (await importPeer('safe-stable-stringify')).configure({
          deterministic: false,
        });
        const data = JSON.parse(text);
        const replacer = (key, value) => (key === 'password' ? '[Masked]' : value);
        return { work: () => stringify(data, replacer), toPlain: JSON.parse };
      },
    },
  },
  ...CODER_ROWS,
};
