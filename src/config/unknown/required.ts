import type { Issue } from '../../errors/issue.js';
import { toPointer, type Key } from '../../util/key.js';
import { mergedAt, type MergedValue } from '../merge/merged-value.js';
import type { PathRules } from '../merge/path-rules.js';
import { publicPath } from '../secrets/keys.js';
import type { ConfigSource, TextBinding } from '../sources/source.js';
import { variableNeed, type Need } from './need.js';
import { isUnknownAt } from './values.js';

// A type may require itself.
const DEEPEST_GROUP = 8;

/**
 * The required values that no layer has set, but that a variable or a flag could give. Only validation
 * knows what is required, so one pass finds them, and the next has them as unknown values.
 */
export class RequiredValues implements ConfigSource {
  private readonly found = new Map<string, TextBinding>();

  bindings(): Iterable<TextBinding> {
    return this.found.values();
  }

  /** Adds the values whose absence the issues report, and says whether any is new. `input` has a schema's defaults. */
  learn(issues: readonly Issue[], input: MergedValue, sources: readonly ConfigSource[]): boolean {
    const { size } = this.found;
    for (const { code, rule, path = [] } of issues) {
      const rules = rulesAt(input, path);
      // A Standard Schema has no code for a missing value.
      const isAbsent = code === 'VALIDATION' && rule === undefined && !mergedAt(input, path);
      if ((code !== 'REQUIRED' && !isAbsent) || isUnknownAt(input, path)) continue;
      // A variable's name would spell a secret key.
      if (toPointer(publicPath(input, path)) !== toPointer(path)) continue;
      for (const keys of requiredLeaves(rules, path, DEEPEST_GROUP)) {
        const [name] = sources.flatMap((source) => source.nameFor?.(keys, input) ?? []);
        if (name !== undefined) this.found.set(toPointer(keys), bindingFor(keys, name));
      }
    }
    return this.found.size > size;
  }
}

function rulesAt(root: MergedValue, path: readonly Key[]): PathRules {
  return path.reduce(
    (owner, key, index) => mergedAt(root, path.slice(0, index + 1))?.rules ?? owner.member(key)[1],
    root.rules,
  );
}

// A deployment gives the required values of a missing group, rather than the whole group.
function requiredLeaves(
  rules: PathRules,
  path: readonly Key[],
  levels: number,
): (readonly Key[])[] {
  const { type, hint, names, isReadWhole } = rules;
  const leaves = (isReadWhole || levels === 0 ? [] : names).flatMap((name) => {
    const [key, inner] = rules.member(name);
    const isRequired =
      hint?.requires(key) ??
      inner.field?.spec.required ??
      (!type.implied && type.fields?.get(key)?.optional === false);
    return isRequired ? requiredLeaves(inner, [...path, key], levels - 1) : [];
  });
  return leaves.length > 0 ? leaves : [path];
}

function bindingFor(keys: readonly Key[], name: string): TextBinding {
  const isFlag = name.startsWith('--');
  const need: Need = { ...variableNeed(name), ...(isFlag && { kind: 'flag' }) };
  return {
    keys: keys.map(String),
    text: need.placeholder,
    origin: isFlag ? { flag: name } : { env: name },
    needs: [need],
    isExactKey: () => true,
  };
}
