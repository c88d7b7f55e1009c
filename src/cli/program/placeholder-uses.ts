import { splitTemplate, type Placeholder } from '../../config/placeholders/template.js';
import type { WrittenTemplate } from '../../config/reporting/defaults-in-force.js';
import type { Listing, Setting } from '../../config/reporting/settings.js';
import { formatPath } from '../../util/key.js';
import { isObject } from '../../util/plain.js';

/** One placeholder of a file that names a variable. */
export interface PlaceholderUse {
  name: string;
  /** The path of the setting that holds the placeholder. */
  path: string;
  /** The type of that setting, if the variable gives the whole of it. */
  type: string | undefined;
  /** The placeholder's default, if that may be shown. */
  initial: string | undefined;
  isRequired: boolean;
  isSecret: boolean;
}

/** The placeholders of a config's files that name variables. */
export function placeholderUses(listing: Listing): PlaceholderUse[] {
  return listing.templates.flatMap((template) => {
    const setting = listing.settings.find(({ place }) =>
      place.path.every((key, at) => key === String(template.path[at])),
    );
    return placeholdersIn(template.text, listing.context.option.settings.maxDepth)
      .filter((placeholder) => namesVariable(listing, template, placeholder))
      .map((placeholder) => describeUse(listing, template, placeholder, setting));
  });
}

// A default, a file's path and a resolver's reference may hold placeholders too.
function placeholdersIn(text: string | undefined, levels: number): Placeholder[] {
  const parts = text === undefined || levels < 0 ? [] : (splitTemplate(text) ?? []);
  return parts.flatMap((part) =>
    isObject(part)
      ? [part, ...[part.name, part.fallback].flatMap((each) => placeholdersIn(each, levels - 1))]
      : [],
  );
}

function namesVariable(
  { history: [root] }: Listing,
  { path, merged, text }: WrittenTemplate,
  { kind, name, text: written }: Placeholder,
): boolean {
  if (kind === 'file' || !/^[a-z_]\w*$/i.test(name)) return false;
  // In a secret, text that only looks like a placeholder may be part of the secret.
  if (merged.rules.hides(text) && written !== text && name !== name.toUpperCase()) return false;
  const isKey = root.getChild(name) !== undefined || root.rules.names.includes(name);
  // `PORT: ${PORT}` means the variable.
  return kind === 'env' || !isKey || (path.length === 1 && path[0] === name);
}

function describeUse(
  { context: { secretNames } }: Listing,
  { path, text, merged, hasOverlays }: WrittenTemplate,
  { name, fallback, text: written }: Placeholder,
  setting: Setting | undefined,
): PlaceholderUse {
  const isWhole = written === text;
  const isSetting = setting?.place.path.length === path.length;
  const isShown = setting?.initial !== undefined && !fallback?.includes('${');
  // A stand-in shows whether the variable is the password of a URL.
  const isSecretPart = !secretNames.masked(text.replaceAll(written, '\0')).includes('\0');
  const isSecretValue = isSetting ? setting.isSecret : merged.isSecret;
  return {
    name,
    // The keys inside a setting may be secret.
    path: formatPath(setting?.place.path ?? path.slice(0, 1)),
    type: isWhole && isSetting ? setting.type : undefined,
    initial: isShown ? fallback : undefined,
    isRequired: fallback === undefined && !hasOverlays,
    isSecret:
      !isShown &&
      ((isWhole && isSecretValue) ||
        isSecretPart ||
        (!merged.rules.isPublic && secretNames.hides(name, ''))),
  };
}
