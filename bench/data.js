// The inputs of the benchmarks. They are seeded, so every run and every contender gets the same.

/** The sizes that a shape is measured at. */
export function sizesOf(shape) {
  if (shape in FIXED) return { [`${FIXED[shape][0].toLocaleString('en')} items`]: undefined };
  return { '5KB': 5e3, '1MB': 1e6, ...(shape === 'keys' && { '100k keys': 'keys' }), '10MB': 1e7 };
}

function randomFrom(seed) {
  return (bound) => (seed = (seed * 48271) % 2147483647) % bound;
}

const WORDS =
  'request timeout cluster region replica queue the of and with größe retry cache'.split(' ');
const sentence = (random, length) =>
  Array.from({ length }, () => WORDS[random(WORDS.length)]).join(' ');

function service(random, i) {
  return {
    name: `service-${i}`,
    enabled: random(2) === 0,
    port: 1024 + random(60000),
    weight: random(1000) / 1000,
    owner: null,
    db: {
      host: `db${random(99)}.example.org`,
      user: 'app',
      password: `pw${random(1e9)}`,
      pool: { min: 1, max: random(99) },
    },
    tags: [WORDS[random(6)], WORDS[random(6)], `v${random(9)}`],
  };
}

function order(random, i) {
  return {
    id: i,
    placed: new Date(1.6e12 + random(1e9) * 100).toISOString(),
    paid: random(2) === 0,
    customer: { name: sentence(random, 2), email: `c${random(1e6)}@example.org` },
    lines: [0, 1].map(() => ({
      sku: `sku-${random(1e5)}`,
      count: 1 + random(9),
      price: random(1e5) / 100,
    })),
  };
}

const listOf = (item) => (count, random) => ({
  items: Array.from({ length: count }, (_, i) => item(random, i)),
});

const SHAPES = {
  service: listOf(service),
  strings: listOf((random) => ({
    title: sentence(random, 6),
    body: `${sentence(random, 40)}\n"${sentence(random, 20)}"`,
  })),
  numbers: listOf((random) =>
    Array.from(
      { length: 12 },
      (_, i) => [random(1e6), random(1e6) / 100, -random(2e9) / 7e8][i % 3],
    ),
  ),
  keys: (count, random) =>
    Object.fromEntries(Array.from({ length: count }, (_, i) => [`key_${i}`, random(1e5)])),
  comments: listOf(service),
};

const orders = (more = () => ({})) => [
  4000,
  listOf((random, i) => ({ ...more(random, i), ...order(random, i) })),
];
const priced = orders((random) => ({ total: `${random(1e5) / 100} EUR` }));

// The shapes that have one size, as a count of items.
const FIXED = {
  plain: orders(),
  required: orders(),
  masked: orders(),
  record: orders((random) => ({ labels: { shop: WORDS[random(6)], tier: `t${random(9)}` } })),
  coder: priced,
  ICoder: priced,
  $type: orders((_, i) => ({ $type: i % 2 ? 'gift' : 'sale' })),
  body: [1, (_, random) => ({ ...order(random, 1), lines: [{ sku: 'a', count: 1, price: 2 }] })],
  'log line': [
    1,
    (_, random) => ({
      level: 30,
      time: 1.6e12 + random(1e9),
      msg: 'request completed',
      req: {
        method: 'POST',
        url: '/login',
        headers: { authorization: 'Bearer a1', cookie: 's=1' },
      },
      user: { name: 'ann', password: 'hunter2' },
    }),
  ],
  flat: [20_000, SHAPES.keys],
  sections: [
    20_000,
    (count, random) =>
      Object.fromEntries(
        Array.from({ length: count / 10 }, (_, i) => [`section_${i}`, SHAPES.keys(10, random)]),
      ),
  ],
};

function write(value, dialect, hasComments, indent = '') {
  if (typeof value === 'string' && dialect === 'json5') {
    return `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"')}'`;
  }
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  if (isList && typeof value[0] !== 'object') {
    return `[${value.map((item) => write(item, dialect)).join(', ')}]`;
  }
  const inner = `${indent}  `;
  const lines = Object.entries(value).map(([key, member], i) => {
    const comment = hasComments
      ? `${inner}${i % 2 ? '// What this is for, and who reads it.' : '/* Change with care. */'}\n`
      : '';
    const name = isList ? '' : dialect === 'json5' ? `${key}: ` : `"${key}": `;
    return comment + inner + name + write(member, dialect, hasComments, inner);
  });
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}${dialect === 'json5' ? ',' : ''}\n${indent}${isList ? ']' : '}'}`;
}

/**
 * A shape's data, as a function that writes it as `json`, `jsonc` or `json5` of about this size.
 */
export function textsOf(shape, size) {
  const spell = (value, dialect) =>
    (dialect === 'json' ? '' : '// Generated.\n') +
    write(value, dialect, shape === 'comments' && dialect !== 'json');
  if (shape in FIXED) {
    const [count, createFixed] = FIXED[shape];
    const fixed = createFixed(count, randomFrom(1));
    return (dialect) => (dialect === 'json' ? JSON.stringify(fixed) : spell(fixed, dialect));
  }
  const create = (count) => SHAPES[shape](count, randomFrom(1));
  const refine = (count) => Math.round((count * size) / spell(create(count), 'jsonc').length);
  const value = create(size === 'keys' ? 100_000 : refine(refine(5)));
  return (dialect) => spell(value, dialect);
}
