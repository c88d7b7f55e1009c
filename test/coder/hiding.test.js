import { createServer, request } from 'node:http';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import fastRedact from 'fast-redact';
import {
  coder,
  defineType,
  exclude,
  include,
  JSONCoder,
  JSONCoderOption,
  mask,
  parseTree,
  setValue,
  t,
} from 'jsonex';
import { assertMatchesSnapshot } from 'jsonex/snapshot';
import { encodeStream } from 'jsonex/stream';
import { load } from '../config/support.js';
import { check, failure, folderWith, tally, warningsOf } from '../support/index.js';

const { encode, decode, toPlain } = JSONCoder;
const S = 'hunter2';
const M = '[Masked]';
const filtering = (...filters) =>
  filters.reduce((option, each) => option.addDefaultFilter(each), new JSONCoderOption());

describe('a copy that stands where a class is declared', () => {
  class Card {
    number = S;
  }
  class User {
    name = 'ann';
    pin = S;
    note = S;
    salary = S;
    _token = S;
    card = new Card();
    get token() {
      return this._token;
    }
  }
  class Admin extends User {
    key = S;
  }
  class Team {
    lead = new User();
    members = [];
    byName = new Map([['ann', new User()]]);
  }
  class Row {}
  const option = new JSONCoderOption()
    .addType(Card, { fields: { number: { secret: true } } })
    .addType(User, {
      fields: { pin: { name: 'code' }, note: { ignore: true }, salary: { views: ['hr'] } },
    })
    .addType(Admin, { fields: { key: { secret: true } } })
    .addType(Team, { fields: { members: t.array(User) } })
    .addFilterFor(User, mask('code', 'token'));
  const row = () => ({ ...new User(), card: { ...new Card() } });
  const hidden = { name: 'ann', pin: M, _token: M, card: { number: M } };
  // A plain row gets the written names.
  const hiddenRow = { name: 'ann', code: M, _token: M, card: { number: M } };

  it('hides what the class hides, whether a spec or a default declares it', () => {
    const team = Object.assign(new Team(), {
      lead: row(),
      members: [Object.assign(new Row(), row()), { ...new Admin() }],
      byName: new Map([['ann', row()]]),
    });
    expect(toPlain(team, option)).to.eql({
      lead: hiddenRow,
      members: [hidden, { ...hiddenRow, key: M }],
      byName: { ann: hiddenRow },
    });
    expect(toPlain(row(), option, User)).to.eql(hiddenRow);
    expect(toPlain({ members: [row()] }, option, Team)).to.eql({ members: [hiddenRow] });
    expect(toPlain(row(), new JSONCoderOption(option).set({ view: 'hr' }), User).salary).to.equal(
      S,
    );
    expect(toPlain(row(), option).pin).to.equal(S);
  });

  it('is left out if the class is skipped', () => {
    const user = Object.assign(new User(), { card: { number: S } });
    expect(toPlain(user, new JSONCoderOption().addSkippedClasses(Card))).not.to.have.property(
      'card',
    );
  });

  it('may come from toJSON, a coder or a filter function', () => {
    class Model extends User {
      toJSON() {
        return { ...this, card: { ...this.card } };
      }
    }
    expect(toPlain(new Model(), option)).to.eql(hidden);
    const spreading = new JSONCoderOption(option).addCoder(
      coder(User, { encode: row, decode() {} }),
    );
    expect(toPlain(new User(), spreading)).to.eql(hidden);
    const copying = new JSONCoderOption(option).addDefaultFilter(
      ({ name }) => name === 'who' && { value: row() },
    );
    expect(toPlain({ who: new User() }, copying)).to.eql({ who: hidden });
  });

  it('leaves an ignored name to the field that has taken it', () => {
    class Item {
      id = 1;
      uuid = 'u';
    }
    const renamed = new JSONCoderOption()
      .addType(Item, { fields: { id: { ignore: true }, uuid: { name: 'id' } } })
      .addCoder({
        getType: () => Item,
        encode: (item, context, target) => context.encodeDefault(item, target),
        decode() {},
      });
    expect(toPlain(new Item(), renamed)).to.eql({ id: 'u' });
  });
});

describe('a spec with a typo', () => {
  const classWith = (fields, specs) =>
    defineType(
      class User {
        constructor() {
          Object.assign(this, fields);
        }
      },
      { fields: specs },
    );

  it('is refused wherever the class is used', () => {
    for (const name of ['pasword', 'passwrod', 'Password', 'passwd', 'passwords']) {
      const User = classWith({ password: S }, { [name]: { secret: true } });
      for (const work of [
        () => encode(new User()),
        () => encode(new User()),
        () => decode('{}', User),
        () => encode({ password: S }, {}, User),
      ]) {
        failure(work, 'USAGE', 'did you mean "password"');
      }
    }
    failure(
      () => decode('{}', classWith({ tags: [] }, { tgas: t.array(String) })),
      'USAGE',
      '"tags"',
    );
  });

  it('is not one for a field that is assigned later', () => {
    const fields = { users: [], text: '', line1: '', createdAt: 0, token: '', _id: 1 };
    const specs = {
      user: String,
      next: String,
      line2: String,
      id: Number,
      createdBy: { ignore: true },
      tokens: { secret: true },
      token: {},
    };
    expect(toPlain(decode('user: a', classWith(fields, specs)))).to.eql({ ...fields, user: 'a' });
  });
});

describe('brackets in a path', () => {
  const data = () => ({
    users: [{ pw: 1, n: 2 }, { pw: 3 }],
    h: { 'x-key': 4, 'a.b': 5, list: [[6, 7]] },
  });

  it('mask what fast-redact masks', () => {
    const paths = [
      'users[*].pw',
      'users[0].pw',
      'users[1]',
      'h["x-key"]',
      "h['a.b']",
      '["h"].list[0][1]',
      'h[*]',
      '[*].list',
      'h.list[*][0]',
    ];
    for (const path of paths) {
      expect(encode(data(), filtering(mask(path))), path).to.equal(
        fastRedact({ paths: [path], censor: M })(data()),
      );
    }
  });

  it('still match a key that is spelled with them', () => {
    const query = { 'a[0]': 1, a: [2], q: { 'f[x]': { b: [3] } } };
    expect(toPlain(query, filtering(mask('a[0]', 'q.f[x].b[0]')))).to.eql({
      'a[0]': M,
      a: [M],
      q: { 'f[x]': { b: [M] } },
    });
    expect(parseTree(JSON.stringify(query)).getByPath('q.f[x].b[0]').value).to.equal(3);
  });

  it('work wherever a path is taken', () => {
    const text = JSON.stringify(data());
    expect(decode(text, Number, { nodePath: 'h["a.b"]' })).to.equal(5);
    expect(setValue('a: [1, 2]', 'a[1]', 3)).to.equal('a: [1, 3]');
    const config = load([text, 'first: ${users[0].n}']);
    expect([config.value.first, config.explain('h.list[0][1]').value]).to.eql([2, 7]);
  });
});

describe('masks in built-in values', () => {
  const option = filtering(mask('password', 'token'), exclude('debug'));

  it('reach the parts of a URL, and change nothing else', () => {
    const written = [
      new URL(
        `https://ann:${S}@example.org/a%20b?x=1+2&Token=${S}&debug=1&user%5Bpassword%5D=${S}&flag#token=${S}`,
      ),
      new URLSearchParams({ password: S, next: 'a b' }),
      new URL('https://example.org/@ann?debug=1'),
    ];
    expect(toPlain(written, option)).to.eql([
      `https://ann:${M}@example.org/a%20b?x=1+2&Token=${M}&user%5Bpassword%5D=${M}&flag#token=${M}`,
      `password=${M}&next=a+b`,
      'https://example.org/@ann',
    ]);
    expect(
      toPlain({ url: written[1] }, filtering(mask((text) => `${text.length} &`, 'url.next'))),
    ).to.eql({ url: `password=${S}&next=3+%26` });
    const reached = tally();
    check(
      fc.property(
        fc.webUrl({
          withFragments: true,
          withQueryParameters: true,
          authoritySettings: { withUserInfo: true },
        }),
        (text) => {
          reached.note(...['username', 'search', 'hash'].filter((part) => new URL(text)[part]));
          const url = new URL(text);
          expect(toPlain({ url }, filtering(include('url'), mask('nothing')))).to.eql({
            url: url.href,
          });
        },
      ),
    );
    reached.expectEach(['username', 'search', 'hash'], 20);
  });

  it('give way to the toJSON of a subclass', () => {
    class SafeUrl extends URL {
      toJSON() {
        return this.host;
      }
    }
    class Day extends Date {
      toJSON() {
        return this.toISOString().slice(0, 10);
      }
    }
    const own = Object.assign(new Date(0), { toJSON: () => 'own' });
    expect(toPlain([new SafeUrl(`https://u:${S}@h`), new Day(0), own])).to.eql([
      'h',
      '1970-01-01',
      'own',
    ]);
    expect(
      toPlain(new Day(0), new JSONCoderOption().addType(Day, { useToJSON: false })),
    ).to.have.length(24);
  });

  it("cover the credentials of fetch's objects by default", () => {
    const headers = new Headers([
      ['Authorization', S],
      ['set-cookie', S],
      ['set-cookie', 'b'],
      ['accept', '*'],
    ]);
    const shown = { accept: '*', authorization: M, 'set-cookie': M };
    const form = new FormData();
    form.append('password', S);
    form.append('tag', 'a');
    form.append('tag', new Blob(['abc'], { type: 'text/plain' }), 'a.txt');
    expect(
      toPlain(
        [
          headers,
          form,
          new Request(`https://h/?token=${S}`, { headers }),
          new Response(S, { status: 201, headers: { cookie: S } }),
        ],
        option,
      ),
    ).to.eql([
      shown,
      { password: M, tag: ['a', { name: 'a.txt', type: 'text/plain', size: 3 }] },
      { method: 'GET', url: `https://h/?token=${M}`, headers: shown },
      { status: 201, headers: { 'content-type': 'text/plain;charset=UTF-8', cookie: M } },
    ]);
    expect(
      toPlain(headers, filtering(mask((text) => text.length, 'authorization'))).authorization,
    ).to.equal(7);
    const raw = coder(Headers, { encode: Object.fromEntries, decode() {} });
    expect(toPlain(headers, new JSONCoderOption().addCoder(raw)).authorization).to.equal(S);
    const named = encode([new Headers({ a: '1' }), new Response()], { showType: true });
    expect(decode(named)[0].get('a')).to.equal('1');
    expect(decode('a: [1.0, x]', FormData).getAll('a')).to.eql(['1.0', 'x']);
    failure(() => decode('a: {}', Headers), 'TYPE', 'texts');
    failure(() => decode('url: "https://h"', Request), 'TYPE', 'summary');
  });

  it("cover config's secret names in a request, but not in a form", () => {
    const names = ['x-api-key', 'x-auth-token', 'proxy-authorization', 'cookie'];
    const each = (value) => Object.fromEntries(names.map((name) => [name, value]));
    const headers = { ...each(S), referer: `/?api_key=${S}`, accept: '*' };
    expect(toPlain(new Request(`https://h/?access_token=${S}&page=2`, { headers }))).to.eql({
      method: 'GET',
      url: `https://h/?access_token=${M}&page=2`,
      headers: { ...each(M), referer: `/?api_key=${M}`, accept: '*' },
    });
    expect(toPlain(new Headers(each(S)))).to.eql(each(M));
    const form = new FormData();
    form.append('token', S);
    expect(toPlain(form)).to.eql({ token: S });
  });

  it("make a few fields of Node's requests and responses", async () => {
    let served;
    const server = createServer((req, res) => {
      res.setHeader('set-cookie', [S]);
      served = toPlain({ req, res }, option);
      res.end();
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const host = `127.0.0.1:${server.address().port}`;
    const headers = { authorization: S, referer: `/?token=${S}`, connection: 'close' };
    const sent = request(`http://${host}/a?password=${S}`, { headers }).end();
    const answer = await new Promise((resolve) => sent.on('response', resolve));
    answer.resume();
    server.close();
    const req = {
      method: 'GET',
      url: `/a?password=${M}`,
      headers: { authorization: M, referer: `/?token=${M}`, connection: 'close', host },
    };
    expect(served).to.eql({ req, res: { status: 200, headers: { 'set-cookie': M } } });
    expect(toPlain(sent, option)).to.eql({ ...req, host: '127.0.0.1' });
    expect(toPlain(answer))
      .to.include({ status: 200 })
      .and.nested.include({ 'headers.set-cookie': M });
  });
});

describe('a list as a pattern', () => {
  it('is one path, with a warning if it looks like a list of names', async () => {
    const warnings = await warningsOf(() => {
      const option = filtering(mask(['login', 'pin']), mask(['login', 'pin']), exclude(['debug']));
      expect(toPlain({ pin: 1, login: { pin: 2 }, debug: 3 }, option)).to.eql({
        pin: 1,
        login: { pin: M },
      });
      mask(['a.b', 'c'], ['users', 0], []);
      include(['a', 'b']);
    });
    expect(warnings).to.have.length(2);
    expect(warnings[0]).to.include('mask("login", "pin")').and.include('mask("login.pin")');
    expect(warnings[1]).to.include('exclude("debug")').and.include('exclude("/debug")');
  });
});

describe('an included name', () => {
  it('includes all below it, under the masks', () => {
    const value = { headers: { a: { b: 1 }, key: S }, body: 1 };
    expect(toPlain(value, filtering(include('headers'), mask('key')))).to.eql({
      headers: { a: { b: 1 }, key: M },
    });
  });
});

describe('a planted secret', () => {
  const raise = () => {
    throw new Error(S);
  };
  // Each run has classes of its own, so that each way of hiding is the only one.
  function world(way) {
    class User {
      name = 'ann';
      password = S;
    }
    class Model extends User {
      toJSON() {
        return { ...this };
      }
    }
    class Touchy extends User {
      constructor() {
        super();
        Object.defineProperty(this, 'password', { get: raise, enumerable: true });
      }
    }
    class Team {
      lead = new User();
      others = [];
    }
    const option = new JSONCoderOption().addType(Team, { fields: { others: t.array(User) } });
    const spec = (password) => option.addType(User, { fields: { password } });
    const ways = {
      secret: () => spec({ secret: true }),
      ignore: () => spec({ ignore: true }),
      views: () => spec({ views: ['admin'] }),
      classMask: () => option.addFilterFor(User, mask('password')),
      classExclude: () => option.addFilterFor(User, exclude('password')),
      classInclude: () => option.addFilterFor(User, include('name')),
      mask: () => option.addDefaultFilter(mask('password')),
      exclude: () => option.addDefaultFilter(exclude(/password/)),
      path: () => option.addDefaultFilter(mask('**["password"]')),
      strategy: () => option.addDefaultFilter(mask(raise, 'password')),
      function: () => option.addDefaultFilter(({ name }) => ({ drop: name === 'password' })),
    };
    ways[way]();
    const users = [
      () => new User(),
      () => new Model(),
      () => ({ ...new User() }),
      () => runInNewContext(`({ password: '${S}' })`),
    ];
    const inTeam = users.flatMap((make) => [
      () => Object.assign(new Team(), { lead: make() }),
      () => Object.assign(new Team(), { others: [make()] }),
    ]);
    const byName = [
      () => new URL(`https://u:${S}@h/?password=${S}`),
      () => new URLSearchParams({ password: S }),
      () => new Headers({ password: S, cookie: S }),
      () => new Request(`https://h/?password=${S}`, { headers: { authorization: S } }),
      () =>
        new Map([
          ['password', S],
          [1, 2],
        ]),
      () => runInNewContext(`new Map([['password', '${S}']])`),
      () => Object.assign(new Error('failed'), { password: new String(S) }),
      () => {
        const form = new FormData();
        return (form.append('password', S), form);
      },
    ];
    const isByName = /^(mask|exclude|path|strategy|function)$/.test(way);
    const touchy = way === 'function' ? [] : [() => new Touchy()];
    return {
      User,
      option,
      leaves: [...users.slice(0, 2), ...touchy, ...inTeam, ...(isByName ? byName : [])],
    };
  }

  const ways = fc.constantFrom(
    ...'secret ignore views classMask classExclude classInclude mask exclude path strategy function'.split(
      ' ',
    ),
  );
  const wrappers = [
    (a, b) => [a, b, a],
    (a, b) => ({ a, b, again: a }),
    (a, b) => new Set([a, b]),
    (a, b) => new Map([[a, b]]),
    (a, b) => new AggregateError([a], 'many', { cause: b }),
    (a, b) => ({ toJSON: () => ({ a, b }) }),
    (a, b) => Object.assign(runInNewContext('new Set'), { a }).add(b),
    (a) => {
      const cycle = { a };
      return Object.assign(cycle, { cycle });
    },
  ];
  const { plan } = fc.letrec((tie) => ({
    plan: fc.oneof(
      { maxDepth: 3 },
      fc.nat(99),
      fc.tuple(fc.constantFrom(...wrappers), tie('plan'), tie('plan')),
    ),
  }));
  const settings = fc.record(
    {
      dedupWithRef: fc.boolean(),
      flatten: fc.boolean(),
      showType: fc.constantFrom(true, 'always'),
      strictOrder: fc.boolean(),
      truncate: fc.constant({ stringLength: 40 }),
    },
    { requiredKeys: [] },
  );

  async function shown(work) {
    try {
      return inspect(await work(), { depth: null });
    } catch (error) {
      expect(error.name, error.stack).to.equal('JsonexError');
      return inspect([error, error.issues, error.cause], { depth: null });
    }
  }

  it('is in no output and no error of encoding', async () => {
    const folder = folderWith();
    const snapshot = (value, option) => {
      process.env.UPDATE_SNAPSHOTS = '1';
      try {
        assertMatchesSnapshot(value, { file: join(folder, 'a.js'), name: 'a', option });
      } finally {
        delete process.env.UPDATE_SNAPSHOTS;
      }
      const stored = join(folder, '__snapshot__/a.js');
      return readdirSync(stored).map((name) => readFileSync(join(stored, name), 'utf8'));
    };
    const reached = tally();
    await check(
      fc.asyncProperty(ways, plan, settings, async (way, chosen, set) => {
        reached.note(Array.isArray(chosen) ? 'nested' : 'leaf');
        const { option, leaves } = world(way);
        const build = (each) =>
          Array.isArray(each)
            ? each[0](build(each[1]), build(each[2]))
            : leaves[each % leaves.length]();
        const value = build(chosen);
        option.set(set);
        for (const write of [
          encode,
          toPlain,
          snapshot,
          () => textOf(encodeStream([value], option)),
        ]) {
          expect(await shown(() => write(value, option))).not.to.include(S);
        }
      }),
      100,
    );
    reached.expectEach(['nested', 'leaf'], 10);
  });

  it('is in no error of decoding', async () => {
    const types = [
      Number,
      Date,
      t.enum(['a']),
      t.array(Number),
      t.coded(coder(String, { encode() {}, decode: raise })),
    ];
    for (const way of ['secret', 'views', 'classMask', 'classExclude', 'mask', 'exclude', 'path']) {
      for (const type of types) {
        const { User, option } = world(way);
        option.addType(User, { fields: { password: type } });
        for (const written of [S, `[${S}]`, `{$type: ${S}}`, `{$ref: ${S}}`]) {
          const error = await shown(() =>
            decode(`[{password: ${written}}]`, t.array(User), option),
          );
          expect(error).to.include('JsonexError').and.not.include(S);
        }
      }
    }
  });
});
