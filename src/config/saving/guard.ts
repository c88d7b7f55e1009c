import { holdsMask } from '../../coder/for-config.js';
import { JsonexError } from '../../errors/error.js';
import { createIssue } from '../../errors/issue.js';
import type { TDNode } from '../../tree/node.js';
import type { MergeContext } from '../merge/merge-context.js';
import { visitMerged, type MergedValue } from '../merge/merged-value.js';
import { withoutSecretKeys } from '../reporting/problems.js';
import { nameOfLayer, type Layers } from './layers.js';
import type { Place } from './place.js';

/** Refuses the changes that a file must not get. */
export class Guard {
  constructor(
    private readonly context: MergeContext,
    private readonly layers: Layers,
  ) {}

  /** Refuses a change to a field that input must not set. */
  checkIsSettable(place: Place): void {
    if (place.rules.ownField?.isRead !== false) return;
    this.refuse(place, 'this field cannot be saved, since it has decode: false or ignore');
  }

  /** Refuses an edit inside a value that the file takes from a placeholder. */
  checkHasNoPlaceholder(place: Place): void {
    const { own, written } = place;
    if (typeof written?.value !== 'string' || !(own?.placeholders?.length || own?.isTemplate)) {
      return;
    }
    this.refuse(
      place,
      'the file takes all of this from a placeholder; change its source, or give a $replace',
    );
  }

  /** Refuses a value that holds a mask, or that comes from a variable, a placeholder or another layer's secret. */
  checkIsCallers(value: TDNode, place: Place): void {
    const { rules, current } = place;
    const { merged } = current;
    if (merged && current.is(value, rules)) {
      visitMerged(merged, (each) => {
        const isForeign = each.layer === 'text' || each.placeholders?.length;
        const isSecret = each.isSecret && each.node.value !== '' && each.node.value !== null;
        // A Secret that comes back with its list is still another layer's secret.
        const isOurs = this.layers.isOwn(each) || (value.isSecret && each.layer === 'default');
        if (isForeign || (isSecret && !isOurs)) {
          this.refuseCopy(place, each);
        }
      });
    }
    if (holdsMask(value.toValue())) {
      this.refuse(
        place,
        'this has a mask in it; give the real value in full, or leave it unchanged',
      );
    }
    const old = merged?.node.value;
    if (
      merged &&
      typeof old === 'string' &&
      (merged.placeholders?.length || !this.layers.isOwn(merged))
    ) {
      // An edited URL may still have the password that a variable gave.
      const given = this.secretPartsOf(String((value.getChild('$value') ?? value).value));
      if (this.secretPartsOf(old).some((part) => given.includes(part))) {
        this.refuseCopy(place, merged);
      }
    }
  }

  /** Refuses a change that would need a value from elsewhere. */
  refuseCopy(place: Place, from: MergedValue): never {
    const source = from.placeholders?.length
      ? `a placeholder in ${nameOfLayer(from)}`
      : nameOfLayer(from);
    return this.refuse(
      place,
      `this change would copy a value from ${source} into the file; change it there`,
    );
  }

  /** Throws the error for a place. */
  refuse({ path }: Place, reason: string): never {
    const issue = createIssue('TYPE', reason, { file: this.layers.file, path });
    throw new JsonexError([withoutSecretKeys(issue, this.layers.top)]);
  }

  private secretPartsOf(text: string): string[] {
    const parts: string[] = [];
    this.context.secretNames.replaceParts(text, (part) => (parts.push(part), part));
    return parts;
  }
}
