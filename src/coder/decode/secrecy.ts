import { classOfType } from '../../types/descriptor.js';
import type { Scope } from '../filter/scope.js';
import type { ResolvedOption } from '../option/resolved-option.js';
import { factsOf, pathOfValue } from './layered.js';
import type { ReadPlace } from './place.js';

/** Whether no message may show the value of a place, since a spec, a filter or config hides it. */
export function isSecret(option: ResolvedOption, place: ReadPlace): boolean {
  return scopeAt(option, place) === undefined;
}

// Undefined in a place that is hidden.
function scopeAt(option: ResolvedOption, { outer, at, field }: ReadPlace): Scope | undefined {
  if (field?.spec.secret || factsOf(at)?.isSecret) return undefined;
  if (!outer) return option.registry.rootScope();
  const cls = outer.coding?.cls ?? classOfType(outer.type.resolved) ?? Object;
  let scope = scopeAt(option, outer)?.enter(option.registry.codingOf(cls).filters);
  // A coder may read a value that lies several keys down.
  const keys = pathOfValue(at).slice(pathOfValue(outer.at).length);
  for (const key of field ? [field.name] : keys.length > 0 ? keys : [at.key ?? '']) {
    const verdict = field ? scope?.renamedField(field.name, field.property) : scope?.member(key);
    scope = verdict?.mask || verdict?.isExcluded ? undefined : verdict?.scope;
  }
  return scope;
}
