import { JsonexError } from '../../tree/error.js';
import type { Issue } from '../../tree/issue.js';
import { withinEngineLimits } from '../../tree/limits.js';
import type { TDNode } from '../../tree/node.js';
import type { TypeDescriptor } from '../../types/descriptor.js';
import { withOwnErrors } from '../callback.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { Decoder, type DecodeMode } from './decoder.js';
import { Journal } from './journal.js';
import type { Hints } from './references.js';
import { ReadPlace } from './place.js';

/** What to decode. */
export interface Task extends DecodeMode {
  /** The whole document, within which references resolve. */
  root: TDNode;
  /** The part of it that is read. */
  node: TDNode;
  type: TypeDescriptor;
  /** The object to merge into. It is left as it was unless all goes well. */
  target?: object;
  /** A new instance to fill, rather than make another. */
  defaults?: object;
}

/** The outcome of decoding. The value means nothing if there are issues. */
export interface Decoded {
  value: unknown;
  issues: Issue[];
  warnings: Issue[];
}

// One pass learns the types that forward references need, and the next uses them. Spare passes
// serve targets that only show their type once an outer one has been corrected.
const MOST_PASSES = 4;

/** Decodes a tree, and returns its problems rather than throw them. */
export function decodeTree(option: ResolvedOption, task: Task): Decoded {
  const journal = new Journal();
  const hints: Hints = new Map();
  try {
    for (let pass = 1; ; pass++) {
      const decoder = new Decoder(option, task, journal, task.root, hints);
      const value = withinEngineLimits(() => withOwnErrors(() => runPass(decoder, task)));
      const { issues, warnings } = decoder.problems;
      if (decoder.references.isStale && pass === MOST_PASSES) {
        decoder.problems.report(
          'REFERENCE',
          'references disagree about the type of their target',
          task.node,
        );
      }
      if (decoder.references.isStale || issues.length > 0) journal.rollBack();
      if (!decoder.references.isStale || pass === MOST_PASSES) return { value, issues, warnings };
    }
  } catch (error) {
    journal.rollBack();
    throw error;
  }
}

function runPass(decoder: Decoder, { node, type, target, defaults }: Task): unknown {
  const place = new ReadPlace(undefined, node, type, target ?? defaults);
  place.isLive = place.isPinned = target !== undefined;
  const value = decoder.decode(place);
  decoder.references.finish();
  if (target && value !== target && decoder.problems.issues.length === 0) {
    const reason = 'this would replace the target rather than merge into it; use decode';
    decoder.problems.report('TYPE', reason, node);
  }
  return value;
}

/** The value of a decoding, or one error with all its problems. */
export function valueOf({ value, issues }: Decoded): unknown {
  if (issues.length > 0) throw new JsonexError(issues);
  return value;
}
