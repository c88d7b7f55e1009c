import { mergedAt, MergedValue, visitMerged } from '../merge/merged-value.js';

/**
 * Marks every use of a variable, file or value as secret, if one use makes a secret of it:
 * `password: ${P}` hides `url: pg://u:${P}@h` too. `users` are the values that had placeholders.
 */
export function spreadTaint(users: readonly MergedValue[], root: MergedValue): void {
  if (users.length === 0) return;
  const usersOf = new Map<unknown, MergedValue[]>();
  for (const user of users) {
    for (const { source } of user.placeholders ?? []) {
      if (!usersOf.get(source)?.push(user)) usersOf.set(source, [user]);
    }
  }
  const secret = new Set<unknown>(users.filter((user) => user.isSecret));
  visitMerged(root, (merged) => {
    // A use that a later layer has replaced still says what the variable holds.
    for (let old = merged.previous; old; old = old.previous) {
      const name = old.isSecret ? old.placeholder?.name : undefined;
      if (name) secret.add(root.getChild(name) ?? mergedAt(root, name.split('.')) ?? name);
    }
  });
  for (const each of secret) {
    for (const user of usersOf.get(each) ?? []) secret.add(user);
    if (!(each instanceof MergedValue)) continue;
    if (!each.isSecret) visitMerged(each, (part) => (part.isTainted = true));
    // A part of a secret, such as the host in a URL, is none itself.
    const [first] = each.isWholePlaceholder ? (each.placeholders ?? []) : [];
    if (first) secret.add(first.source);
  }
}
