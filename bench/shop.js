// The classes of the coder's benchmarks, declared to jsonex and to class-transformer alike.
// Each shape adds one feature to orders that hold a nested instance, a Date and a list.
import { importJsonex } from './library.js';
import { importPeer } from './peers/index.js';

class Customer {
  name = '';
  email = '';
}
class Line {
  sku = '';
  count = 0;
  price = 0;
}
class Money {
  constructor(text) {
    const space = text.indexOf(' ');
    this.amount = Number(text.slice(0, space));
    this.currency = text.slice(space + 1);
  }
}
export class Order {
  id = 0;
  placed = new Date(0);
  paid = false;
  customer = new Customer();
  lines = [];
}
class Gift extends Order {}
class Sale extends Order {}
const SUBTYPES = [
  { name: 'gift', value: Gift },
  { name: 'sale', value: Sale },
];
export class Shop {
  items = [];
}

const spell = ({ amount, currency }) => `${amount} ${currency}`;
const make = (cls, data) => Object.assign(new cls(), data);

/** A shop of instances, made without either library. */
export function toShop(text) {
  const items = JSON.parse(text).items.map(({ $type, total, ...data }) =>
    make(SUBTYPES.find(({ name }) => name === $type)?.value ?? Order, {
      ...data,
      ...(total && { total: new Money(total) }),
      placed: new Date(data.placed),
      customer: make(Customer, data.customer),
      lines: data.lines.map((line) => make(Line, line)),
    }),
  );
  return make(Shop, { items });
}

/** An order as plain data. Decoding must have given instances, not only equal data. */
export function fromOrder(order) {
  const { placed, customer, lines, total } = order;
  if (!(placed instanceof Date && customer instanceof Customer && lines[0] instanceof Line)) {
    throw new Error('the result is not made of instances');
  }
  return {
    ...order,
    total: total && spell(total),
    $type: SUBTYPES.find(({ value }) => order instanceof value)?.name,
  };
}

/** A shop as plain data. */
export const fromShop = ({ items }) => ({ items: items.map(fromOrder) });

/** jsonex, told of a shape. */
export async function jsonexFor(shape) {
  const library = await importJsonex();
  const { coder, defineType, t } = library;
  const total = {
    coder: coder(Money, { as: String, encode: spell, decode: (text) => new Money(text) }),
    ICoder: {
      getType: () => Money,
      encode: (money, _, target) => target.setValue(spell(money)),
      decode: (node) => new Money(node.value),
    },
  }[shape];
  defineType(Shop, { fields: { items: t.array(Order) } });
  defineType(Order, { fields: { lines: t.array(Line) } });
  if (total) defineType(Order, { fields: { total: { coder: total } } });
  if (shape === 'required') defineType(Order, { fields: { id: { required: true } } });
  if (shape === 'record') defineType(Order, { fields: { labels: t.record(String) } });
  if (shape === 'masked') defineType(Customer, { fields: { email: { secret: true } } });
  if (shape === '$type') for (const { name, value } of SUBTYPES) defineType(value, { name });
  return library;
}

/** class-transformer, told of a shape. It has no required fields, so that shape costs it nothing. */
export async function classTransformerFor(shape) {
  await import('reflect-metadata');
  const library = await importPeer('class-transformer');
  const { Transform, Type } = library;
  const discriminator = { property: '$type', subTypes: SUBTYPES };
  const polymorphism = shape === '$type' ? { discriminator } : {};
  Type(() => Order, polymorphism)(Shop.prototype, 'items');
  Type(() => Date)(Order.prototype, 'placed');
  Type(() => Customer)(Order.prototype, 'customer');
  Type(() => Line)(Order.prototype, 'lines');
  if (shape === 'coder' || shape === 'ICoder') {
    Transform(({ value }) => new Money(value), { toClassOnly: true })(Order.prototype, 'total');
    Transform(({ value }) => spell(value), { toPlainOnly: true })(Order.prototype, 'total');
  }
  if (shape === 'masked') {
    Transform(() => '[Masked]', { toPlainOnly: true })(Customer.prototype, 'email');
  }
  return library;
}
