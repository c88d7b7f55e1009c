// Random models: classes that refer to each other through every kind of container.
import fc from 'fast-check';
import { defineType, t } from 'jsonex';

// Each way gives a field's type for a class, and its value from a list of that class's instances.
const WAYS = {
  optional: [t.optional, ([item]) => item],
  nullable: [t.nullable, ([item = null]) => item],
  list: [t.array, (items) => items],
  lists: [(cls) => t.array(t.array(cls)), (items) => [items]],
  set: [t.set, (items) => new Set(items)],
  record: [t.record, (items) => ({ ...items })],
  map: [(cls) => t.map(Number, cls), (items) => new Map(items.entries())],
  tuple: [(cls) => t.tuple(Number, t.nullable(cls)), ([item = null]) => [1, item]],
  union: [(cls) => t.union(cls, Boolean), ([item = true]) => item],
  object: [(cls) => t.object({ all: t.array(cls) }), (all) => ({ all })],
};

/** The names of the ways in which a field may hold a class. */
export const WAY_NAMES = Object.keys(WAYS);

/** Gives `{ Root, links, isCyclic, value }`, where `links` has the fields of each class. */
export function models(mostClasses) {
  const link = fc.record({
    way: fc.constantFrom(...WAY_NAMES),
    to: fc.nat(mostClasses),
    description: fc.constantFrom(undefined, 'A field.'),
  });
  const links = fc.array(link, { minLength: 1, maxLength: 5 });
  const classes = fc.array(links, { minLength: 1, maxLength: mostClasses, size: 'max' });
  return fc.tuple(classes, fc.boolean()).map(([all, isCyclic]) => modelOf(all, isCyclic));
}

function modelOf(links, isCyclic) {
  const classes = [...links, []].map(
    () =>
      class Model {
        count = 1;
      },
  );
  // Without cycles, a class uses the next two, so that copies would double at each class.
  const targetOf = (from, to) =>
    isCyclic ? to % links.length : Math.min(from + 1 + (to % 2), links.length);
  const fieldsOf = (from, make) =>
    Object.fromEntries(
      (links[from] ?? []).map(({ way, to, description }, i) => [
        `f${i}`,
        make(WAYS[way], targetOf(from, to), description),
      ]),
    );
  classes.forEach((cls, at) =>
    defineType(cls, {
      fields: fieldsOf(at, ([typeOf], to, description) => ({
        type: typeOf(classes[to]),
        description,
      })),
    }),
  );
  const instanceOf = (at, depth) =>
    Object.assign(
      new classes[at](),
      fieldsOf(at, ([, valueOf], to) => valueOf(depth > 0 ? [instanceOf(to, depth - 1)] : [])),
    );
  return { Root: classes[0], links, isCyclic, value: instanceOf(0, 3) };
}
