import { describeType } from '../../../types/describe.js';
import { UNUSED } from '../../../util/collections.js';
import { Regrouped, type Located } from '../../../tree/located.js';
import { isObject } from '../../../util/plain.js';
import { isAssignable, isSameType } from '../../../types/assignable.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import { FitCheck } from '../../../types/fits.js';
import { AS_DATA } from '../../data/meta-keys.js';
import type { ResolvedOption } from '../../registry/resolved-option.js';
import type { Problems } from '../problems.js';
import { DecodeSlot } from '../slot.js';
import type { Targets } from './addresses.js';

// The value of a map or array that references lead to.
interface Built {
  type: TypeDescriptor;
  /** Undefined while the value is being made, and if that failed. */
  value: unknown;
  isBusy: boolean;
  /**
   * Whether the type comes from the target's own position in the document, rather than from a
   * reference to it.
   */
  isSettled: boolean;
  isHandedOut: boolean;
}

// After this many nested references, objects are filled later instead, to keep the stack shallow.
const HOPS_ON_STACK = 32;

/** Gives every reference to one target the same value. Objects are made first and filled second. */
export class References {
  /** Whether another pass is needed, as when a reference got a value of the wrong type. */
  isStale = false;
  /**
   * How many constructors and coders are waiting for values. They must not get unfilled objects.
   */
  waitingCallers = 0;
  private readonly addresses: Targets['addresses'];
  private readonly hints: Targets['hints'];
  private readonly built: Map<unknown, Built>;
  private readonly waiting: Map<unknown, () => void>;
  private readonly followed: { at: Located; type: TypeDescriptor; value: unknown }[] = [];
  private readonly added: unknown[] = [];
  private hops = 0;

  /** `read` reads a slot without asking whether it is a target. */
  constructor(
    private readonly option: ResolvedOption,
    private readonly problems: Problems,
    private readonly read: (slot: DecodeSlot) => unknown,
    targets: Targets | undefined,
  ) {
    this.addresses = targets?.addresses ?? UNUSED;
    this.hints = targets?.hints ?? UNUSED;
    this.built = targets ? new Map<unknown, Built>() : UNUSED;
    this.waiting = targets ? new Map<unknown, () => void>() : UNUSED;
  }

  /** Whether any reference leads to a slot's map or array. */
  isTarget(slot: DecodeSlot): boolean {
    const { outer } = slot;
    // Under `asValue`, a field has the same data as its owner. Only the owner is the target.
    return (
      this.hints.has(slot.data) && !(outer?.at instanceof Regrouped && outer.at.owner === slot.at)
    );
  }

  /** Reads a target at its own place in the document. */
  build(slot: DecodeSlot): unknown {
    const built = this.built.get(slot.data);
    const existing = slot.isLive && isObject(slot.existing) ? slot.existing : undefined;
    if (built) {
      const hasType = slot.type.resolved.kind === 'any' || isSameType(built.type, slot.type);
      if (hasType && (!existing || this.hints.get(slot.data)?.existing === existing)) {
        built.isSettled = true;
        return this.handOut(slot, built);
      }
      this.hints.set(slot.data, { type: slot.type, existing });
      this.isStale ||= built.isHandedOut;
    }
    return this.make(slot, true).value;
  }

  /** Reads a `$ref`. */
  follow(slot: DecodeSlot): unknown {
    const { at, type } = slot;
    const target = this.addresses.get(at.value) ?? 'a reference cannot stand here';
    if (typeof target === 'string') {
      const reason = this.problems.isSecret(slot) ? 'this reference is not valid' : target;
      return this.problems.report('REFERENCE', reason + AS_DATA, at);
    }
    slot.at = target;
    if (target.type === 'simple') return this.read(slot);
    let built = this.built.get(target.value);
    if (
      built &&
      !built.isSettled &&
      isAssignable(type, built.type) &&
      !isSameType(type, built.type)
    ) {
      this.hints.set(target.value, { type });
      this.isStale = true;
      built = undefined;
    }
    built ??= this.makeFor(slot);
    slot.at = at;
    const value = this.handOut(slot, built);
    if (type.resolved.kind !== 'any') this.followed.push({ at, type, value });
    return value;
  }

  /** Makes an object known, and then fills it: at once, or after the stack has unwound. */
  fill<R, S>(
    slot: DecodeSlot,
    value: object,
    fill: (slot: DecodeSlot, run: R, state: S) => void,
    run: R,
    state: S,
  ): object {
    slot.value = value;
    if (slot.watchers) for (const watcher of slot.watchers) watcher(value);
    if (slot.mayWait && this.hops > HOPS_ON_STACK && !this.needsFilled(slot, value)) {
      this.waiting.set(value, fill.bind(undefined, slot, run, state));
    } else fill(slot, run, state);
    return value;
  }

  /**
   * Returns a function that forgets every target built from now on, for when a union's alternative
   * fails.
   */
  checkpoint(): () => void {
    const [built, followed] = [this.added.length, this.followed.length];
    return () => {
      for (const data of this.added.splice(built)) this.built.delete(data);
      this.followed.length = followed;
    };
  }

  /** Fills the objects that were left for later, and checks that each reference fits its slot. */
  finish(): void {
    if (this.built.size === 0) return;
    // Filling an object may add more to the queue.
    for (const value of this.waiting.keys()) this.fillNow(value);
    const check = new FitCheck(this.option.settings.strict);
    for (const { at, type, value } of this.followed) {
      if (check.fits(value, type)) continue;
      const reason = `this reference leads to a value that does not fit ${describeType(type.resolved)}`;
      this.problems.report('TYPE', reason, at);
    }
  }

  // Whether an object must be filled before it is handed over: to a constructor, a coder, or a
  // setter that may copy a collection.
  private needsFilled({ field }: DecodeSlot, value: unknown): boolean {
    if (this.waitingCallers > 0) return true;
    return (
      field?.access === 'accessor' &&
      this.option.registry.codingOfValue(value).structure !== 'instance'
    );
  }

  private fillNow(value: unknown): void {
    const fill = this.waiting.get(value);
    this.waiting.delete(value);
    fill?.();
  }

  // The reference comes before its target, or the target is a table entry.
  private makeFor(reference: DecodeSlot): Built {
    const hint = this.hints.get(reference.data);
    const existing = hint?.existing ?? (reference.outer ? undefined : reference.existing);
    const slot = DecodeSlot.of(
      reference.at,
      reference.outer,
      hint?.type ?? reference.type,
      existing,
      reference.field,
    );
    slot.isLive = existing !== undefined;
    slot.isPinned = reference.isPinned;
    slot.mayWait = true;
    this.hops++;
    try {
      return this.make(slot, false);
    } finally {
      this.hops--;
    }
  }

  private make(slot: DecodeSlot, isSettled: boolean): Built {
    const built: Built = {
      type: slot.type,
      value: undefined,
      isBusy: true,
      isSettled,
      isHandedOut: false,
    };
    this.built.set(slot.data, built);
    this.added.push(slot.data);
    slot.watch((value) => (built.value = value));
    built.value = this.read(slot);
    built.isBusy = false;
    return built;
  }

  private handOut(slot: DecodeSlot, built: Built): unknown {
    built.isHandedOut = true;
    if (built.isBusy && built.value === undefined) {
      const reason = 'this leads back to an object that its constructor or coder has yet to make';
      return this.problems.report('REFERENCE', reason, slot.at);
    }
    if (this.waiting.has(built.value) && this.needsFilled(slot, built.value)) {
      this.fillNow(built.value);
    }
    return built.value;
  }
}
