import { expect } from 'chai';
import { defineType, Secret, t } from 'jsonex';
import { setUp } from './saving-support.js';

describe("saveConfig, in a lower file's list,", () => {
  class Server {
    name = '';
    port = 80;
    note = '';
    password = '';
    pin = '';
    key = new Secret('');
  }
  defineType(Server, { fields: { pin: { encode: false } } });
  const type = t.object({ servers: t.array(Server) });
  const over = (member, text = '', more = {}) =>
    setUp(text, {
      type,
      base: `servers: [{name: a, ${member}}, {name: b}]`,
      variables: { X: 'hunter2' },
      resolvers: { vault: () => 'hunter2' },
      ...more,
    });

  it('writes only the items and the members that the changes spell', () => {
    const config = over('note: theirs, port: 1', '{}', { name: 'user.json' });
    const servers = [{ name: 'a', port: 2 }];
    expect(JSON.parse(config.save({ servers }))).to.eql({ servers });
  });

  const members = {
    'a masked member': 'password: hunter2',
    'a hidden member': 'pin: hunter2',
    'a Secret': 'key: hunter2',
    "a placeholder's result": 'note: "x${X}"',
    "a resolver's result": 'note: "${vault:x}"',
    'the password of a URL': 'note: "pg://u:hunter2@h/db"',
  };
  for (const [name, member] of Object.entries(members)) {
    it(`does not copy ${name}, from a form or from the program's own objects`, () => {
      const config = over(member);
      const refuses = (servers) => config.refuses({ servers }, 'TYPE').message;
      const form = JSON.parse(JSON.stringify(config.load()));
      for (const { servers } of [form, config.load().value]) {
        const removed = refuses(servers.slice(0, 1));
        servers[0].port++;
        for (const message of [removed, refuses(servers)]) {
          expect(message)
            .to.match(/would copy|has a mask/)
            .and.not.include('hunter2');
        }
      }
    });

    it(`leaves ${name} in that file when items are added or merge by key`, () => {
      expect(over(member).submit(({ servers }) => servers.push({ name: 'c' }))).to.not.include(
        'hunter2',
      );
      const keyed = over(member, '', { option: { mergeArray: { key: 'name' } } });
      expect(keyed.submit(({ servers }) => servers[0].port++)).to.not.match(/hunter2|Masked|\$/);
    });
  }

  it('writes a new Secret', () => {
    const servers = [{ name: 'a', key: new Secret('mine') }];
    expect(over('key: hunter2').save({ servers })).to.include('mine');
  });

  it('does not drop the hidden member of an item that the file has changed', () => {
    const option = { mergeArray: { key: 'name' } };
    const config = over('pin: hunter2', 'servers: [{name: a, port: 1}]', { option });
    config.refuses({ servers: { $replace: [{ name: 'a', port: 1 }] } }, 'TYPE', 'servers.0.pin');
  });
});
