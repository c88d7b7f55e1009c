// The rows for the coder and for config, in the form that rows.js describes.
import { isDeepStrictEqual } from 'node:util';
import { importJsonex } from './library.js';
import { importPeer } from './peers/index.js';
import {
  classTransformerFor,
  fromOrder,
  fromShop,
  jsonexFor,
  Order,
  Shop,
  toShop,
} from './shop.js';

// One small call is too short for the clock, so a thousand are timed together.
const often = (work) => () => {
  for (let i = 1; i < 1000; i++) work();
  return work();
};

const masking =
  (...names) =>
  (text) =>
    JSON.parse(text, (key, value) => (names.includes(key) ? '[Masked]' : value));

function decoders(cls, toPlain, loadParser, repeat = (work) => work) {
  return {
    async jsonex(text, shape) {
      const { JSONCoder } = await jsonexFor(shape);
      return { work: repeat(() => JSONCoder.decode(text, cls)), toPlain };
    },
    async 'class-transformer'(text, shape) {
      const [{ plainToInstance }, parse] = [await classTransformerFor(shape), await loadParser()];
      return { work: repeat(() => plainToInstance(cls, parse(text))), toPlain };
    },
  };
}

// Plain objects that hold built-in values, and share some lists.
function toRich(text) {
  const { items } = JSON.parse(text);
  return items.map(({ id, placed, customer, lines }, i) => ({
    id: BigInt(id),
    placed: new Date(placed),
    customer,
    skus: new Set(lines.map(({ sku }) => sku)),
    lines: i % 10 === 9 ? items[i - 1].lines : lines,
  }));
}

const RICH_CODERS = {
  async jsonex() {
    const { JSONCoder } = await importJsonex();
    const option = { showType: true, dedupWithRef: true };
    return { stringify: (value) => JSONCoder.encode(value, option), parse: JSONCoder.decode };
  },
  superjson: async () => (await importPeer('superjson')).default,
};

function richRow(title, isOut) {
  const contender = (load) => async (text) => {
    const [codec, value] = [await load(), toRich(text)];
    const written = codec.stringify(value);
    const isWhole = (copy) => isDeepStrictEqual(copy, value) && copy[8].lines === copy[9].lines;
    return isOut
      ? { work: () => codec.stringify(value), toPlain: (out) => isWhole(codec.parse(out)) }
      : { work: () => codec.parse(written), toPlain: isWhole };
  };
  const contenders = Object.entries(RICH_CODERS).map(([name, load]) => [name, contender(load)]);
  return {
    title,
    dialect: 'json',
    shapes: ['plain'],
    expected: () => true,
    contenders: Object.fromEntries(contenders),
  };
}

const LOG_PATHS = ['req.headers.authorization', 'req.headers.cookie', 'user.password'];

const LOG_NAMES = ['authorization', 'cookie', 'password'];

const fastRedact = (paths) => async () =>
  (await import('fast-redact')).default({ paths, censor: '[Masked]' });

// Each of `peers` makes a function that writes a line.
function logRow(title, patterns, peers) {
  const jsonex = async () => {
    const { JSONCoder, JSONCoderOption, mask } = await importJsonex();
    const option = new JSONCoderOption().addDefaultFilter(mask(...patterns));
    return (line) => JSONCoder.encode(line, option);
  };
  const contender = (load) => async (text) => {
    const [write, line] = [await load(), JSON.parse(text)];
    return { work: often(() => write(line)), toPlain: JSON.parse };
  };
  const contenders = Object.entries({ jsonex, ...peers }).map(([name, load]) => [
    name,
    contender(load),
  ]);
  return {
    title,
    dialect: 'json',
    shapes: ['log line'],
    expected: masking(...LOG_NAMES),
    contenders: Object.fromEntries(contenders),
  };
}

export const CODER_ROWS = {
  decode: {
    title: '`decode` to classes (the peer runs `JSON.parse` first)',
    dialect: 'json',
    shapes: ['plain', 'required', 'record', 'coder', 'ICoder', '$type'],
    contenders: decoders(Shop, fromShop, () => JSON.parse),
  },
  'decode-comments': {
    title: '`decode` of text with comments (the peer runs jsonc-parser first)',
    dialect: 'jsonc',
    shapes: ['plain'],
    contenders: decoders(Shop, fromShop, async () => (await import('jsonc-parser')).parse),
  },
  'decode-body': {
    title: '`decode` of one small body, a thousand times',
    dialect: 'json',
    shapes: ['body'],
    contenders: decoders(Order, fromOrder, () => JSON.parse, often),
  },
  'decode-object': {
    title: '`decode` to `t.object` (the peer runs `JSON.parse` first)',
    dialect: 'json',
    shapes: ['plain'],
    contenders: {
      async jsonex(text) {
        const { JSONCoder, t } = await importJsonex();
        const customer = t.object({ name: String, email: String });
        const lines = t.array(t.object({ sku: String, count: Number, price: Number }));
        const order = t.object({ id: Number, placed: Date, paid: Boolean, customer, lines });
        const shop = t.object({ items: t.array(order) });
        return { work: () => JSONCoder.decode(text, shop) };
      },
      async zod(text) {
        const { z } = await import('zod');
        const customer = z.object({ name: z.string(), email: z.string() });
        const lines = z.array(z.object({ sku: z.string(), count: z.number(), price: z.number() }));
        const placed = z.coerce.date();
        const order = z.object({ id: z.number(), placed, paid: z.boolean(), customer, lines });
        const shop = z.object({ items: z.array(order) });
        return { work: () => shop.parse(JSON.parse(text)) };
      },
    },
  },
  'from-plain': {
    title: '`fromPlain`',
    dialect: 'json',
    shapes: ['plain'],
    contenders: {
      async jsonex(text, shape) {
        const [{ JSONCoder }, plain] = [await jsonexFor(shape), JSON.parse(text)];
        return { work: () => JSONCoder.fromPlain(plain, Shop), toPlain: fromShop };
      },
      async 'class-transformer'(text, shape) {
        const [{ plainToInstance }, plain] = [await classTransformerFor(shape), JSON.parse(text)];
        return { work: () => plainToInstance(Shop, plain), toPlain: fromShop };
      },
    },
  },
  'decode-to': {
    title: '`decodeTo`, merging every order by its key',
    dialect: 'json',
    shapes: ['plain'],
    contenders: {
      async jsonex(text, shape) {
        const [{ JSONCoder }, shop] = [await jsonexFor(shape), toShop(text)];
        const option = { mergeArray: { key: 'id' } };
        return { work: () => JSONCoder.decodeTo(text, shop, option), toPlain: fromShop };
      },
    },
  },
  encode: {
    title: '`encode` of classes (the peer runs `JSON.stringify` afterwards)',
    dialect: 'json',
    shapes: ['plain', 'masked', 'coder', '$type'],
    expected: (text, shape) => masking(shape === 'masked' && 'email')(text),
    contenders: {
      async jsonex(text, shape) {
        const [{ JSONCoder }, shop] = [await jsonexFor(shape), toShop(text)];
        return { work: () => JSONCoder.encode(shop), toPlain: JSON.parse };
      },
      async 'class-transformer'(text, shape) {
        const [{ instanceToPlain }, shop] = [await classTransformerFor(shape), toShop(text)];
        return { work: () => JSON.stringify(instanceToPlain(shop)), toPlain: JSON.parse };
      },
    },
  },
  'rich-out': richRow('`encode` of Dates, Sets and bigints, with types and shared objects', true),
  'rich-in': richRow('`decode` of Dates, Sets and bigints, with types and shared objects', false),
  'log-line': logRow(
    '`encode` of one log line with three masks at fixed paths, a thousand times',
    LOG_PATHS,
    {
      'fast-redact': fastRedact(LOG_PATHS),
    },
  ),
  'log-names': logRow(
    '`encode` of one log line with three names masked at any depth, a thousand times',
    LOG_NAMES,
    {
      replacer: () => (line) =>
        JSON.stringify(line, (key, value) => (LOG_NAMES.includes(key) ? '[Masked]' : value)),
      // It has no wildcard for any depth, so each depth of this line gets a path.
      'fast-redact': fastRedact(LOG_NAMES.flatMap((name) => [name, `*.${name}`, `*.*.${name}`])),
    },
  ),
  clone: {
    title: '`clone` (the peer loses the classes)',
    dialect: 'json',
    shapes: ['plain'],
    contenders: {
      async jsonex(text, shape) {
        const [{ JSONCoder }, shop] = [await jsonexFor(shape), toShop(text)];
        return { work: () => JSONCoder.clone(shop), toPlain: fromShop };
      },
      structuredClone(text) {
        const shop = toShop(text);
        return { work: () => structuredClone(shop) };
      },
    },
  },
  config: {
    title: '`loadConfig` of two layers (the peer only parses them)',
    dialect: 'json5',
    shapes: ['flat', 'sections'],
    contenders: {
      async jsonex(_, __, file) {
        const { loadConfig } = await importJsonex('config');
        return { work: () => loadConfig({ files: [file, file] }).value };
      },
      async parseTree(text) {
        const { parseTree } = await importJsonex();
        return { work: () => [parseTree(text), parseTree(text)], toPlain: ([tree]) => tree };
      },
    },
  },
};
