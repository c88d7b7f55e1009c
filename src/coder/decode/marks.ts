import { Char } from '../../syntax/chars.js';
import type { Key } from '../../util/key.js';
import type { Located } from '../../tree/located.js';
import { isMap, isObject, type PlainObject } from '../../util/plain.js';
import { isMetaKey, unescapeKey } from '../data/meta-keys.js';
import { membersAt } from '../member/lookup.js';
import { isDeletion } from '../merge/merge-rules.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { rootsWithoutDirectives } from './layered.js';
import type { DecodeSlot } from './slot.js';

const OTHER_THAN_TYPE = /\$(?!type)/;

/**
 * Whether data is a map of simple values without a `$` key, in which there is nothing to decode.
 */
export function isUnmarkedLeaf(data: unknown): boolean {
  if (!isMap(data)) return false;
  for (const key in data) {
    if (key.charCodeAt(0) === Char.Dollar || isObject(data[key])) return false;
  }
  return true;
}

/**
 * Records which kinds of `$` key a document has. The document is searched once, so readers can skip
 * these checks when it has none.
 */
export class Marks {
  /** Whether a key may start with `$`, as a type name or an escaped key does. */
  hasDollars = false;
  /** Whether there may be a reference, an id or a merge directive. */
  hasDirectives = false;
  /** Whether a value may have a class that the data does not show, from config or `fromPlain`. */
  hasClasses = false;
  /** Whether some `$ref` leads elsewhere than to an object around it. */
  sharesObjects = false;
  /** The maps that have a `$ref`, and those that have an `$id`. */
  readonly references: Located[] = [];
  readonly identified: Located[] = [];
  private namedByReference: Set<unknown> | undefined = undefined;

  constructor(
    private readonly option: ResolvedOption,
    readonly hasReferences: boolean,
    readonly allowsDeletion: boolean,
  ) {}

  /** Notes the marks of a document. Its text, if it has one, often spares the walk. */
  find(root: Located, text: string | undefined): void {
    if (!this.option.settings.metaKeys) return void rootsWithoutDirectives.add(root);
    // A key can contain `$` only literally or through an escape.
    if (text === undefined || text.includes('\\')) return this.search(root);
    if (!text.includes('$')) return;
    if (OTHER_THAN_TYPE.test(text)) this.search(root);
    else this.hasDollars = true;
  }

  private search(at: Located): void {
    const { value } = at;
    if (!isObject(value)) return;
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) {
        if (isObject(value[i])) this.search(at.child(i, value[i]));
      }
      return;
    }
    for (const key in value) {
      if (key.charCodeAt(0) === Char.Dollar) this.note(at, key);
      const member = (value as PlainObject)[key];
      if (isObject(member) && Object.hasOwn(value, key)) this.search(at.child(key, member));
    }
  }

  /** Call when a user's code has had access to the data, and may have added `$` keys. */
  expectAny(): void {
    this.hasDollars = this.hasDirectives = this.option.settings.metaKeys;
  }

  /**
   * Records that a reference uses a map's `$id`. An `$id` that no reference uses may be data, as in
   * a JSON Schema.
   */
  useId({ value }: Located): void {
    (this.namedByReference ??= new Set()).add(value);
  }

  /** A map's data keys as they are written, without its type tag and its `$id`. */
  dataKeys(slot: DecodeSlot, keys: string[] = Object.keys(slot.data as object)): string[] {
    const { data: value, tag } = slot;
    if (!this.hasDirectives && tag === undefined) return keys;
    const id = this.hasReferences ? (value as PlainObject).$id : undefined;
    const hasId =
      id !== undefined &&
      (this.namedByReference?.has(value) || (typeof id === 'number' && !this.isIdField(slot)));
    if (tag === undefined && !hasId) return keys;
    return keys.filter((key) => key !== tag && !(hasId && key === '$id'));
  }

  /**
   * Whether a map's `$id` is a field that its type declares, and that the map does not give as
   * `$$id`.
   */
  isIdField({ type, data }: DecodeSlot): boolean {
    return (
      !Object.hasOwn(data as object, '$$id') &&
      membersAt(this.option, type, '$id').some(({ isNamed }) => isNamed)
    );
  }

  /** A written key without the extra `$` that escapes it. */
  nameOf(key: string): string {
    return this.hasDollars ? unescapeKey(key) : key;
  }

  /** Whether a member of a map is `{$delete: true}`. */
  deletes(
    owner: DecodeSlot,
    key: Key,
    value: unknown,
    { type }: Pick<DecodeSlot, 'type'>,
  ): boolean {
    if (!this.hasDirectives || !this.allowsDeletion || !isMap(value) || !('$delete' in value)) {
      return false;
    }
    return type.resolved.kind !== 'json' && isDeletion(owner.at.child(key));
  }

  private note(map: Located, key: string): void {
    this.hasDollars = true;
    if (key === '$type' || key === '$value') return;
    this.hasDirectives ||= isMetaKey(key);
    if (key === '$ref' && this.hasReferences) {
      this.references.push(map);
      this.sharesObjects ||= !/^(\.\.\/)+$/.test(map.child(key).text ?? '');
    }
    if (key === '$id' && this.hasReferences) this.identified.push(map);
  }
}
