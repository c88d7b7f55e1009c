import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { coder, defineType, JSONCoder, JSONCoderOption, parse, t } from 'jsonex';
import { DateTime, Duration } from 'luxon';
import { key, text } from '../support/arbitraries.js';
import { scaled } from '../support/depth.js';
import { check, failure, suite, tally } from '../support/index.js';

const { encode, decode, decodeTo, clone, toPlain, fromPlain } = JSONCoder;

class Link {
  n = 0;
  next = null;
  prev = null;
}
defineType(Link, { fields: { next: Link, prev: Link } });

describe('references', () => {
  it('write a cycle relative to the reference, and shared objects twice', () => {
    const shared = { n: 1 };
    const root = { a: [shared, shared] };
    root.a.push(root, root.a);
    expect(encode(root)).to.equal('{"a":[{"n":1},{"n":1},{"$ref":"../../"},{"$ref":"../"}]}');
    failure(() => encode(root, { metaKeys: false }), 'REFERENCE', 'a.2: a cycle');
  });

  it('keep shared identity under dedupWithRef, through any key', () => {
    const [object, list, set] = [{}, [], new Set()];
    const root = {
      'a/~b': list,
      $ref: set,
      object,
      again: [object, list, set, new Map([[object, list]])],
    };
    const written = encode(root, { dedupWithRef: true });
    expect(written).to.include('"object":{"$id":1}').and.include('{"$ref":"/a~1~0b"}');
    const copy = decode(written);
    expect(copy.again.slice(0, 3)).to.have.ordered.members([copy.object, copy['a/~b'], copy.$ref]);
  });

  it('may point forward, at simple values, and at each other', () => {
    const copy = decode(
      'a {$ref: "#x"}, b {$ref: /a}, c {$id: x, n: 1}, d {$ref: ../c/./n}, e {$ref: "#/c"}, f {$id: data}',
    );
    expect(copy).to.include({ a: copy.c, b: copy.c, d: 1, e: copy.c });
    expect([copy.c, copy.f]).to.eql([{ n: 1 }, { $id: 'data' }]);
  });

  it("give a forward reference the type of its target's own place", () => {
    class Holder {
      loose = null;
      links = new Set();
      index = new Map();
      link = new Link();
    }
    defineType(Holder, { fields: { index: t.map(Link, Number) } });
    const source =
      'loose {$ref: /link/next}, links: [{$ref: /link}], index: [[{$ref: /link}, 1]], link {n: "1", next {n: "2"}}';
    const target = new Holder();
    const { link } = target;
    for (const holder of [decode(source, Holder), decodeTo(source, target)]) {
      expect(holder.loose).to.be.instanceOf(Link).and.equal(holder.link.next).and.include({ n: 2 });
      expect([...holder.links, ...holder.index.keys()]).to.have.ordered.members([
        holder.link,
        holder.link,
      ]);
    }
    expect(target.link).to.equal(link);
  });

  it('must lead somewhere in the document', () => {
    for (const [source, message] of [
      ['a {$ref: /b}', 'leads nowhere'],
      ['a {$ref: "#9"}', 'leads nowhere'],
      ['a {$ref: ../../}', 'leads nowhere'],
      ['a {$ref: other.json}', 'leads nowhere'],
      ['a {$ref: /a}', 'only back to itself'],
      ['a {$ref: /b}, b {$ref: /a}', 'only back to itself'],
      ['a {$ref: 1}', 'must be a string'],
      ['a {$ref: /b, x: 1}, b: 1', 'only key'],
      ['a {$ref: "#1"}, b {$id: 1}, c {$id: 1}', 'two objects'],
    ]) {
      expect(failure(() => decode(source), 'REFERENCE', message).path).to.eql(['a']);
    }
  });

  it('must fit the declared type', () => {
    const fits = (target, type) =>
      decode(`a: ${target}, b {$ref: /a}`, t.object({ a: t.any, b: type }));
    for (const [target, type] of [
      ['{}', Link],
      ['[x]', t.array(Number)],
      ['[]', t.record(Number)],
      ['{}', t.object({ n: Number })],
      ['[1]', t.tuple(Number, Number)],
      ['[c]', t.array(t.enum(['a']))],
      ['{$type: Map, $value: {a: x}}', t.map(Number)],
      ['{$type: Set, $value: [x]}', t.set(Number)],
    ]) {
      failure(
        () => fits(target, type),
        'TYPE',
        'b: this reference leads to a value that does not fit',
      );
    }
    const { a, b } = fits('[{n: 1}, null]', t.array(t.object({ n: Number })));
    expect(b).to.equal(a);
    failure(
      () => decode('a {$ref: /b}, b {}', t.object({ a: Link, b: t.record(t.any) })),
      'TYPE',
      'does not fit',
    );
  });

  it('cannot lead into an object that a coder has yet to make, or has removed', () => {
    const link = new Link();
    link.next = link;
    const option = new JSONCoderOption().addCoder(
      coder(Link, {
        encode: ({ next }) => [next],
        decode: ([next]) => Object.assign(new Link(), { next }),
      }),
    );
    failure(() => decode(encode(link, option), Link, option), 'REFERENCE', 'has yet to make');
    const dropper = {
      getType: () => Link,
      decode() {},
      encode(value, context, target) {
        context.encodeDefault(value, target).removeChild('prev');
        return target;
      },
    };
    const prev = [];
    failure(
      () =>
        encode(
          [Object.assign(new Link(), { prev }), prev],
          new JSONCoderOption({ dedupWithRef: true }).addCoder(dropper),
        ),
      'REFERENCE',
      'removed',
    );
  });
});

describe('flatten', () => {
  function chain(Node, length) {
    const head = new Node();
    for (let n = 1, at = head; n < length; n++, at = at.next) {
      at.next = Object.assign(new Node(), { n, prev: at });
    }
    return head;
  }

  function lengthOf(head, Node) {
    let count = 1;
    for (let at = head; at.next; at = at.next) {
      assert(at.next instanceof Node && at.next.prev === at && at.next.n === count++);
    }
    return count;
  }

  it('writes a table of objects that name each other', () => {
    expect(encode({ list: [1] }, { flatten: true })).to.equal(
      '{"$ref":"#1","$value":[{"list":{"$ref":"#2"},"$id":1},{"$value":[1],"$id":2}]}',
    );
    expect(encode(1, { flatten: true })).to.equal('1');
    const option = { flatten: true, rootName: 'r' };
    expect(lengthOf(decode(encode(chain(Link, 3), option), Link, option), Link)).to.equal(3);
    const target = new Link();
    expect(decodeTo(encode(chain(Link, 3), { flatten: true }), target).next.prev).to.equal(target);
  });

  it('round-trips and clones a doubly linked list that is too long for the stack', () => {
    const length = scaled(100_000, 20_000);
    const head = chain(Link, length);
    failure(() => encode(head), 'LIMIT', /flatten.*maxDepth/);
    expect(lengthOf(decode(encode(head, { flatten: true }), Link), Link)).to.equal(length);
    expect(lengthOf(clone(head), Link)).to.equal(length);
  });

  it('needs no stack for accessors or for nested arrays', () => {
    class Hidden {
      n = 0;
      #next = null;
      #prev = null;
      get next() {
        return this.#next;
      }
      set next(value) {
        this.#next = value;
      }
      get prev() {
        return this.#prev;
      }
      set prev(value) {
        this.#prev = value;
      }
    }
    defineType(Hidden, { fields: { next: Hidden, prev: Hidden } });
    expect(
      lengthOf(decode(encode(chain(Hidden, 20_000), { flatten: true }), Hidden), Hidden),
    ).to.equal(20_000);
    expect(lengthOf(clone(chain(Hidden, 20_000)), Hidden)).to.equal(20_000);
    let nested = [];
    for (let i = 0; i < 20_000; i++) nested = [nested];
    let depth = 0;
    for (let at = decode(encode(nested, { flatten: true })); at[0]; at = at[0]) depth++;
    expect(depth).to.equal(20_000);
  });

  it('takes the most specific of the types that refer to an entry', () => {
    const link = new Link();
    const copy = decode(
      encode({ loose: link, typed: link }, { flatten: true }),
      t.object({ loose: t.any, typed: Link }),
    );
    expect(copy.loose).to.be.instanceOf(Link).and.equal(copy.typed);
  });

  it('leaves out what a coder leaves out', () => {
    const option = new JSONCoderOption({ flatten: true }).addCoder(
      coder(Link, { encode() {}, decode() {} }),
    );
    expect(decode(encode({ a: new Link(), b: 1 }, option))).to.eql({ b: 1 });
  });
});

describe('random graphs', () => {
  class Base {
    a = null;
    b = null;
  }
  class Derived extends Base {
    c = null;
  }
  const leaf = fc.oneof(
    text,
    fc.double(),
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
    fc.uint8Array({ maxLength: 2 }),
    fc.constantFrom(
      null,
      true,
      /a\/b/gi,
      new URL('https://example.org/'),
      Buffer.from('hi'),
      Duration.fromISO('PT1H'),
      DateTime.fromMillis(5, { zone: 'Asia/Tokyo' }),
    ),
  );
  const member = fc.oneof(
    leaf.map((value) => ({ value })),
    fc.nat(9).map((index) => ({ index })),
  );
  const kinds = fc.constantFrom(Object, Array, Set, Map, Base, Derived, TypeError);
  const graphs = fc
    .array(fc.tuple(kinds, fc.array(fc.tuple(key, member, member), { maxLength: 3 })), {
      minLength: 1,
      maxLength: 6,
    })
    .map((plans) => {
      const nodes = plans.map(([Kind]) => new Kind());
      const pick = (each) => ('index' in each ? nodes[each.index % nodes.length] : each.value);
      plans.forEach(([Kind, entries], i) =>
        entries.forEach(([name, first, second], j) => {
          if (Kind === Array) nodes[i].push(pick(first));
          else if (Kind === Set) nodes[i].add(pick(first));
          else if (Kind === Map) {
            nodes[i].set(entries.length > 2 ? pick(second) : name, pick(first));
          } else {
            Object.defineProperty(nodes[i], Kind === Object ? name : 'ab'[j % 2], {
              value: pick(first),
              enumerable: true,
              writable: true,
              configurable: true,
            });
          }
        }),
      );
      return nodes[0];
    });

  // Without sharing, only the objects above a place must be the same objects again.
  function assertSame(a, b, keepsSharing, pairs = new Map()) {
    if (DateTime.isDateTime(a) || Duration.isDuration(a)) return assert(a.equals(b));
    if (
      typeof a !== 'object' ||
      a === null ||
      a instanceof Date ||
      a instanceof RegExp ||
      a instanceof URL ||
      ArrayBuffer.isView(a)
    ) {
      return assert.deepStrictEqual(b, a);
    }
    if (pairs.has(a)) return assert.strictEqual(b, pairs.get(a));
    assert(
      b !== a &&
        b.constructor !== undefined &&
        Object.getPrototypeOf(a) === Object.getPrototypeOf(b) &&
        ![...pairs.values()].includes(b),
    );
    pairs.set(a, b);
    const [left, right] = [a, b].map((each) =>
      (each instanceof Map || each instanceof Set
        ? [...each.entries()]
        : Object.entries(each)
      ).flat(),
    );
    assert.strictEqual(left.length, right.length);
    left.forEach((each, i) => assertSame(each, right[i], keepsSharing, pairs));
    if (!keepsSharing) pairs.delete(a);
  }

  for (const settings of [{}, { dedupWithRef: true }, { flatten: true }]) {
    for (const style of [
      { showType: true },
      { showType: 'always', typeStyle: 'wrapperArray' },
      { showType: 'always', typeStyle: 'wrapperObject' },
    ]) {
      it(`round-trip under ${JSON.stringify({ ...settings, ...style })}`, () => {
        const option = new JSONCoderOption({ ...settings, ...style })
          .addType(Base, { name: 'base' })
          .addType(Derived, { name: 'derived' });
        const reached = tally();
        check(
          fc.property(graphs, (graph) => {
            reached.note(encode(graph, option).includes('"$ref"') ? 'reference' : 'tree');
            const keepsSharing = Object.keys(settings).length > 0;
            assertSame(graph, decode(encode(graph, option), t.any, option), keepsSharing);
            if (style.showType === true) {
              assertSame(graph, fromPlain(toPlain(graph, option), t.any, option), keepsSharing);
            }
          }),
        );
        reached.expectEach(['reference'], 20);
      });
    }
  }

  it('are cloned', () => {
    const reached = tally();
    check(
      fc.property(graphs, (graph) => {
        reached.note(
          encode(graph, { dedupWithRef: true }).includes('"$ref"') ? 'reference' : 'tree',
        );
        assertSame(graph, clone(graph), true);
      }),
    );
    reached.expectEach(['reference'], 20);
  });
});

describe("the Java library's documents", () => {
  const folder = suite('java-written');
  if (!folder) return it.skip('are not beside the project');

  class Person {
    name = '';
    team;
    floors;
  }
  class Contractor extends Person {
    agency = '';
  }
  class Team {
    name = '';
    members = [];
    lead;
    floors = [];
    founded = new Date(0);
    budget = 0n;
    level = 'DEBUG';
    quota = new Map();
  }
  defineType(Person, {
    fields: { team: Team, floors: t.array(Number) },
    subtype: (node) => node.getChild('agency') && Contractor,
  });
  defineType(Team, {
    fields: { members: t.array(Person), lead: Person, level: t.enum(['DEBUG', 'INFO']) },
  });

  const team = Object.assign(new Team(), {
    name: 'core "A"\n`b` it\'s',
    floors: [1, 2],
    founded: new Date(1500000000123),
    budget: 123456789012345678901234567890n,
    level: 'INFO',
    quota: new Map([['cpu', 4]]),
  });
  team.lead = Object.assign(new Person(), { name: 'one', team, floors: team.floors });
  team.members = [
    team.lead,
    Object.assign(new Contractor(), { name: 'two', team, agency: 'acme' }),
  ];

  const named = new JSONCoderOption({ showType: true });
  for (const cls of [Team, Person, Contractor]) named.addType(cls, { name: `G$${cls.name}` });

  for (const [file, option] of Object.entries({
    'cycles.json': {},
    'shared.json': { dedupWithRef: true },
    'typed.json': named,
    'epoch.json': { dateFormat: null },
    'backquote-offset.jsonex': { timeZone: 'UTC-8' },
  })) {
    it(`are read and written alike: ${file}`, () => {
      const source = readFileSync(join(folder, file), 'utf8');
      const copy = decode(source, Team, option === named ? named : {});
      assert.deepStrictEqual(copy, team);
      for (const person of [...copy.members, copy.lead]) expect(person.team).to.equal(copy);
      expect([copy.lead === copy.members[0], copy.floors === copy.lead.floors]).to.eql(
        Array(2).fill(file === 'shared.json'),
      );
      expect(parse(encode(team, option))).to.eql(parse(source.replace('-08`', '-08:00`')));
    });
  }
});
