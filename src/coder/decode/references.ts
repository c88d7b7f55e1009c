import type { TDNode } from '../../tree/node.js';
import { isObject } from '../../tree/plain.js';
import {
  describeType,
  isAssignable,
  isSameType,
  type TypeDescriptor,
} from '../../types/descriptor.js';
import { resolveAddresses } from './addresses.js';
import type { Decoder } from './decoder.js';
import { FitCheck } from './fits.js';
import { ReadPlace } from './place.js';

/**
 * What an earlier pass found out about nodes that a reference reached before their own place did.
 */
export type Hints = Map<TDNode, { type: TypeDescriptor; existing?: unknown }>;

// The value of a node that references lead to.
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

/** Gives every reference to a node the same value. Objects are made first and filled second. */
export class References {
  /** Whether a reference got a value of the wrong type, so that another pass must use the hints. */
  isStale = false;
  private readonly addresses: Map<TDNode, TDNode | string>;
  private readonly targets: Set<unknown>;
  private readonly built = new Map<TDNode, Built>();
  private readonly waiting = new Map<unknown, () => void>();
  private readonly followed: { node: TDNode; type: TypeDescriptor; value: unknown }[] = [];
  private hops = 0;
  private eagerness = 0;

  constructor(
    private readonly decoder: Decoder,
    root: TDNode,
    private readonly hints: Hints,
  ) {
    this.addresses = resolveAddresses(root, decoder.markers);
    this.targets = new Set(this.addresses.values());
  }

  /** Whether any reference leads to a node. */
  isTarget(node: TDNode): boolean {
    return this.targets.size > 0 && node.type !== 'simple' && this.targets.has(node);
  }

  /** Reads a target at its own place in the document. */
  build(place: ReadPlace): unknown {
    const built = this.built.get(place.node);
    const existing = place.isLive && isObject(place.existing) ? place.existing : undefined;
    if (built) {
      const hasType = place.type.resolved.kind === 'any' || isSameType(built.type, place.type);
      if (hasType && (!existing || this.hints.get(place.node)?.existing === existing)) {
        built.isSettled = true;
        return this.handOut(place, built);
      }
      this.hints.set(place.node, { type: place.type, existing });
      this.isStale ||= built.isHandedOut;
    }
    return this.make(place, true).value;
  }

  /** Reads a `$ref`. */
  follow(place: ReadPlace): unknown {
    const { node, type } = place;
    const target = this.addresses.get(node) ?? 'a reference cannot stand here';
    if (typeof target === 'string') return this.decoder.problems.report('REFERENCE', target, node);
    place.node = target;
    if (target.type === 'simple') return this.decoder.read(place);
    let built = this.built.get(target);
    if (
      built &&
      !built.isSettled &&
      isAssignable(type, built.type) &&
      !isSameType(type, built.type)
    ) {
      this.hints.set(target, { type });
      this.isStale = true;
      built = undefined;
    }
    built ??= this.makeFor(place);
    place.node = node;
    const value = this.handOut(place, built);
    if (type.resolved.kind !== 'any') this.followed.push({ node, type, value });
    return value;
  }

  /** Makes an object known, and then fills it: at once, or after the stack has unwound. */
  fill(place: ReadPlace, value: object, fill: () => void): unknown {
    place.value = value;
    place.watchers?.forEach((watcher) => watcher(value));
    if (place.mayWait && this.hops > HOPS_ON_STACK && !this.needsFilled(place, value)) {
      this.waiting.set(value, fill);
    } else fill();
    return value;
  }

  /**
   * Runs work that hands values to a constructor or a coder, which must not get unfilled objects.
   */
  eagerly<T>(work: () => T): T {
    this.eagerness++;
    try {
      return work();
    } finally {
      this.eagerness--;
    }
  }

  /** Fills the objects that were left for later, and checks that each reference fits its place. */
  finish(): void {
    // Filling one may add more.
    for (const value of this.waiting.keys()) this.fillNow(value);
    const check = new FitCheck();
    for (const { node, type, value } of this.followed) {
      if (check.fits(value, type)) continue;
      const reason = `this reference leads to a value that does not fit ${describeType(type.resolved)}`;
      this.decoder.problems.report('TYPE', reason, node);
    }
  }

  // A setter may copy a collection, so it too must get a full one.
  private needsFilled({ field }: ReadPlace, value: unknown): boolean {
    if (this.eagerness > 0) return true;
    const { registry } = this.decoder;
    return field?.access === 'accessor' && registry.codingOfValue(value).structure !== 'instance';
  }

  private fillNow(value: unknown): void {
    const fill = this.waiting.get(value);
    this.waiting.delete(value);
    fill?.();
  }

  // The reference comes before its target, or the target is a table entry.
  private makeFor(reference: ReadPlace): Built {
    const hint = this.hints.get(reference.node);
    const existing = hint?.existing ?? (reference.outer ? undefined : reference.existing);
    const place = new ReadPlace(
      reference.outer,
      reference.node,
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
    this.built.set(place.node, built);
    place.watch((value) => (built.value = value));
    built.value = this.decoder.read(place);
    built.isBusy = false;
    return built;
  }

  private handOut(place: ReadPlace, built: Built): unknown {
    built.isHandedOut = true;
    if (built.isBusy && built.value === undefined) {
      const reason = 'this leads back to an object that its constructor or coder has yet to make';
      return this.decoder.problems.report('REFERENCE', reason, place.node);
    }
    if (this.waiting.has(built.value) && this.needsFilled(place, built.value)) {
      this.fillNow(built.value);
    }
    return built.value;
  }
}
