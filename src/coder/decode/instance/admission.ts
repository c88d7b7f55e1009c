import { isObject } from '../../../util/plain.js';
import type { ClassLayout } from '../../../types/class-layout.js';
import { peekJSON } from '../../../types/members.js';
import type { ResolvedSettings } from '../../option/settings.js';

/**
 * What decoding does with a key that names a property: sets the property, skips the key, or reports
 * it as unknown.
 */
export type Admission = 'read' | 'skip' | 'unknown';

/**
 * Decides whether input may set a property. Setting a backing property would bypass its accessor,
 * so `strict` accepts one only if `encode` writes it, and never for a field with `decode: false`.
 */
export function admissionOf(
  layout: ClassLayout,
  property: string,
  { strict, showPrivateField }: ResolvedSettings,
): Admission {
  const isUnwritten = (): boolean =>
    layout.roleOf(property) === 'ormState' ||
    (!layout.described.has(property) &&
      layout.roleOf(property) === 'backing' &&
      !showPrivateField &&
      !isInToJSON(layout, property));
  if (strict && isUnwritten()) return 'unknown';
  return layout.isGuarded(property) ? 'skip' : 'read';
}

function isInToJSON({ spec, sample }: ClassLayout, property: string): boolean {
  const written = sample && spec.useToJSON !== false && peekJSON(sample.instance);
  return isObject(written) && property in written;
}
