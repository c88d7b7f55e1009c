import { expect } from 'chai';
import { exclude, include, JSONCoder, JSONCoderOption, JsonexError, mask, t } from 'jsonex';
import { toJSONSchema } from 'jsonex/schema';
import { load, local } from '../config/support.js';
import { sampled, scaled } from '../support/depth.js';
import { failure } from '../support/index.js';

const { clone, decode, decodeTo, encode, fromPlain, toPlain } = JSONCoder;
const SNAKE = { naming: 'snake_case' };
const M = '[Masked]';
const optionWith = (cls, spec, settings) => new JSONCoderOption(settings).addType(cls, spec);

describe('naming', () => {
  it('splits a property into words', () => {
    const table = `
      id id Id
      maxPool max_pool MaxPool
      max_pool max_pool MaxPool
      userID user_id UserID
      userIDs user_ids UserIDs
      URLsByHost urls_by_host URLsByHost
      HTTPServer http_server HTTPServer
      isAUser is_a_user IsAUser
      clientIPv4 client_ipv4 ClientIPv4
      s3Bucket s3_bucket S3Bucket
      oauth2Token oauth2_token Oauth2Token
      line2 line2 Line2
      _rowId _row_id _RowId
      $rowId $row_id $RowId
      größeÄnderung größe_änderung GrößeÄnderung
      ßeta ßeta ßeta
      имяФайла имя_файла ИмяФайла
      用户ID 用户_id 用户ID`;
    for (const line of table.trim().split('\n')) {
      const [property, snake, pascal] = line.trim().split(' ');
      class One {
        [property] = 1;
      }
      const kebab = snake.replace(/(?!^)_/g, '-');
      const names = { snake_case: snake, 'kebab-case': kebab, PascalCase: pascal };
      for (const [naming, name] of Object.entries(names)) {
        expect(toPlain(new One(), { naming })).to.eql({ [name]: 1 });
        expect(fromPlain({ [name]: 2 }, One, { naming })[property]).to.equal(2);
      }
    }
  });

  it('takes a name from the field, else the nearest spec, else the setting', () => {
    class Inner {
      lowMark = 1;
    }
    class Base {
      maxPool = 1;
      dbURL = '';
      innerPart = new Inner();
    }
    class Sub extends Base {
      subField = 2;
    }
    const spec = { naming: 'kebab-case', fields: { dbURL: { name: 'dbURL' } } };
    const option = optionWith(Base, spec);
    const written = { 'max-pool': 1, dbURL: '', 'inner-part': { lowMark: 1 }, 'sub-field': 2 };
    expect(toPlain(new Sub(), option)).to.eql(written);
    option.set(SNAKE);
    expect(toPlain(new Sub(), option)).to.eql({ ...written, 'inner-part': { low_mark: 1 } });
    expect(toPlain(new Sub(), option, t.pick(Base, 'maxPool', 'dbURL'))).to.have.keys(
      'max-pool',
      'dbURL',
    );
    option.addType(Sub, { naming: 'PascalCase' });
    expect(toPlain(new Sub(), option)).to.have.keys('MaxPool', 'dbURL', 'InnerPart', 'SubField');
    expect(toPlain(new Sub())).to.have.keys('maxPool', 'dbURL', 'innerPart', 'subField');
  });

  it('refuses an unknown style', () => {
    failure(() => encode(1, { naming: 'snake' }), 'USAGE', 'snake_case');
    failure(() => optionWith(class {}, { naming: 'snake' }), 'USAGE', 'snake_case');
  });

  it('leaves the keys of plain objects, t.object, records and Maps alone', () => {
    class Holder {
      plainData = { aB: 1 };
      someObject = { aB: 1 };
      someRecord = { aB: 1 };
      someMap = new Map([['aB', 1]]);
    }
    const fields = { someObject: t.object({ aB: Number }), someRecord: t.record(Number) };
    const option = optionWith(Holder, { fields }, { ...SNAKE, strict: true });
    const written = toPlain(new Holder(), option);
    expect(Object.values(written)).to.eql(Array(4).fill({ aB: 1 }));
    expect(fromPlain(written, Holder, option)).to.eql(new Holder());
  });

  it('refuses two fields with one name, on every route', () => {
    class Twice {
      userId = 1;
      userID = 2;
    }
    const reason = 'Twice.userId and userID both have the name "user_id"';
    const made = optionWith(Twice, { create: () => new Twice() }, SNAKE);
    failure(() => encode(new Twice(), SNAKE), 'USAGE', reason);
    failure(() => encode({ ...new Twice() }, SNAKE, Twice), 'USAGE', reason);
    failure(() => decode('{}', Twice, SNAKE), 'USAGE', reason);
    failure(() => decode('user_id: 1', Twice, made), 'USAGE', reason);
    failure(() => toJSONSchema(Twice, SNAKE), 'USAGE', reason);
    const ignoring = optionWith(Twice, { fields: { userId: { ignore: true } } }, SNAKE);
    expect(toPlain(new Twice(), ignoring)).to.eql({ user_id: 2 });
  });

  it('renames the properties that only an instance shows, and runs no constructor to write them', () => {
    let made = 0;
    class Late {
      constructor(userID) {
        made++;
        if (userID === undefined) throw new Error('no id');
        this.userID = userID;
      }
    }
    const late = Object.assign(new Late(1), { addedLater: 2 });
    expect(toPlain(late, SNAKE)).to.eql({ user_id: 1, added_later: 2 });
    expect(made).to.equal(1);
    decodeTo('user_id: 3, added_later: 4, userID: 5, addedLater: 6', late, SNAKE);
    expect({ ...late }).to.eql({ userID: 3, addedLater: 4 });
    const option = optionWith(Late, { create: () => new Late(0) }, SNAKE);
    expect(decode('user_id: "7"', Late, option).userID).to.equal(7);
  });

  it('masks such a property in config and in messages', () => {
    class Made {
      pinCode = 0;
    }
    const option = optionWith(Made, { create: () => new Made() }, SNAKE);
    option.addFilterFor(Made, mask('pinCode'));
    expect(failure(() => decode('pin_code: hunter2', Made, option)).message).not.to.include(
      'hunter2',
    );
    const config = load(['pin_code: 4711'], { type: Made, option });
    expect(config.value.pinCode).to.equal(4711);
    expect(config.explain('pin_code').value).to.equal(M);
  });

  it('still reports a class whose fields the compiler has erased', () => {
    class Erased {}
    failure(() => decode('max_pool: 1', Erased, optionWith(Erased, SNAKE)), 'USAGE');
  });

  it("keeps an error's standard members, and reads its others back", () => {
    class ApiError extends Error {
      requestID = 'a';
    }
    const error = Object.assign(new ApiError('no', { cause: 1 }), { statusCode: 404 });
    const option = { naming: 'PascalCase' };
    const written = { name: 'Error', message: 'no', cause: 1, RequestID: 'a', StatusCode: 404 };
    expect(toPlain(error, option)).to.eql(written);
    for (const each of [option, SNAKE]) {
      expect(decode(encode(error, each), ApiError, each)).to.include({ ...error, message: 'no' });
      expect({ ...clone(error, each) }).to.eql({ ...error });
    }
  });

  it('sets no guarded field of a class that takes any key', () => {
    class Bare {
      get isOwner() {
        return this._isOwner;
      }
    }
    const fields = { isAdmin: { name: 'admin', decode: false }, isOwner: { decode: false } };
    const option = optionWith(Bare, { create: 'bare', fields }, SNAKE);
    const text =
      'admin: 1, isAdmin: 1, is_admin: 1, _isOwner: 1, _is_owner: 1, to_string: 1, a_b: 1';
    expect({ ...decode(text, Bare, option) }).to.eql({ is_admin: 1, _is_owner: 1, aB: 1 });
  });

  it('masks a row by the property behind a name of one word', () => {
    class Link {
      URLs = '';
    }
    class Page {
      link = new Link();
    }
    const option = optionWith(Link, SNAKE).addDefaultFilter(mask('URLs'));
    const page = Object.assign(new Page(), { link: { urls: 'x' } });
    expect(toPlain(page, option)).to.eql({ link: { urls: M } });
  });
});

describe('naming, against a name on every field', () => {
  class Pool {
    maxSize = 1;
    apiKey = 'key';
    pinCode = 7;
  }
  class Point {
    constructor(posX, posY) {
      if (posX === undefined) throw new Error('no position');
      Object.assign(this, { posX, posY });
    }
  }
  class Pair {
    leftSide = 1;
    rightSide = 2;
  }
  class Account {
    userName = 'ann';
    isAdmin = false;
    passwordHash = 'hash';
    cacheKey = 'cache';
    homeTown = 'Ulm';
    mainPool = new Pool();
    sparePool = new Pool();
    oldPools = [new Pool()];
    startPoint = new Point(1, 2);
    somePair = new Pair();
    _nickName = 'a';
    get nickName() {
      return this._nickName;
    }
    set nickName(name) {
      this._nickName = name.toLowerCase();
    }
  }
  class Copying extends Account {
    toJSON() {
      const pin = { ...this.mainPool };
      return { ...this, attributes: { ...this }, moved: [pin] };
    }
  }
  class Foreign {}
  const SPECS = new Map([
    [Pool, {}],
    [Point, { args: ['posX', 'posY'] }],
    [Pair, { asArray: true }],
    [
      Account,
      {
        fields: {
          userName: { aliases: ['login'] },
          isAdmin: { decode: false },
          passwordHash: { secret: true },
          cacheKey: { ignore: true },
          sparePool: { unwrap: 'spare.' },
        },
      },
    ],
  ]);
  const STYLES = {
    snake_case: (key) => key.replace(/[A-Z]/g, '_$&').toLowerCase(),
    PascalCase: (key) => key[0].toUpperCase() + key.slice(1),
  };

  function explicit(nameOf) {
    const option = new JSONCoderOption();
    for (const [cls, spec] of SPECS) {
      const keys = Object.keys(new cls(0, 0)).map((key) => key.replace('_', ''));
      const fields = Object.fromEntries(keys.map((key) => [key, { name: nameOf(key) }]));
      option.addType(cls, spec).addType(cls, { fields });
    }
    return option;
  }

  function derived(inSpec, setting) {
    const option = new JSONCoderOption(setting);
    for (const [cls, spec] of SPECS) option.addType(cls, { ...spec, ...inSpec });
    return option;
  }

  function outcome(work) {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof JsonexError)) throw error;
      return local({ refused: error.message });
    }
  }

  // A plain copy of an account, with every key spelled by `spell`.
  function row(spell, value = new Account()) {
    if (Array.isArray(value)) return value.map((each) => row(spell, each));
    if (typeof value !== 'object') return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, each]) => [
        key[0] === '_' ? key : spell(key),
        row(spell, each),
      ]),
    );
  }

  const same = (key) => key;
  const TYPES = [Account, t.omit(Account, 'homeTown'), t.pick(Account, 'homeTown', 'mainPool')];
  const filtersBy = (spell) => [
    (option) => option.addDefaultFilter(mask(spell('pinCode'))),
    (option) => option.addDefaultFilter(exclude(spell('homeTown'), spell('nickName'))),
    (option) => option.addDefaultFilter(mask(`${spell('mainPool')}.${spell('maxSize')}`)),
    (option) => option.addFilterFor(Pool, mask(spell('apiKey'))),
    (option) => option.addFilterFor(Account, include(spell('homeTown'), spell('oldPools'))),
  ];
  const settings = (...all) => all.map((each) => (option) => option.set(each));
  const patch = (spell) => ({
    [spell('homeTown')]: 'Rom',
    [spell('isAdmin')]: true,
    [spell('cacheKey')]: 'x',
    [spell('nickName')]: 'BO',
    [spell('mainPool')]: { [spell('maxSize')]: '5' },
    [`spare.${spell('maxSize')}`]: 6,
    [spell('oldPools')]: [{ [spell('maxSize')]: 1 }],
    [spell('startPoint')]: { [spell('posX')]: 3, [spell('posY')]: 4 },
    [spell('somePair')]: [8, 9],
    login: 'bo',
  });

  // Each route gives a list of things to do with an option.
  const ROUTES = {
    encode: (spell) =>
      [
        new Account(),
        new Copying(),
        row(spell),
        { ...row(spell), extraColumn: 1, HOME_TOWN: 2 },
        { data: row(spell) },
        Object.assign(new Account(), {
          mainPool: row(spell, new Pool()),
          oldPools: [row(spell, new Pool())],
        }),
      ].flatMap((value) =>
        [undefined, ...TYPES].map((type) => (option) => encode(value, option, type)),
      ),
    decode: (spell) =>
      [patch(spell), { [spell('mainPool')]: { [spell('pinCode')]: 'bad' } }].flatMap((data) =>
        [...TYPES, t.partial(Account)].map((type) => (option) => fromPlain(data, type, option)),
      ),
    decodeTo: (spell) =>
      [() => new Account(), () => row(same), () => row(spell)].flatMap((make) => [
        (option) => decodeTo(JSON.stringify(patch(spell)), make(), option, Account),
        (option) => {
          const target = make();
          const sent = encode(target, option, Account).replace(/(max.?size":)1/gi, '$12');
          return decodeTo(sent, target, option, Account);
        },
      ]),
    toJSONSchema: () => TYPES.map((type) => (option) => toJSONSchema(type, option)),
    config: (spell) => [
      (option) => {
        const path = `${spell('mainPool')}.${spell('maxSize')}`;
        const config = load([`${spell('homeTown')}: "\${PLACE}", ${spell('isAdmin')}: true`], {
          type: Account,
          option,
          variables: { PLACE: 'Rom', APP_MAIN_POOL__MAX_SIZE: '3', APP_MAIN_POOL__API_KEY: 'k' },
          argv: ['--user-name', 'bo'],
        });
        const explained = outcome(() => config.explain(path));
        return local([config.value, String(config), config.warnings, explained]);
      },
    ],
  };

  for (const [route, worksOf] of Object.entries(ROUTES)) {
    it(`gives the same results in ${route}`, () => {
      let succeeded = 0;
      for (const [naming, nameOf] of Object.entries(STYLES)) {
        const changes = [
          ...settings({}, { strict: true }, { ignoreCase: true }, { onlyDeclared: true }),
          ...settings({ strictOrder: true, showPrivateField: true, showType: true }),
          ...[same, nameOf].flatMap(filtersBy),
        ];
        for (const change of sampled(changes, 2)) {
          const options = [explicit(nameOf), derived({ naming }), derived({}, { naming })];
          options.forEach(change);
          [same, nameOf].flatMap(worksOf).forEach((work, index) => {
            const [expected, ...others] = options.map((option) => outcome(() => work(option)));
            expect(others, `${naming}, case ${index}, ${change}`).to.eql([expected, expected]);
            if (!expected.refused) succeeded++;
          });
        }
      }
      expect(succeeded).to.be.above(scaled(40));
    });
  }

  it('masks the same keys in an instance of another class', () => {
    for (const [naming, nameOf] of Object.entries(STYLES)) {
      for (const [inRow, inFilter] of [
        [same, nameOf],
        [nameOf, same],
      ]) {
        const mainPool = Object.assign(new Foreign(), row(inRow, new Pool()));
        const [expected, actual] = [explicit(nameOf), derived({ naming })].map((option) =>
          encode(
            Object.assign(new Account(), { mainPool }),
            option.addDefaultFilter(mask(inFilter('pinCode'))),
          ),
        );
        expect(actual).to.equal(expected).and.not.include(':7');
      }
    }
  });
});

describe('a row in a union whose tag is renamed', () => {
  class Card {
    payKind = 'card';
    holderName = '';
  }
  class Bank {
    payKind = 'bank';
    holderName = '';
    ibanCode = '';
  }
  const option = new JSONCoderOption()
    .set({ naming: 'snake_case' })
    .addType(Card, { fields: { payKind: t.literal('card') } })
    .addType(Bank, { fields: { payKind: t.literal('bank') } });
  const row = () => ({ payKind: 'bank', holderName: 'a', ibanCode: 'x' });

  it('is written and patched as its alternative', () => {
    const type = t.union(Card, Bank);
    const written = { pay_kind: 'bank', holder_name: 'a', iban_code: 'x' };
    expect(JSONCoder.toPlain(row(), option, type)).to.eql(written);
    for (const patch of [{ holder_name: 'b' }, { pay_kind: 'bank', holder_name: 'b' }]) {
      expect(JSONCoder.fromPlainTo(patch, row(), option, type)).to.eql({
        ...row(),
        holderName: 'b',
      });
    }
  });
});
