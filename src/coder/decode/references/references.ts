import { UNUSED } from '../../../tree/collections.js';
import { Regrouped, type Located } from '../../../tree/located.js';
import { isObject } from '../../../tree/plain.js';
import { isAssignable, isSameType } from '../../../types/assignable.js';
import type { TypeDescriptor } from '../../../types/descriptor.js';
import { FitCheck } from '../../../types/fits.js';
import { describeType } from '../../../types/kinds.js';
import { AS_DATA } from '../../meta-keys.js';
import type { ResolvedOption } from '../../option/resolved-option.js';
import { ReadPlace } from '../place.js';
import type { Problems } from '../problems.js';
import type { Targets } from './addresses.js';

// The value of a map or array that references lead to.
interface Built {
  type: TypeDescriptor;
  /** Undefined while the value is being made, and if that failed. */
  value: unknown;
  isBusy: boolean;
  /** Whether its own place in the document, rather than a reference, has settled its type. */
  isSettled: boolean;
  isHandedOut: boolean;
}

// How many references are followed on the stack before objects are left to be filled later.
const HOPS_ON_STACK = 32;

/** Gives every reference to one target the same value. Objects are made first and filled second. */
export class References {
  /** Whether a reference got a value of the wrong type, so that another pass must use the hints. */
  isStale = false;
  /** How many constructors and coders are waiting for values. They must not get unfilled objects. */
  eagerness = 0;
  private readonly addresses: Targets['addresses'];
  private readonly hints: Targets['hints'];
  private readonly built: Map<unknown, Built>;
  private readonly waiting: Map<unknown, () => void>;
  private readonly followed: { at: Located; type: TypeDescriptor; value: unknown }[] = [];
  private readonly added: unknown[] = [];
  private hops = 0;

  /** `read` reads a place without asking whether it is a target. */
  constructor(
    private readonly option: ResolvedOption,
    private readonly problems: Problems,
    private readonly read: (place: ReadPlace) => unknown,
    targets: Targets | undefined,
  ) {
    this.addresses = targets?.addresses ?? UNUSED;
    this.hints = targets?.hints ?? UNUSED;
    this.built = targets ? new Map<unknown, Built>() : UNUSED;
    this.waiting = targets ? new Map<unknown, () => void>() : UNUSED;
  }

  /** Whether any reference leads to a place's map or array. */
  isTarget(place: ReadPlace): boolean {
    const { outer } = place;
    // A value that is all of its owner, as under `asValue`, must not be taken for that owner.
    return (
      this.hints.has(place.data) && !(outer?.at instanceof Regrouped && outer.at.owner === place.at)
    );
  }

  /** Reads a target at its own place in the document. */
  build(place: ReadPlace): unknown {
    const built = this.built.get(place.data);
    const existing = place.isLive && isObject(place.existing) ? place.existing : undefined;
    if (built) {
      const hasType = place.type.resolved.kind === 'any' || isSameType(built.type, place.type);
      if (hasType && (!existing || this.hints.get(place.data)?.existing === existing)) {
        built.isSettled = true;
        return this.handOut(place, built);
      }
      this.hints.set(place.data, { type: place.type, existing });
      this.isStale ||= built.isHandedOut;
    }
    return this.make(place, true).value;
  }

  /** Reads a `$ref`. */
  follow(place: ReadPlace): unknown {
    const { at, type } = place;
    const target = this.addresses.get(at.value) ?? 'a reference cannot stand here';
    if (typeof target === 'string') {
      const reason = this.problems.isSecret(place) ? 'this reference is not valid' : target;
      return this.problems.report('REFERENCE', reason + AS_DATA, at);
    }
    place.at = target;
    if (target.type === 'simple') return this.read(place);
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
    built ??= this.makeFor(place);
    place.at = at;
    const value = this.handOut(place, built);
    if (type.resolved.kind !== 'any') this.followed.push({ at, type, value });
    return value;
  }

  /** Makes an object known, and then fills it: at once, or after the stack has unwound. */
  fill<R, S>(
    place: ReadPlace,
    value: object,
    fill: (place: ReadPlace, run: R, state: S) => void,
    run: R,
    state: S,
  ): object {
    place.value = value;
    if (place.watchers) for (const watcher of place.watchers) watcher(value);
    if (place.mayWait && this.hops > HOPS_ON_STACK && !this.needsFilled(place, value)) {
      this.waiting.set(value, fill.bind(undefined, place, run, state));
    } else fill(place, run, state);
    return value;
  }

  /** Gives a function that forgets all that has been built since, as a failed trial must. */
  checkpoint(): () => void {
    const [built, followed] = [this.added.length, this.followed.length];
    return () => {
      for (const data of this.added.splice(built)) this.built.delete(data);
      this.followed.length = followed;
    };
  }

  /** Fills the objects that were left for later, and checks that each reference fits its place. */
  finish(): void {
    if (this.built.size === 0) return;
    // Filling one may add more.
    for (const value of this.waiting.keys()) this.fillNow(value);
    const check = new FitCheck(this.option.settings.strict);
    for (const { at, type, value } of this.followed) {
      if (check.fits(value, type)) continue;
      const reason = `this reference leads to a value that does not fit ${describeType(type.resolved)}`;
      this.problems.report('TYPE', reason, at);
    }
  }

  // A setter may copy a collection, so it too must get a full one.
  private needsFilled({ field }: ReadPlace, value: unknown): boolean {
    if (this.eagerness > 0) return true;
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
  private makeFor(reference: ReadPlace): Built {
    const hint = this.hints.get(reference.data);
    const existing = hint?.existing ?? (reference.outer ? undefined : reference.existing);
    const place = ReadPlace.of(
      reference.at,
      reference.outer,
      hint?.type ?? reference.type,
      existing,
      reference.field,
    );
    place.isLive = existing !== undefined;
    place.isPinned = reference.isPinned;
    place.mayWait = true;
    this.hops++;
    try {
      return this.make(place, false);
    } finally {
      this.hops--;
    }
  }

  private make(place: ReadPlace, isSettled: boolean): Built {
    const built: Built = {
      type: place.type,
      value: undefined,
      isBusy: true,
      isSettled,
      isHandedOut: false,
    };
    this.built.set(place.data, built);
    this.added.push(place.data);
    place.watch((value) => (built.value = value));
    built.value = this.read(place);
    built.isBusy = false;
    return built;
  }

  private handOut(place: ReadPlace, built: Built): unknown {
    built.isHandedOut = true;
    if (built.isBusy && built.value === undefined) {
      const reason = 'this leads back to an object that its constructor or coder has yet to make';
      return this.problems.report('REFERENCE', reason, place.at);
    }
    if (this.waiting.has(built.value) && this.needsFilled(place, built.value)) {
      this.fillNow(built.value);
    }
    return built.value;
  }
}
