// What is compared. A contender turns a text into the work to time, and may say how to make
// plain data of its result. Each imports its own library, so that a process holds only one.

class Customer {
  name = '';
  email = '';
}
class Line {
  sku = '';
  count = 0;
  price = 0;
}
class Order {
  id = 0;
  placed = new Date(0);
  paid = false;
  customer = new Customer();
  lines = [];
}
class Shop {
  items = [];
}

function toShop(text) {
  const make = (cls, data) => Object.assign(new cls(), data);
  const items = JSON.parse(text).items.map((data) =>
    make(Order, {
      ...data,
      placed: new Date(data.placed),
      customer: make(Customer, data.customer),
      lines: data.lines.map((line) => make(Line, line)),
    }),
  );
  return make(Shop, { items });
}

// Decoding must have given instances, not only equal data.
function checkedShop(shop) {
  const { placed, customer, lines } = shop.items.at(-1);
  if (placed instanceof Date && customer instanceof Customer && lines[0] instanceof Line) {
    return shop;
  }
  throw new Error('the result is not made of instances');
}

async function jsonex() {
  const library = await import('jsonex');
  library.defineType(Shop, { fields: { items: library.t.array(Order) } });
  library.defineType(Order, { fields: { lines: library.t.array(Line) } });
  return library;
}

async function classTransformer() {
  await import('reflect-metadata');
  const library = await import('class-transformer');
  for (const [owner, field, cls] of [
    [Shop, 'items', Order],
    [Order, 'placed', Date],
    [Order, 'customer', Customer],
    [Order, 'lines', Line],
  ]) {
    library.Type(() => cls)(owner.prototype, field);
  }
  return library;
}

const reader = (load, toPlain) => async (text) => {
  const read = await load();
  return { work: () => read(text), toPlain };
};

const PARSERS = {
  jsonex: reader(async () => (await jsonex()).parse),
  hjson: reader(async () => (await import('hjson')).default.parse),
  'jsonc-parser': reader(async () => (await import('jsonc-parser')).parse),
  json5: reader(async () => (await import('json5')).default.parse),
  treedoc: reader(async () => {
    const { TDJSONParser } = (await import('treedoc')).default;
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
      jsonex: reader(async () => (await jsonex()).parseTree),
      'jsonc-parser': reader(
        async () => (await import('jsonc-parser')).parseTree,
        async (tree) => (await import('jsonc-parser')).getNodeValue(tree),
      ),
    },
  },
  'encode-classes': {
    title: '`encode`, class instances',
    dialect: 'json',
    shapes: ['orders'],
    contenders: {
      async jsonex(text) {
        const [{ JSONCoder }, shop] = [await jsonex(), toShop(text)];
        return { work: () => JSONCoder.encode(shop), toPlain: JSON.parse };
      },
      async 'class-transformer'(text) {
        const [{ instanceToPlain }, shop] = [await classTransformer(), toShop(text)];
        return { work: () => JSON.stringify(instanceToPlain(shop)), toPlain: JSON.parse };
      },
    },
  },
  'encode-plain': {
    title: '`encode`, plain data with cycle detection and a mask',
    dialect: 'json',
    shapes: TEXT_SHAPES,
    expected: (text) => JSON.parse(text, (key, value) => (key === 'password' ? '[Masked]' : value)),
    contenders: {
      async jsonex(text) {
        const [{ JSONCoder, JSONCoderOption, mask }, data] = [await jsonex(), JSON.parse(text)];
        const option = new JSONCoderOption().addDefaultFilter(mask('password'));
        return { work: () => JSONCoder.encode(data, option), toPlain: JSON.parse };
      },
      async 'safe-stable-stringify'(text) {
        // It does not sort its keys here, since jsonex does not.
        const stringify = (await import('safe-stable-stringify')).configure({
          deterministic: false,
        });
        const data = JSON.parse(text);
        const replacer = (key, value) => (key === 'password' ? '[Masked]' : value);
        return { work: () => stringify(data, replacer), toPlain: JSON.parse };
      },
    },
  },
  decode: {
    title: '`decode` to classes',
    dialect: 'json',
    shapes: ['orders'],
    contenders: {
      jsonex: reader(async () => {
        const { JSONCoder } = await jsonex();
        return (text) => JSONCoder.decode(text, Shop);
      }, checkedShop),
      'class-transformer': reader(async () => {
        const { plainToInstance } = await classTransformer();
        return (text) => plainToInstance(Shop, JSON.parse(text));
      }, checkedShop),
    },
  },
  'decode-to': {
    title: '`decodeTo`, merging every order by its key',
    dialect: 'json',
    shapes: ['orders'],
    contenders: {
      async jsonex(text) {
        const [{ JSONCoder }, shop] = [await jsonex(), toShop(text)];
        return {
          work: () => JSONCoder.decodeTo(text, shop, { mergeArray: { key: 'id' } }),
          toPlain: checkedShop,
        };
      },
    },
  },
};
