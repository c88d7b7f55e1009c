import 'reflect-metadata';
import { once } from 'node:events';
import { expect } from 'chai';
import Fastify from 'fastify';
import mongoose from 'mongoose';
import { newDb } from 'pg-mem';
import { DataTypes, Sequelize } from 'sequelize';
import { Column, DataSource, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { defineType, JSONCoder, JSONCoderOption, mask, t } from '../../dist/index.js';
import { failure } from '../support/index.js';

const { decodeTo, encode, fromPlainTo, toPlain } = JSONCoder;
const S = 'hunter2';
const M = '[Masked]';
const FIELDS = { password: { secret: true }, role: { decode: false } };

class Page {
  constructor(items = [], form = (item) => item.toJSON()) {
    this.items = items;
    this.toJSON = () => ({ data: this.items.map(form), links: { password: '/reset' } });
  }
}

// What is written for a record in a page. The page's unrelated key must stay.
function inPage(record, form, option) {
  const { data, links } = toPlain(new Page([record], form), option);
  expect(links).to.eql({ password: '/reset' });
  return data[0];
}

describe('TypeORM', () => {
  // Applies the decorators as TypeScript would, with or without emitDecoratorMetadata.
  async function connect(emitsTypes) {
    class User {}
    class Key {}
    if (emitsTypes) Reflect.defineMetadata('design:type', Promise, User.prototype, 'keys');
    for (const [cls, column] of [
      [User, 'password'],
      [Key, 'value'],
    ]) {
      PrimaryGeneratedColumn()(cls.prototype, 'id');
      Column('text')(cls.prototype, column);
      Entity()(cls);
    }
    OneToMany(() => Key, 'user', emitsTypes ? {} : { lazy: true })(User.prototype, 'keys');
    ManyToOne(() => User, 'keys')(Key.prototype, 'user');
    defineType(User, { fields: { password: { secret: true } } });

    const queries = [];
    const logger = { logQuery: (query) => queries.push(query), logSchemaBuild() {}, log() {} };
    const source = await new DataSource({
      type: 'sqljs',
      entities: [User, Key],
      synchronize: true,
      logger,
    }).initialize();
    const { id } = await source.manager.save(User, { password: S });
    await source.manager.save(Key, { value: S, user: { id } });
    const find = async () => {
      const user = await source.manager.findOneBy(User, { id });
      queries.length = 0;
      return user;
    };
    return { User, find, queries };
  }
  const settle = () => new Promise((resolve) => setTimeout(resolve, 20));

  it('runs no query for a relation that the compiler says is lazy', async () => {
    const { find, queries } = await connect(true);
    const user = await find();
    expect(toPlain(user)).to.eql({ id: 1, password: M });
    await settle();
    expect(queries).to.eql([]);
  });

  it('otherwise runs it once for the class, and never writes the rows', async () => {
    const { find, queries } = await connect(false);
    for (const count of [1, 0]) {
      const user = await find();
      expect(toPlain(user)).to.eql({ id: 1, password: M });
      await settle();
      expect([toPlain(user), queries.length]).to.eql([{ id: 1, password: M }, count]);
    }
  });

  it('runs no query for the entities that a toJSON copies', async () => {
    for (const emitsTypes of [true, false]) {
      const { find, queries } = await connect(emitsTypes);
      const user = await find();
      user.boss = await find();
      const form = ({ password, boss }) => ({ password, keys: [{ ...boss }] });
      expect(inPage(user, form)).to.eql({ password: M, keys: [{ id: 1, password: M }] });
      await settle();
      expect(queries).to.eql([]);
    }
  });

  it('runs no query for a row that stands for an entity', async () => {
    for (const emitsTypes of [true, false]) {
      const { User, queries } = await connect(emitsTypes);
      queries.length = 0;
      expect(toPlain({ password: S, keys: [] }, {}, User)).to.eql({ password: M, keys: [] });
      await settle();
      expect(queries).to.eql([]);
    }
  });

  it('lets no input set the state of a lazy relation', async () => {
    const user = await (await connect(false)).find();
    const keys = await user.keys;
    fromPlainTo({ __keys__: [], __has_keys__: false }, user, { showPrivateField: true });
    expect([keys.length, await user.keys, user.__has_keys__]).to.eql([1, keys, true]);
  });

  it('hides a relation with its loaded rows, and runs no query for it', async () => {
    const { User, find, queries } = await connect(false);
    const options = [
      new JSONCoderOption({ showPrivateField: true }).addDefaultFilter(mask('keys')),
      new JSONCoderOption({ showPrivateField: true }).addType(User, {
        fields: { keys: { encode: false } },
      }),
    ];
    const user = await find();
    for (const option of options) encode(user, option);
    await settle();
    expect(queries).to.eql([]);
    expect(await user.keys).to.have.length(1);
    for (const option of options) {
      expect(encode(user, option) + encode({ ...user }, option, User)).not.to.include(S);
    }
  });
});

describe('Sequelize', () => {
  let User, Post, sequelize;
  before(async () => {
    sequelize = new Sequelize({
      dialect: 'postgres',
      dialectModule: newDb().adapters.createPg(),
      logging: false,
    });
    const columns = { password: DataTypes.TEXT, role: DataTypes.TEXT, prefs: DataTypes.JSON };
    User = defineType(sequelize.define('User', columns, { timestamps: false }), { fields: FIELDS });
    Post = sequelize.define('Post', { title: DataTypes.TEXT }, { timestamps: false });
    Post.belongsTo(User, { as: 'author' });
    await sequelize.sync();
  });
  after(() => sequelize.close());
  const create = () =>
    User.create({ password: S, role: 'user', prefs: { mail: { weekly: false } } });

  it('masks a secret in a record, in an included record and in a spread copy', async () => {
    const user = await create();
    const { id } = await Post.create({ title: 'a', authorId: user.id });
    const post = await Post.findByPk(id, { include: 'author' });
    expect([toPlain(user).password, toPlain([post])[0].author.password]).to.eql([M, M]);
    expect(encode({ ...user }, {}, User)).not.to.include(S);
    expect(
      encode(
        user,
        new JSONCoderOption().addType(User, {
          useToJSON: false,
          fields: { sequelize: { ignore: true } },
        }),
      ),
    ).not.to.include(S);
  });

  it('masks a secret in the records that a toJSON copies', async () => {
    const user = await create();
    const { id } = await Post.create({ title: 'a', authorId: user.id });
    const post = await Post.findByPk(id, { include: 'author' });
    const shown = { ...user.toJSON(), password: M };
    expect(inPage(user)).to.eql(shown);
    expect(inPage(post)).to.eql({ ...post.toJSON(), author: shown });
    expect(inPage(post, ({ author }) => author.get({ plain: true }))).to.eql(shown);
    const option = new JSONCoderOption().addType(User, { fields: { prefs: { encode: false } } });
    expect(inPage(user, ({ prefs }) => structuredClone({ prefs }), option)).to.eql({});
  });

  it('lets no input past a guard', async () => {
    const user = await create();
    decodeTo('role: admin, dataValues { role: admin }, isNewRecord: true', user);
    decodeTo('$replace { role: admin }', user);
    expect([user.role, user.isNewRecord]).to.eql(['user', false]);
    failure(
      () => decodeTo('dataValues { role: admin }', user, { strict: true }),
      'UNKNOWN_PROPERTY',
    );
  });

  it("lets no input set a record's state, in a model without a guard", async () => {
    const post = await Post.create({ title: 'a' });
    const { id } = post;
    const body = { title: 'bb', dataValues: { id: 99, title: 'b' }, isNewRecord: true };
    for (const option of [{}, { showPrivateField: true, ignoreCase: true }]) {
      fromPlainTo({ ...body, _previousDataValues: { title: 'bb' } }, post, option);
      expect([post.id, post.title, post.isNewRecord]).to.eql([id, 'bb', false]);
      expect(post.previous('title')).to.equal('a');
    }
  });

  const hashed = {
    type: DataTypes.TEXT,
    set(text) {
      this.setDataValue('phrase', `H(${text})`);
    },
  };

  it('is as it was after a patch that fails, although a setter hashes', () => {
    const Login = sequelize.define('Login', { phrase: hashed, age: DataTypes.INTEGER });
    defineType(Login, { fields: { age: Number } });
    const login = Login.build({ phrase: 'H(old)' }, { raw: true, isNewRecord: false });
    failure(() => fromPlainTo({ phrase: 'new', age: 'x' }, login), 'TYPE');
    expect([login.phrase, login.changed()]).to.eql(['H(old)', false]);
  });

  it('merges an edited item of an included list into its record', () => {
    const Member = sequelize.define('Member', {
      phrase: hashed,
      pin: DataTypes.TEXT,
      age: DataTypes.INTEGER,
    });
    const Team = sequelize.define('Team', {});
    Team.hasMany(Member, { as: 'members' });
    defineType(Member, { fields: { phrase: { encode: false }, pin: { secret: true } } });
    defineType(Team, { fields: { members: t.array(Member) } });
    const team = Team.build(
      { members: [{ phrase: 'old', pin: S, age: 1 }] },
      { include: 'members' },
    );
    const [member] = team.members;
    const body = toPlain(team);
    body.members[0].age = 9;
    expect(fromPlainTo(body, team).members[0]).to.equal(member);
    expect([member.phrase, member.pin, toPlain(team).members[0].age]).to.eql(['H(old)', S, 9]);
  });

  it('writes a record and an included record with the names of their fields', () => {
    const Guest = sequelize.define('Guest', { nickName: DataTypes.TEXT }, { timestamps: false });
    const Party = sequelize.define('Party', {}, { timestamps: false });
    Party.hasMany(Guest, { as: 'guests' });
    defineType(Guest, { fields: { nickName: { name: 'nick' } } });
    const party = Party.build({ guests: [{ id: 1, nickName: 'a' }] }, { include: 'guests' });
    const guest = { id: 1, nick: 'a' };
    expect([toPlain(party.guests[0]), toPlain(party).guests[0]]).to.eql([guest, guest]);
  });

  it('saves a change in a JSON column, and keeps a masked secret', async () => {
    const user = await create();
    await decodeTo(encode(user).replace('"weekly":false', '"weekly":true'), user).save();
    const { prefs, password } = await User.findByPk(user.id);
    expect([prefs, password]).to.eql([{ mail: { weekly: true } }, S]);
  });
});

describe('Mongoose', () => {
  const { Schema } = mongoose;
  const User = mongoose.model(
    'User',
    new Schema({
      password: String,
      role: String,
      prefs: Schema.Types.Mixed,
      address: { city: String, zip: String },
    }),
  );
  const Post = mongoose.model(
    'Post',
    new Schema({ readers: [{ type: Schema.Types.ObjectId, ref: 'User' }] }),
  );
  defineType(User, { fields: FIELDS });
  const create = () =>
    User.hydrate({
      _id: new mongoose.Types.ObjectId(),
      password: S,
      role: 'user',
      prefs: { mail: { weekly: false } },
      address: { city: 'Oslo', zip: '1' },
    });

  it('masks a secret in a document, in a populated document and in a spread copy', () => {
    const user = create();
    expect([
      toPlain(user).password,
      toPlain(new Post({ readers: [user] })).readers[0].password,
    ]).to.eql([M, M]);
    expect(encode({ _doc: user._doc }, {}, User))
      .to.include(M)
      .and.not.include(S);
  });

  it('masks a secret in the documents that a toJSON copies', () => {
    const user = create();
    const shown = toPlain(user);
    const post = new Post({ readers: [user] });
    expect(inPage(user)).to.eql(shown);
    expect(inPage(post).readers).to.eql([shown]);
    expect(inPage(post, ({ readers }) => readers[0].toObject())).to.eql(shown);
    const option = new JSONCoderOption().addType(User, { fields: { address: { secret: true } } });
    const form = (each) => ({ address: each.toJSON().address });
    expect(inPage(user, form, option)).to.eql({ address: M });
  });

  it('masks a secret in a populated virtual that a toJSON copies', () => {
    const schema = new Schema({}, { toJSON: { virtuals: true } });
    schema.virtual('owner', { ref: 'User', localField: '_id', foreignField: '_id', justOne: true });
    const team = new (mongoose.model('Team', schema))();
    team.owner = create();
    expect(inPage(team).owner.password).to.equal(M);
  });

  it('lets no input past a guard', () => {
    const user = decodeTo('role: admin, _doc { role: admin }, $isNew: true', create());
    expect([user.role, user.isNew]).to.eql(['user', false]);
    failure(() => decodeTo('_doc { role: admin }', user, { strict: true }), 'UNKNOWN_PROPERTY');
  });

  it("lets no input set a document's state, in a model without a guard", () => {
    const Line = new Schema({ text: String }, { _id: false });
    const Page = mongoose.model(
      'Page',
      new Schema({ role: { type: String, immutable: true }, head: Line, meta: { lang: String } }),
    );
    const page = Page.hydrate({ role: 'user', head: { text: 'a' }, meta: { lang: 'en' } });
    const state = { _doc: { role: 'admin' }, isNew: true, errors: { a: 1 }, $locals: { a: 1 } };
    const head = { ...state, $__parent: state };
    for (const type of [undefined, t.partial(Page)]) {
      fromPlainTo({ ...state, $op: 'save', $where: { a: 1 } }, page, {}, type);
    }
    fromPlainTo({ head, meta: state }, page);
    expect([page.role, page.isNew, page.head.isNew]).to.eql(['user', false, false]);
    expect([page.errors, page.$locals, page.$op, page.$where]).to.eql([
      undefined,
      {},
      null,
      undefined,
    ]);
    for (const [key, value] of Object.entries(state)) {
      failure(() => fromPlainTo({ [key]: value }, page, { strict: true }), 'UNKNOWN_PROPERTY');
    }
  });

  it('sees no change in a document that is sent back', () => {
    const user = create();
    fromPlainTo(toPlain(user), user, { strict: true });
    expect(user.$getChanges()).to.eql({});
  });

  it('patches a subdocument in place, where a class is declared for it', () => {
    class Line {
      sku = '';
      qty = 0;
      pin = '';
    }
    defineType(Line, { fields: { pin: { secret: true } } });
    const line = { sku: String, qty: Number, pin: String };
    const Order = mongoose.model('Order', new Schema({ keyed: [line], plain: [line], main: line }));
    const fields = {
      keyed: { type: t.array(Line), mergeArray: { key: 'sku' } },
      plain: t.array(Line),
      main: Line,
    };
    defineType(Order, { fields });
    const stored = () => ({ sku: 'a', qty: 1, pin: S });
    const order = Order.hydrate({ keyed: [stored()], plain: [stored()], main: stored() });
    const plain = [{ ...toPlain(order).plain[0], qty: 5 }];
    fromPlainTo({ keyed: [{ sku: 'a', qty: 5 }], plain, main: { qty: 5 } }, order);
    for (const { sku, qty, pin } of [order.keyed[0], order.plain[0], order.main]) {
      expect([sku, qty, pin]).to.eql(['a', 5, S]);
    }
  });

  it('is as it was after a patch that fails, although a setter hashes', () => {
    const phrase = { type: String, set: (text) => `H(${text})` };
    const schema = new Schema({
      phrase,
      nested: { phrase },
      child: new Schema({ phrase }, { _id: false }),
      age: Number,
    });
    const Login = defineType(mongoose.model('Login', schema), { fields: { age: Number } });
    const values = (text) => ({ phrase: text, nested: { phrase: text }, child: { phrase: text } });
    const login = Login.hydrate(values('H(old)'));
    failure(() => fromPlainTo({ ...values('new'), age: 'x' }, login), 'TYPE');
    expect([login, login.nested, login.child].map((each) => each.phrase)).to.eql(
      Array(3).fill('H(old)'),
    );
    expect(login.$getChanges()).to.eql({});
  });

  it('reads back the name that it writes for a field', () => {
    const Guest = mongoose.model('Guest', new Schema({ nickName: String }, { _id: false }));
    const guest = defineType(Guest, { fields: { nickName: { name: 'nick' } } }).hydrate({
      nickName: 'a',
    });
    expect(toPlain(guest)).to.eql({ nick: 'a' });
    expect(fromPlainTo({ nick: 'b' }, guest).nickName).to.equal('b');
  });

  it('reads a path that has a reserved name', () => {
    const schema = new Schema({ isNew: Boolean }, { suppressReservedKeysWarning: true });
    const Offer = mongoose.model('Offer', schema);
    expect(fromPlainTo({ isNew: true }, Offer.hydrate({ isNew: false })).get('isNew')).to.equal(
      true,
    );
  });

  it('sees a change in a Mixed field and a nested path, and none in a masked secret', () => {
    const user = decodeTo(
      `password: "${M}", prefs { mail { weekly: true } }, address { city: Bergen }`,
      create(),
    );
    expect(user.$getChanges()).to.eql({
      $set: { prefs: { mail: { weekly: true } }, address: { city: 'Bergen', zip: '1' } },
    });
  });
});

describe('naming', () => {
  const snake = (cls) =>
    new JSONCoderOption({ naming: 'snake_case' }).addType(cls, {
      fields: { apiKey: { secret: true }, isAdmin: { decode: false } },
    });
  const values = { userName: 'ann', apiKey: S, isAdmin: false };

  function expectRenamed(record, option) {
    expect(toPlain(record, option)).to.include({ user_name: 'ann', api_key: M, is_admin: false });
    decodeTo('user_name: bo, userName: cy, is_admin: true, isAdmin: true', record, option);
    expect(record.toJSON()).to.include({ ...values, userName: 'bo' });
  }

  it('renames the columns of a Sequelize record', () => {
    const sequelize = new Sequelize({
      dialect: 'postgres',
      dialectModule: newDb().adapters.createPg(),
    });
    const { STRING, BOOLEAN } = DataTypes;
    const User = sequelize.define('User', { userName: STRING, apiKey: STRING, isAdmin: BOOLEAN });
    expectRenamed(User.build(values), snake(User));
  });

  it('renames the paths of a Mongoose document', () => {
    const schema = new mongoose.Schema({ userName: String, apiKey: String, isAdmin: Boolean });
    const User = mongoose.model('NamedUser', schema);
    expectRenamed(new User(values), snake(User));
  });
});

describe('Fastify', () => {
  it('has its request encoded while a class has a secret', async () => {
    defineType(class Login {}, { fields: { password: { secret: true } } });
    const app = Fastify();
    app.post('/', (request) =>
      Object.keys(toPlain(request, { skipThrowingGetters: true, truncate: { depth: 5 } })),
    );
    const url = await app.listen({ host: '127.0.0.1', port: 0 });
    const headers = { 'content-type': 'application/json', connection: 'close' };
    const answer = await fetch(url, { method: 'POST', headers, body: '{"password": "x"}' });
    expect(await answer.json()).to.include.members(['body', 'socket']);
    await Promise.all([once(app.server, 'close'), app.close()]);
  });
});
