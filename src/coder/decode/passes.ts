import type { Originals } from '../../tree/data.js';
import { JsonexError } from '../../errors/error.js';
import { limitIssues, type Issue } from '../../errors/issue.js';
import { withinEngineLimits } from '../../errors/limits.js';
import type { Located } from '../../tree/located.js';
import { isObject } from '../../util/plain.js';
import type { Key } from '../../util/key.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { withOwnErrors } from '../../errors/callback.js';
import { exactCheckFor } from '../member/reach.js';
import type { ResolvedOption } from '../registry/resolved-option.js';
import { readerCompiler } from './compile.js';
import type { Decoding } from './decoding.js';
import { Journal } from './journal.js';
import { mayHaveMasks } from './keep/masked.js';
import { Layered } from './layered.js';
import { Marks } from './marks.js';
import { NamedSecrets } from './named-secrets.js';
import { Problems } from './problems.js';
import { resolveAddresses } from './references/addresses.js';
import { References } from './references/references.js';
import { DecodeSlot } from './slot.js';
import { readMarked } from './wrappers.js';

/** What to decode. */
export interface Task {
  /** The part of a document that is read. References may lead to the rest of it. */
  at: Located;
  type: TypeDescriptor;
  /** The object to merge into. It is left as it was unless all goes well. */
  target?: object;
  /** A new instance to fill, rather than make another. */
  defaults?: object;
  /** The objects that `fromPlain` was given and that are no plain data. */
  originals?: Originals;
  /** The text that the data was parsed from. */
  text?: string;
  /** For an item of a stream: the keys that lead to it. */
  above?: readonly Key[];
  /** Whether the document is known to have no key that starts with `$`, and to name no type. */
  isUnmarked?: boolean;
}

/** The outcome of decoding. The value means nothing if there are issues. */
export interface Decoded {
  value: unknown;
  issues: readonly Issue[];
  warnings: readonly Issue[];
}

// The first pass learns the types that forward references need, and the second uses them. More
// passes are needed only if a target's type depends on that of an outer target.
const MOST_PASSES = 4;

/** Decodes data, and returns its problems rather than throw them. */
export function decodeData(option: ResolvedOption, task: Task): Decoded {
  const journal = new Journal();
  try {
    return withinEngineLimits(() => withOwnErrors(() => runPasses(option, task, journal)));
  } catch (error) {
    journal.rollBack();
    throw error;
  }
}

function runPasses(option: ResolvedOption, task: Task, journal: Journal): Decoded {
  const { strict, errorOnUnknownProperty, maxIssues } = option.settings;
  const compiler = readerCompiler(option);
  exactCheckFor(option)(task.type);
  const isLayered = task.at instanceof Layered;
  const hasTarget = task.target !== undefined;
  const merges = isLayered || hasTarget;
  const keepsMasked = hasTarget && mayHaveMasks(option, task.at.value);
  const unknownKeys = errorOnUnknownProperty ? 'error' : isLayered ? 'warn' : 'ignore';
  const { root } = task.at;
  const marks = new Marks(option, !isLayered, merges || !strict);
  if (!task.isUnmarked) marks.find(root, task.text);
  marks.hasClasses = (isLayered && !task.isUnmarked) || task.originals !== undefined;
  const targets = marks.references.length > 0 ? resolveAddresses(root, marks) : undefined;
  const changedElsewhere = hasTarget ? new Set() : undefined;
  for (let pass = 1; ; pass++) {
    const problems = new Problems(option, unknownKeys, new NamedSecrets(option, task.above));
    const read = (slot: DecodeSlot): unknown => {
      const reader = compiler.readerOf(slot.type);
      return isObject(slot.data) ? readMarked(reader, slot, run) : reader.readValue(slot, run);
    };
    const references = new References(option, problems, read, targets);
    const run: Decoding = {
      compiler,
      merges,
      hasTarget,
      hasEditedItems: false,
      stayed: undefined,
      changedElsewhere,
      keepsMasked,
      marks,
      problems,
      references,
      journal,
      originals: task.originals,
      claimed: undefined,
      checked: undefined,
      emptied: undefined,
      isExact: false,
      failures: undefined,
      option: undefined,
    };
    const { value, problems: found } = problems.attempt(() => runPass(run, task, pass));
    if (!references.isStale && found.length + problems.warnings.length === 0) {
      return { value, issues: [], warnings: [] };
    }
    if (references.isStale || found.length > 0) journal.rollBack();
    if (references.isStale && pass < MOST_PASSES) continue;
    const issues = limitIssues(
      found.map((describe) => describe()),
      maxIssues,
    );
    return { value, issues, warnings: problems.warnings.map((describe) => describe()) };
  }
}

function runPass(run: Decoding, { at, type, target, defaults }: Task, pass: number): unknown {
  const { compiler, references, problems } = run;
  const slot = DecodeSlot.of(at, undefined, type, target ?? defaults);
  slot.isLive = slot.isPinned = target !== undefined;
  const value = compiler.readerOf(type).read(slot, run);
  references.finish();
  if (target && value !== target && problems.count === 0) {
    problems.report(
      'TYPE',
      'this would replace the target rather than merge into it; use decode',
      at,
    );
  }
  if (references.isStale && pass === MOST_PASSES) {
    problems.report('REFERENCE', 'references disagree about the type of their target', at);
  }
  return value;
}

/** The value of a decoding, or one error with all its problems. */
export function valueOf({ value, issues }: Decoded): unknown {
  if (issues.length > 0) throw new JsonexError(issues);
  return value;
}
