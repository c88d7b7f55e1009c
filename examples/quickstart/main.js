import { coder, JSONCoder, JSONCoderOption, Secret } from 'jsonex';
import { loadConfig } from 'jsonex/config';

class Money {
  constructor(cents = 0, currency = 'EUR') {
    this.cents = cents;
    this.currency = currency;
  }
}

// Each field's type is taken from its default.
class Db {
  host = '';
  port = 0;
  password = new Secret('');
}

class App {
  name = '';
  launched = new Date(0);
  budget = 0n;
  fee = new Money();
  db = new Db();
}

const moneyCoder = coder(Money, {
  as: String,
  encode: ({ cents, currency }) => `${(cents / 100).toFixed(2)} ${currency}`,
  decode(text, context) {
    const [, units, cents, currency] =
      /^(\d+)\.(\d\d) ([A-Z]{3})$/.exec(text) ?? context.fail('an amount such as 1.50 EUR');
    return new Money(Number(units + cents), currency);
  },
});

const option = JSONCoderOption.ofIndentFactor(2).addCoder(moneyCoder);

const dir = new URL('config', import.meta.url);
const app = loadConfig({ dir, profile: 'production', type: App, option }).value;

JSONCoder.decodeTo('fee: 0.25 EUR, db { host: replica.example.org }', app, option);
console.log(JSONCoder.encode(app, option));
