import { isObject } from '../../../tree/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { peekJSON } from '../../../types/members.js';
import type { ResolvedSettings } from '../../option/settings.js';

/** What decoding does with a key that names a property: sets it, passes over it, or calls it unknown. */
export type Admission = 'read' | 'skip' | 'unknown';

/**
 * Whether a text may set a property. A backing property would get around its accessor, so `strict`
 * knows it only if `encode` writes it, and it is never set for a field that is not read.
 */
export function admissionOf(
  layout: ClassLayout,
  property: string,
  { strict, showPrivateField }: ResolvedSettings,
): Admission {
  const isUnwritten = (): boolean =>
    layout.isOrmState(property) ||
    (!layout.described.has(property) &&
      layout.isBacking(property) &&
      !showPrivateField &&
      !isInToJSON(layout, property));
  if (strict && isUnwritten()) return 'unknown';
  return layout.isGuarded(property) ? 'skip' : 'read';
}

function isInToJSON({ spec, sample }: ClassLayout, property: string): boolean {
  const written = sample && spec.useToJSON !== false && peekJSON(sample.instance);
  return isObject(written) && property in written;
}
