import { MASKED } from '../../coder/for-config.js';
import type { Key } from '../../util/key.js';
import type { MergedValue } from '../merge/merged-value.js';

/**
 * A path for a message. The keys of a secret map may be the secret, as in a table of API keys, so
 * `tokens.abc123` is shown with a mask in place of `abc123`.
 */
export function publicPath(root: MergedValue, path: readonly Key[]): Key[] {
  let owner: MergedValue | undefined = root;
  return path.map((key) => {
    const member: MergedValue | undefined = owner?.getChild(key);
    const isSecret =
      member && owner?.kind === 'map' && owner.isSecret && !owner.rules.names.includes(String(key));
    owner = member;
    return isSecret ? MASKED : key;
  });
}
