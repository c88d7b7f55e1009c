import { isMapObject, isSetObject } from '../../util/builtin-kinds.js';
import { ormStateOf } from '../../types/backing.js';
import { peek } from '../../types/members.js';

/** Remembers how to undo the changes to the target of a `decodeTo`. */
export class Journal {
  private steps: (() => void)[] = [];
  private saved: Set<object> | undefined = undefined;

  /** Call before a property is set. */
  saveProperty(object: object, key: string): void {
    const own = Object.getOwnPropertyDescriptor(object, key);
    if (own ? 'value' in own : !(key in object) || key in Object.prototype) {
      this.steps.push(() =>
        own ? Reflect.defineProperty(object, key, own) : Reflect.deleteProperty(object, key),
      );
      return;
    }
    // A setter may store its value anywhere and may change other fields, so both the property and
    // the whole object are saved. So is an ORM's state, since a setter may hash the old value again.
    if (!this.saved?.has(object)) {
      for (const state of ormStateOf(object) ?? []) this.saveWhole(state);
    }
    this.saveWhole(object);
    const old = peek(object, key);
    this.steps.push(() => Reflect.set(object, key, old));
  }

  /**
   * Call before a collection changes or a property is deleted, so that the order of entries can be
   * restored too.
   */
  saveWhole(object: object): void {
    if (this.saved?.has(object)) return;
    (this.saved ??= new Set()).add(object);
    this.steps.push(snapshot(object));
  }

  /** Undoes every change, the latest first. */
  rollBack(): void {
    for (const step of this.steps.reverse()) {
      try {
        step();
      } catch {
        // A setter that refuses its old value must not keep the rest from being restored.
      }
    }
    this.steps = [];
    this.saved = undefined;
  }
}

function snapshot(object: object): () => void {
  if (isMapObject(object) || isSetObject(object)) {
    const entries: [unknown, unknown][] = [...object.entries()];
    return () => {
      object.clear();
      for (const [key, value] of entries) {
        if (isMapObject(object)) object.set(key, value);
        else object.add(value);
      }
    };
  }
  const properties = Object.getOwnPropertyDescriptors(object);
  return () => {
    for (const key of Object.getOwnPropertyNames(object)) Reflect.deleteProperty(object, key);
    Object.defineProperties(object, properties);
  };
}
