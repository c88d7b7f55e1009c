// An HTTP service in strict TypeScript: it answers a bad body with 400 and every problem, and logs
// with masks. Run it with: npx tsc -p examples/orders && node examples/orders/dist/main.js
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { defineType, JSONCoder, JSONCoderOption, JsonexError, mask, t, type Infer } from 'jsonex';

const payment = t.union(
  t.object({ kind: t.literal('card'), number: String }),
  t.object({ kind: t.literal('bank'), iban: String }),
);

class Line {
  sku!: string;
  count = 1;
}
defineType(Line, {
  fields: {
    sku: { type: String, required: true },
    count: {
      check: (count) => (Number.isInteger(count) && count > 0 ? undefined : 'must be 1 or more'),
    },
  },
});

class Order {
  id = 0;
  email!: string;
  password!: string;
  note: string | null = null;
  deliverBy?: Date;
  lines: Line[] = [];
  pay!: Infer<typeof payment>;
}
defineType(Order, {
  fields: {
    id: { decode: false },
    email: { type: String, required: true },
    password: { type: String, encode: false },
    note: t.nullable(String),
    deliverBy: t.optional(Date),
    lines: t.array(Line),
    pay: payment,
  },
});

const MAX_BODY = 100_000;
const api = new JSONCoder({ strict: true });
const logger = new JSONCoder(
  new JSONCoderOption()
    .addDefaultFilter(mask('email', 'token', 'iban'))
    .addDefaultFilter(mask((number: string) => `…${number.slice(-4)}`, 'number')),
);
let lastId = 0;

async function answer(request: IncomingMessage): Promise<[status: number, body: unknown]> {
  if (!(Number(request.headers['content-length']) <= MAX_BODY)) return [413, {}];
  try {
    const order = api.decode(await buffer(request), Order);
    order.id = ++lastId;
    return [201, order];
  } catch (error) {
    // USAGE says that this program is wrong, not the request.
    if (!(error instanceof JsonexError) || error.code === 'USAGE') return [500, {}];
    return [400, { problems: error.issues.map(({ path = [], reason }) => ({ path, reason })) }];
  }
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request);
  console.log(logger.encode({ request, status, body }));
  response.writeHead(status, { 'content-type': 'application/json' }).end(api.encode(body));
});
server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
