import { Located } from '../../../tree/located.js';
import type { TDNode } from '../../../tree/node.js';
import type { Key } from '../../../util/key.js';
import { isObject, isPlainObject } from '../../../util/plain.js';
import { revealed } from '../../../util/secret.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import type { Field } from '../../../types/field.js';
import { FitCheck } from '../../../types/fits.js';
import { peek } from '../../../types/members.js';
import { isNullable } from '../../../types/union.js';
import type { Decoding } from '../decoding.js';
import { keyInRow } from '../instance/lookalike.js';
import { factsOf, isUnresolved } from '../layered.js';
import { DecodeSlot } from '../slot.js';
import { DEEPEST_CHECK, heldBy, plansOfHeld, type Held } from './held.js';
import { passes, type Checked } from './objection.js';
import { plansOfClass, type Plan, type PlannedField } from './plan.js';

/** Runs the checks of the object that a slot is filling. It is created before any field is read. */
export class ObjectChecks {
  // By the names of the fields.
  private readonly places = new Map<Key, Located>();
  private readonly failed = new Set<Key>();
  private problemCount: number;

  /** `mayBeIncomplete` says of an untouched default that some required value in it has been reported. */
  constructor(
    private readonly run: Decoding,
    private readonly slot: DecodeSlot,
    private readonly depth = 0,
    private readonly mayBeIncomplete = false,
  ) {
    this.problemCount = run.problems.count;
    (run.checked ??= new Set()).add(slot.value);
  }

  /** Blames a field for the problems since the last call. `at` is the field's data, if it is given. */
  note(name: Key, at?: Located): void {
    if (at) this.places.set(name, at);
    const { count } = this.run.problems;
    if (count > this.problemCount || (at && isUnresolved(at))) this.failed.add(name);
    this.problemCount = count;
  }

  /** Runs the checks of the untouched defaults in `held`, and then those of the object's own whose fields are sound. */
  finish(plans: readonly Plan[], held: readonly Held[]): void {
    const { run, slot } = this;
    if (!slot.keepsOldValues && this.depth < DEEPEST_CHECK) {
      for (const each of held) this.checkDefault(each);
    }
    for (const plan of this.withOwnPlans(plans)) this.runCheck(plan);
    // A union drops the problems of an alternative, and the next may hold the same default.
    if (run.references.waitingCallers > 0) run.checked?.delete(slot.value);
  }

  private checkDefault(held: Held): void {
    const { run, failed, places } = this;
    const { key, value, type, field } = held;
    if (run.checked?.has(value) || (failed.has(key) && places.has(key))) return;
    const { registry } = run.compiler.option;
    const slot = this.slotOf(key, value, type, field);
    Object.assign(slot, { value, coding: registry.codingOfValue(value) });
    new ObjectChecks(run, slot, this.depth + 1, this.mayBeIncomplete || failed.has(key)).finish(
      plansOfHeld(registry, held),
      heldBy(registry, held),
    );
    this.note(key);
  }

  // An instance that is patched as another type keeps the rules of its own class too.
  private withOwnPlans(plans: readonly Plan[]): readonly Plan[] {
    if (!this.slot.holdsLookalike) return plans;
    const { registry } = this.run.compiler.option;
    const own = plansOfClass(registry, registry.codingOfValue(this.slot.value).layout);
    return [...plans.filter(({ check }) => !own.some((each) => each.check === check)), ...own];
  }

  private runCheck({ check, fields }: Plan): void {
    const values = fields.map((each) => this.valueOf(each));
    if (!fields.every((each, i) => this.isKnown(each, values[i]))) return;
    const checked = fields.map(({ field }, i): Checked => {
      const value = values[i];
      return { slot: this.slotOf(field.name, value, field.type, field), value };
    });
    const argument = Object.fromEntries(fields.map(({ field }, i) => [field.property, values[i]]));
    passes(this.run, check, argument, checked, () =>
      factsOf(this.slot.at.root) ? this.origins(checked) : '',
    );
  }

  // A row has a driver's values, such as text for a Date and null for an absent value.
  private valueOf({ field, isOptional }: PlannedField): unknown {
    const { run, slot } = this;
    const object = slot.value as object;
    if (!isPlainObject(object)) return peek(object, field.property);
    const value = object[keyInRow(object, field)];
    if (!slot.isLive || isObject(value) || value === undefined) return value;
    if (value === null) {
      return isOptional && field.spec.type && !isNullable(field.type.resolved) ? undefined : null;
    }
    if (new FitCheck(false).fits(value, field.type)) return value;
    const stored = DecodeSlot.of(
      this.locate(field.name, value),
      slot,
      field.type,
      undefined,
      field,
    );
    const read = (): unknown => run.compiler.readerOf(field.type).readValue(stored, run);
    return run.problems.attempt(read).value ?? value;
  }

  // Whether a field's value is sound, and its absence means that there is no value. A row or a
  // subset may just not have been given the field.
  private isKnown({ field, isOptional, isCovered }: PlannedField, value: unknown): boolean {
    const { slot } = this;
    const isMissing =
      this.mayBeIncomplete && (field.spec.required ?? (value === undefined && !isOptional));
    if (isMissing || this.failed.has(field.name)) return false;
    if (value !== undefined) return true;
    return slot.keepsOldValues && isPlainObject(slot.value) ? isOptional : isCovered;
  }

  // A value that the document does not give has the position of its owner.
  private locate(key: Key, value: unknown): Located {
    const { at } = this.slot;
    return new Located(value, key, at, () => at.node as TDNode);
  }

  // Only a simple value is searched for secrets, since an object may have cycles.
  private slotOf(key: Key, value: unknown, type: TypeDescriptor, field?: Field): DecodeSlot {
    const { slot } = this;
    const simple = isObject(revealed(value)) ? undefined : revealed(value);
    const at = this.places.get(key) ?? this.locate(key, simple);
    if (value !== revealed(value)) at.isSecret = true;
    return DecodeSlot.of(at, slot, type, undefined, field);
  }

  // In config, each field may come from another layer.
  private origins(checked: readonly Checked[]): string {
    const origins = checked.map(({ slot, value }) => {
      const { name } = slot.field as Field;
      const at = this.places.get(name);
      if (!at) return `${name} ${value === undefined ? 'is not set' : 'has its default'}`;
      const { file, line, env, flag } = at.position();
      const place = [file, line].filter(Boolean).join(':');
      return `${name} is from ${env ?? flag ?? (place || 'the program')}`;
    });
    return ` (${origins.join(', ')})`;
  }
}
