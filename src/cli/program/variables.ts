import { convertText } from '../../config/bindings/text.js';
import { LoadContext } from '../../config/load-context.js';
import type { MergedValue } from '../../config/merge/merged-value.js';
import type { ConfigOptions } from '../../config/options.js';
import {
  listSettings,
  marksOf,
  notesOf,
  textOf,
  type Listing,
  type Setting,
} from '../../config/reporting/settings.js';
import { ConfigFolders } from '../../config/sources/folder.js';
import { unlessRefused } from '../../errors/error.js';
import { stringify } from '../../syntax/stringify.js';
import { TDNode } from '../../tree/node.js';
import { addTo } from '../../util/collections.js';
import { placeholderUses, type PlaceholderUse } from './placeholder-uses.js';

/** A variable that a config reads. */
export interface ListedVariable {
  name: string;
  /** The type of its value, in words. */
  type: string;
  /** Whether it is required, secret and the like, in words. */
  marks: string[];
  /** The lines that describe it. */
  notes: string[];
  /** The default as a variable's text. Undefined if there is none, or if the value is secret. */
  initial: string | undefined;
  isRequired: boolean;
  /** Whether setting the variable to `initial`, or to nothing if it is required, overrides no value. */
  isHarmless: boolean;
}

// A placeholder, and the profile whose files have it. The base has the empty name.
type Use = PlaceholderUse & { profile: string };

/**
 * The variables of a config's settings, and then those of its placeholders. Without a profile, the
 * defaults are those of the base files, and every profile is read for what it sets and needs.
 */
export function listVariables(options: ConfigOptions): ListedVariable[] {
  const isOpen = options.dir !== undefined && options.profile === undefined;
  const profiles = isOpen ? new ConfigFolders(new LoadContext(options, {})).profiles() : [];
  const names = ['', ...profiles];
  const listings = [options, ...profiles.map((profile) => ({ ...options, profile }))].map((each) =>
    listSettings(each),
  );
  const uses = new Map<string, Use[]>();
  listings.forEach((listing, at) => {
    for (const use of placeholderUses(listing)) {
      addTo(uses, use.name, { ...use, profile: names[at] });
    }
  });

  const byName = new Map<string, ListedVariable[]>();
  const ofSettings = listings[0].settings.flatMap((setting) => {
    if (setting.variable === undefined) return [];
    const variable = describeSetting(setting, setting.variable, listings);
    addTo(byName, variable.name, variable);
    return variable;
  });
  const ofPlaceholders = [...uses].flatMap(([name, all]) => {
    const variable = describeUses(name, all, names.length);
    const twins = byName.get(name);
    for (const twin of twins ?? []) {
      twin.notes.push(...variable.notes);
      twin.marks = [...new Set([...variable.marks, ...twin.marks])];
      twin.isRequired ||= variable.isRequired;
      twin.isHarmless = variable.isHarmless && twin.initial === undefined;
    }
    return twins ? [] : variable;
  });
  // One variable may set several values, and so must be harmless for each.
  for (const [first, ...others] of byName.values()) {
    const isHarmless = others.every((each) => each.isHarmless && each.initial === first.initial);
    for (const each of [first, ...others]) each.isHarmless = first.isHarmless && isHarmless;
  }
  return [...ofSettings, ...ofPlaceholders];
}

function describeSetting(setting: Setting, name: string, listings: Listing[]): ListedVariable {
  const { path, isRequired, absentGroup } = setting.place;
  const isInFile = listings.some(({ history }) => isSetByFile(history[0], path));
  return {
    name,
    type: setting.type,
    marks: marksOf(setting),
    notes: notesOf(setting),
    initial: textOf(setting.initial),
    isRequired,
    isHarmless:
      !isInFile &&
      !absentGroup &&
      // Setting a deprecated value would warn.
      setting.place.deprecation === undefined &&
      (isRequired || readsBack(listings[0], setting)),
  };
}

function describeUses(name: string, uses: Use[], profileCount: number): ListedVariable {
  const distinct = <T>(pick: (use: Use) => T, from = uses): T[] => [...new Set(from.map(pick))];
  const needing = distinct(
    ({ profile }) => profile,
    uses.filter(({ isRequired }) => isRequired),
  );
  const isRequired = needing.length === profileCount;
  const isSecret = uses.some((use) => use.isSecret);
  const initials = distinct(({ initial }) => initial);
  const where = needing.map((profile) => profile || 'default').join(' and ');
  return {
    name,
    type: uses.find(({ type }) => type !== undefined)?.type ?? 'a string',
    marks: [
      ...(needing.length === 0 ? [] : [isRequired ? 'required' : `required for ${where}`]),
      ...(isSecret ? ['secret'] : []),
    ],
    notes: [`Used in ${distinct(({ path }) => path).join(', ')}.`],
    initial: initials.length === 1 && !isSecret ? initials[0] : undefined,
    isRequired,
    // An empty line would hide from one profile that its variable is missing.
    isHarmless: isRequired,
  };
}

function isSetByFile(merged: MergedValue | undefined, [key, ...rest]: readonly string[]): boolean {
  if (merged?.layer !== 'file') return false;
  // A file may also have replaced or removed the enclosing group.
  return (
    key === undefined ||
    merged.kind !== 'map' ||
    merged.placeholders !== undefined ||
    (merged.replaces && merged.previous !== undefined) ||
    isSetByFile(merged.getChild(key), rest)
  );
}

// Whether a default's text, as a variable, gives that default again.
function readsBack({ context }: Listing, { place, initial }: Setting): boolean {
  const { rules, path, merged, value } = place;
  const text = textOf(initial);
  if (!text || text.includes('$') || (Array.isArray(value) && rules.mergeArray)) return false;
  const node = Object.assign(new TDNode(), { value: text });
  const read = unlessRefused(() =>
    convertText(context, node, { rules, path, lower: merged, taints: () => false }),
  );
  return read !== undefined && stringify(read.node.toValue()) === stringify(value);
}
