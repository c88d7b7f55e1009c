import {
  contentsOf,
  isCodedType,
  membersAt,
  namedMembers,
  type Member,
  type ResolvedOption,
} from '../../coder/for-config.js';
import { JsonexError } from '../../errors/error.js';
import { narrowedType, type TypeDescriptor } from '../../types/descriptor.js';
import { withoutSecret } from '../../types/secret-type.js';
import { formatPath } from '../../util/key.js';
import { quoted } from '../../util/printable.js';
import { nearestName } from '../../util/suggest.js';
import type { LoadContext } from '../load-context.js';
import { SchemaHint } from '../schema/schema-hint.js';

// What a type or a schema declares at one path.
interface Shape {
  /** The current names of the fields that a layer may set. */
  names: readonly string[];
  /** Undefined if the key is not taken. */
  below(key: string): Shape | undefined;
}

const OPEN: Shape = { names: [], below: () => OPEN };

/** Throws if a move contradicts the type or the schema, since the moved value would be lost. */
export function checkMoves(
  { moves, option, options: { schema } }: LoadContext,
  type: TypeDescriptor,
): void {
  if (!moves) return;
  const root = schema ? shapeOfHint(SchemaHint.of(schema)) : shapeOfTypes(option, [type]);
  const shapeAt = (path: readonly string[]): Shape | undefined =>
    path.reduce<Shape | undefined>((shape, key) => shape?.below(key), root);
  for (const { from, to } of moves.all) {
    if (shapeAt(from.slice(0, -1))?.names.includes(from[from.length - 1])) {
      const reason = `moved: ${shown(from)} is still a field, which no layer could set; remove the field or the move`;
      throw new JsonexError('USAGE', reason);
    }
    // A later move has its own check, whether it takes the new path or the keys below that path.
    if (shapeAt(to) || moves.follow(to) !== to || moves.leadsToOld(to)) continue;
    const at = to.findIndex((_, index) => !shapeAt(to.slice(0, index + 1)));
    const owner = to.slice(0, at);
    const near = nearestName(to[at], (shapeAt(owner) as Shape).names);
    const advice = near === undefined ? '' : `; did you mean ${shown([...owner, near])}?`;
    const reason = `moved: ${shown(from)} leads to ${shown(to)}, but the config has no ${shown([...owner, to[at]])}`;
    throw new JsonexError('USAGE', reason + advice);
  }
}

function shown(path: readonly string[]): string {
  return quoted(formatPath(path));
}

function shapeOfHint(hint: SchemaHint): Shape {
  if (hint.isConverted) return OPEN;
  const { names } = hint;
  const isOpen = !hint.isTyped || (hint.types.has('object') && names.length === 0);
  return {
    names,
    below(key) {
      const member = hint.member(key);
      return isOpen ? OPEN : member && shapeOfHint(member);
    },
  };
}

function shapeOfTypes(option: ResolvedOption, declared: readonly TypeDescriptor[]): Shape {
  const { registry } = option;
  const types = declared
    .flatMap((type) => contentsOf(option, withoutSecret(type)))
    .flatMap(({ type }) => {
      const subclasses = type.class ? registry.subclassesOf(type.class) : [];
      return [type, ...subclasses.map((cls) => narrowedType(type, cls))];
    });
  if (types.some((type) => hasUnseenKeys(option, type))) return OPEN;
  const isRead = ({ field }: Member): boolean => field?.isRead !== false;
  // A getter may keep an old name working for the program.
  const named = types
    .flatMap((type) => namedMembers(option, type))
    .filter((member) => isRead(member) && member.field?.access !== 'getter');
  return {
    names: named.map(({ key }) => String(key)),
    below(key) {
      const members = types.flatMap((type) => membersAt(option, type, key)).filter(isRead);
      const inner = members.map(({ type }) => type);
      return inner.length > 0 ? shapeOfTypes(option, inner) : undefined;
    },
  };
}

// A coder reads what it likes, and some classes show their properties only once an instance is made.
function hasUnseenKeys(option: ResolvedOption, type: TypeDescriptor): boolean {
  const coding = type.class && option.registry.codingOf(type.class);
  if (isCodedType(option, type)) return true;
  if (coding?.structure !== 'instance') return false;
  return !coding.layout.sample || coding.layout.spec.subtype !== undefined;
}
