import type { Command } from 'commander';
import { takesPaths } from '../../config/merge/file-paths.js';
import type { PathRules } from '../../config/merge/path-rules.js';
import { leavesOf, type Place } from '../../config/reporting/places.js';
import {
  descriptionOf,
  factsOf,
  linesOf,
  listSettings,
  type Listing,
  type Setting,
} from '../../config/reporting/settings.js';
import { stringify } from '../../syntax/stringify.js';
import { isTransparent } from '../../types/kinds.js';
import { isSecretType } from '../../types/secret-type.js';
import { isNullable } from '../../types/union.js';
import { formatPath } from '../../util/key.js';
import { isObject } from '../../util/plain.js';
import { printable } from '../../util/printable.js';
import type { ProgramFlags } from '../config-flags.js';
import { print } from '../report.js';
import { programOptions } from './options.js';
import { Slot, TemplateValues } from './template-values.js';

const PATH_NOTE =
  "A relative path here is relative to this file's folder, not to the working directory.";

const EXAMPLE_NOTE = 'This value is an example, not the default.';

/** Prints a starter file for a config. */
export async function runTemplate(flags: ProgramFlags, command: Command): Promise<void> {
  if ((flags.type ?? flags.options) === undefined) command.error('error: give --type or --options');
  const listing = listSettings(await programOptions(flags));
  const lines = await new TemplateWriter(listing).membersOf(listing.root);
  if (lines.length === 0) command.error('error: this config names no keys');
  print(lines.map(printable).join('\n'));
}

class TemplateWriter {
  private readonly settings: Map<Place, Setting>;
  private readonly values: TemplateValues;

  constructor(private readonly listing: Listing) {
    this.settings = new Map(listing.settings.map((setting) => [setting.place, setting]));
    this.values = new TemplateValues(listing.context.options, this.settings);
  }

  async membersOf(group: Place): Promise<string[]> {
    const lines: string[] = [];
    for (const place of group.members ?? []) {
      if (this.currentIn(place).length === 0) continue;
      if (lines.length > 0) lines.push('');
      lines.push(...linesOf(descriptionOf(place)).map(toNote), ...(await this.entryOf(place)));
    }
    return lines;
  }

  // A dotted key does not nest, and a key may not be repeated. So a group has real braces around its
  // keys, or else is one line.
  private async entryOf(place: Place): Promise<string[]> {
    const key = spellKey(place.path[place.path.length - 1]);
    if (place.members && takesEmptyBraces(place)) {
      const inner = await this.membersOf(place);
      return [`${key} {`, ...inner.map((line) => line && `  ${line}`), '}'];
    }
    const notes = this.currentIn(place).flatMap((setting) => {
      const facts = [...factsOf(setting), ...(lacksDefault(setting) ? ['no default'] : [])];
      if (!place.members) return facts.join(', ');
      const name = formatPath(setting.place.path.slice(place.path.length));
      const description = linesOf(setting.description).map((line) => `  ${line}`);
      return [`${name}: ${facts.join(', ')}`, ...description];
    });
    if (this.currentIn(place).some((each) => takesPaths(each.place.type))) notes.push(PATH_NOTE);
    const value = await this.values.of(place);
    if (!(value instanceof Slot || this.values.isDefault(place, value))) notes.push(EXAMPLE_NOTE);
    return [...notes.map(toNote), `# ${key}: ${this.spell(value, place.rules)}`];
  }

  private currentIn(place: Place): Setting[] {
    return leavesOf(place)
      .filter(({ deprecation }) => deprecation === undefined)
      .map((leaf) => this.settings.get(leaf) as Setting);
  }

  // A value on one line, in the form that a file reads as that same value.
  private spell(value: unknown, rules: PathRules): string {
    const { options, option } = this.listing.context;
    if (value instanceof Slot) return `\${${value.variable}}`;
    if (!isObject(value)) {
      const isEscaped = typeof value === 'string' && options.placeholders !== false;
      return stringify(isEscaped ? value.replaceAll('${', () => '$${') : value, {
        indentFactor: 0,
      });
    }
    if (Array.isArray(value)) {
      const items = value.map((item, index) => this.spell(item, rules.member(index)[1]));
      const isAdded = items.length > 0 && rules.mergeArray && option.settings.metaKeys;
      return isAdded ? `{ $replace: [${items.join(', ')}] }` : `[${items.join(', ')}]`;
    }
    const entries = Object.entries(value).map(
      ([key, member]) => `${spellKey(key)}: ${this.spell(member, rules.member(key)[1])}`,
    );
    return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
  }
}

// Whether `db {}` changes nothing. It would switch on a group that is optional, or that a lower file
// has made null, and would discard a schema's default for the group.
function takesEmptyBraces({ merged, rules, value, isRequired }: Place): boolean {
  const { type, declared, hint } = rules;
  const isUnion = isTransparent(type) || (hint !== undefined && hint.keySets.length > 1);
  const mayBeOther = isNullable(type) || (hint?.isTyped === true && hint.types.size > 1);
  if (isUnion || mayBeOther || isSecretType(declared)) return false;
  if (merged) return merged.kind === 'map';
  const isEmpty = isObject(value) && Object.keys(value).length === 0;
  return isRequired || (isEmpty && hint?.parsesDefault === true);
}

function lacksDefault({ place, isComputed }: Setting): boolean {
  // A transform may make a value of an absent key.
  const isUnclear = place.isUnknown || isComputed || place.rules.hint?.isTransformed === true;
  return place.value === undefined && !place.isRequired && !isUnclear;
}

function spellKey(key: string): string {
  return /^[a-z_$][\w$-]*$/i.test(key) ? key : JSON.stringify(key);
}

function toNote(line: string): string {
  return `## ${line}`.trimEnd();
}
