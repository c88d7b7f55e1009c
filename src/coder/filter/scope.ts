import { isSameList } from '../../util/collections.js';
import type { Key } from '../../util/key.js';
import { oncePerObject } from '../../util/memo.js';
import {
  maskWhole,
  NameFilter,
  type Filter,
  type FilterFunction,
  type MaskStrategy,
} from './filter.js';
import type { Step } from './pattern.js';

/** What the filters say about one member of an object or list. */
export interface Verdict {
  drop: boolean;
  /** Whether it is dropped by name, rather than for not being included. */
  isExcluded: boolean;
  mask: MaskStrategy | undefined;
  /**
   * Whether the member is kept only because an included path leads through it. A simple value there
   * is dropped.
   */
  isPassage: boolean;
  callbacks: readonly FilterFunction[];
  /** Whether none of the above applies. */
  isClear: boolean;
  /** The scope inside the member. */
  scope: Scope;
}

/** The verdict on a member that no filter applies to. */
export function clearVerdict(scope: Scope): Verdict {
  return {
    drop: false,
    isExcluded: false,
    mask: undefined,
    isPassage: false,
    callbacks: [],
    isClear: true,
    scope,
  };
}

/** Whether two verdicts treat a member, and everything below it, in the same way. */
export function isSameVerdict(a: Verdict, b: Verdict): boolean {
  return (
    a.drop === b.drop && a.isExcluded === b.isExcluded && a.mask === b.mask && a.scope === b.scope
  );
}

/** A verdict with the mask or the exclusion of another added to it. */
export function withHiding<V extends Verdict>(own: V, { isExcluded, mask }: Verdict): V {
  if (!isExcluded && !mask) return own;
  return {
    ...own,
    drop: own.drop || isExcluded,
    isExcluded: own.isExcluded || isExcluded,
    mask: own.mask ?? mask,
    isClear: false,
  };
}

/** Like `withHiding`, but the filters of both verdicts also hold below the member. */
export function joinVerdicts(own: Verdict, other: Verdict): Verdict {
  return { ...withHiding(own, other), scope: own.scope.join(other.scope) };
}

// One filter's state at one level of the graph: the pattern steps that the next key is matched
// against.
interface Run {
  readonly filter: Filter;
  /** A default filter's names, or its function, apply at every depth. */
  readonly everywhere: boolean;
  readonly steps: readonly Step[];
}

// Keys come from the data, so the cache needs a bound.
const MOST_REMEMBERED = 2048;

// A trie over each run's filter and state. It is weak, since a class's filters must go with the class.
class ScopeTrie {
  scope: Scope | undefined = undefined;
  private readonly statesOf = oncePerObject<Filter, Map<string, ScopeTrie>>(() => new Map());

  below(filter: Filter, state: string): ScopeTrie {
    const states = this.statesOf(filter);
    if (!states.has(state)) states.set(state, new ScopeTrie());
    return states.get(state) as ScopeTrie;
  }
}

/** The scopes of one set of filters under one view. Equal scopes are the same object. */
class ScopeTable {
  private readonly root = new ScopeTrie();

  constructor(readonly views: readonly string[] | undefined) {}

  scopeOf(runs: readonly Run[]): Scope {
    const unique: Run[] = [];
    let trie = this.root;
    for (const run of runs) {
      const state = stateOf(run);
      if (unique.some((each) => each.filter === run.filter && stateOf(each) === state)) continue;
      unique.push(run);
      trie = trie.below(run.filter, state);
    }
    return (trie.scope ??= new Scope(this, unique));
  }
}

function stateOf({ everywhere, steps }: Run): string {
  const ids = steps.map((step) => step.id).sort();
  return `${everywhere} ${ids.join()}`;
}

/**
 * The filters in force at a place in an object graph, as a state of an automaton over keys. Each
 * answer is remembered, so patterns are matched once per class and key, not once per object.
 */
export class Scope {
  /** Whether a user's function judges the members here, and so may rename them. */
  readonly hasCallbacks: boolean;
  private readonly verdicts = new Map<string, Verdict>();
  private readonly renamedVerdicts = new Map<string, Verdict>();
  private readonly entered = new WeakMap<readonly Filter[], Scope>();
  /**
   * Whether a path pattern is partly matched here, so that the items of a list may get different
   * verdicts.
   */
  readonly hasSteps: boolean;
  // The patterns here, if all that they do is to mask or exclude names at every depth.
  private readonly onlyNames: readonly Step[] | undefined;
  private itemVerdict: Verdict | undefined = undefined;

  constructor(
    private readonly table: ScopeTable,
    private readonly runs: readonly Run[],
  ) {
    this.hasCallbacks = runs.some((run) => !(run.filter instanceof NameFilter));
    this.hasSteps = runs.some((run) => run.steps.length > 0);
    const filters = runs.flatMap(({ filter, everywhere }) =>
      everywhere && filter instanceof NameFilter && filter.action !== 'include' ? filter : [],
    );
    const isOnlyNames = filters.length === runs.length && !this.hasSteps;
    this.onlyNames = isOnlyNames ? filters.flatMap((filter) => filter.names) : undefined;
  }

  /** The scope at the root, given the default filters. */
  static root(filters: readonly Filter[], views: readonly string[]): Scope {
    const runs = filters.map((filter) => {
      return { filter, everywhere: true, steps: filter instanceof NameFilter ? filter.paths : [] };
    });
    return new ScopeTable(views).scopeOf(runs);
  }

  /** A scope that hides nothing, whatever classes it enters. */
  static open(): Scope {
    return new ScopeTable(undefined).scopeOf([]);
  }

  /** Whether this scope was made by `Scope.open`, and so hides nothing. */
  get hidesNothing(): boolean {
    return !this.table.views;
  }

  /** A mask that some key may get here. */
  get maskOfSomeKey(): MaskStrategy | undefined {
    const masks = this.runs.flatMap(({ filter }) => {
      const isMask = filter instanceof NameFilter && filter.action === 'mask' && !filter.reveals;
      return isMask ? filter.strategy : [];
    });
    return masks.find((each) => each !== maskWhole) ?? masks[0];
  }

  /** This scope inside an instance of a class that has these filters. */
  enter(filters: readonly Filter[]): Scope {
    const { views } = this.table;
    if (filters.length === 0 || !views) return this;
    let scope = this.entered.get(filters);
    if (!scope) {
      const runs = filters.flatMap((filter) => {
        if (!(filter instanceof NameFilter)) return { filter, everywhere: false, steps: [] };
        if (filter.offIn.some((view) => views.includes(view))) return [];
        return { filter, everywhere: false, steps: [...filter.names, ...filter.paths] };
      });
      this.entered.set(filters, (scope = this.table.scopeOf([...this.runs, ...runs])));
    }
    return scope;
  }

  /** The scope with the filters of both this scope and another of the same root. */
  join(other: Scope): Scope {
    // An `include` that has been satisfied in one scope must not go on dropping keys in the other.
    const added = other.runs.filter(
      ({ filter }) => !(filter instanceof NameFilter) || filter.action !== 'include',
    );
    return other === this ? this : this.table.scopeOf([...this.runs, ...added]);
  }

  /** Judges a field or an entry of a map. */
  field(name: string): Verdict {
    const known = this.verdicts.get(name);
    if (known) return known;
    // Data with very many keys overflows the cache, so keys that match no pattern take a shortcut.
    const isUnmatched = this.onlyNames?.every((step) => !step.matches(name));
    return remember(this.verdicts, name, isUnmatched ? this.item(0) : this.judge([name], false));
  }

  /** Judges a field that has two names. A pattern may match either. */
  renamedField(name: string, otherName: string): Verdict {
    const both = `${name.length}:${name}${otherName}`;
    const { renamedVerdicts: known } = this;
    return known.get(both) ?? remember(known, both, this.judge([name, otherName], false));
  }

  /** Judges an item of a list. */
  item(index: number): Verdict {
    if (this.hasSteps) return this.judge([String(index)], true);
    return (this.itemVerdict ??= this.judge([], true));
  }

  /** Judges a member by the kind of its key. */
  member(key: Key): Verdict {
    return typeof key === 'number' ? this.item(key) : this.field(key);
  }

  private judge(names: readonly string[], isItem: boolean): Verdict {
    let drop = false;
    let isExcluded = false;
    let isPassage = false;
    let isRevealed = false;
    let mask: MaskStrategy | undefined;
    let fallback: MaskStrategy | undefined;
    const callbacks: FilterFunction[] = [];
    const inner: Run[] = [];
    for (const run of this.runs) {
      const { filter, everywhere } = run;
      if (!(filter instanceof NameFilter)) {
        if (!isItem) callbacks.push(filter);
        if (everywhere) inner.push(run);
        continue;
      }
      const steps: Step[] = [];
      const onPath = advance(run.steps, names, isItem, steps);
      const byName = everywhere && !isItem && filter.names.some((step) => names.some(step.matches));
      if (filter.action === 'include') {
        // All that lies below an included name or path is included.
        if (onPath || byName) continue;
        const isKept = isItem && everywhere && filter.names.length > 0;
        drop ||= !isKept && steps.length === 0;
        isPassage ||= !isKept;
      } else if (onPath || byName) {
        if (filter.action === 'exclude') drop = isExcluded = true;
        else if (filter.reveals) isRevealed = true;
        else if (filter.isFallback) fallback = filter.strategy;
        else mask = filter.strategy;
      }
      if (steps.length === 0 && !everywhere) continue;
      inner.push(isSameList(steps, run.steps) ? run : { filter, everywhere, steps });
    }
    if (!isRevealed) mask ??= fallback;
    const scope = isSameList(inner, this.runs) ? this : this.table.scopeOf(inner);
    const isClear = !drop && !mask && !isPassage && callbacks.length === 0;
    return { drop, isExcluded, mask, isPassage, callbacks, isClear, scope };
  }
}

function remember(verdicts: Map<string, Verdict>, name: string, verdict: Verdict): Verdict {
  if (verdicts.size < MOST_REMEMBERED) verdicts.set(name, verdict);
  return verdict;
}

// Advances pattern steps by one key into `next`. Returns whether a pattern matches completely at
// that key.
function advance(
  steps: readonly Step[],
  names: readonly string[],
  isItem: boolean,
  next: Step[],
): boolean {
  let ends = false;
  const keep = (step: Step | undefined): void => {
    if (!step) ends = true;
    else if (!next.includes(step)) next.push(step);
  };
  for (const first of steps) {
    let step: Step | undefined = first;
    for (; step?.isDeep; step = step.next) keep(step);
    if (!step) ends = true;
    else if (names.some(step.matches)) keep(step.next);
    // `users.ssn` reaches into the items of a list, as `users.*.ssn` does.
    else if (isItem && !step.isForItems) keep(step);
  }
  return ends;
}
