import { namedMembers } from '../../coder/member/named.js';
import { JSONCoderOption } from '../../coder/option/option.js';
import { resolveOption } from '../../coder/registry/resolved-option.js';
import { prefixedName } from '../../config/environment/prefixed.js';
import { loadWithHooksAsync } from '../../config/load.js';
import type { ConfigOptions } from '../../config/options.js';
import type { Place } from '../../config/reporting/places.js';
import { exampleOf, type Setting } from '../../config/reporting/settings.js';
import { JsonexError } from '../../errors/error.js';
import { alternativesOf } from '../../types/union.js';
import { isObject, type PlainObject } from '../../util/plain.js';

/** A placeholder that stands where a template has no value to write. */
export class Slot {
  constructor(readonly variable: string) {}
}

// Puts a value in its place in a config.
type Embed = (value: unknown) => object;

const EXAMPLES = [
  {},
  'example',
  'https://example.org',
  'user@example.org',
  '2000-01-01',
  'false',
  1,
];

/** Chooses the value of each line of a template: the default, an example or a placeholder. */
export class TemplateValues {
  constructor(
    private readonly options: ConfigOptions,
    private readonly settings: ReadonlyMap<Place, Setting>,
  ) {}

  /** The value for a setting, or for a group that is written on one line. */
  async of(place: Place, embed: Embed = (value) => nested(place.path, value)): Promise<unknown> {
    const setting = this.settings.get(place);
    if (!setting) return this.ofGroup(place, embed);
    if (setting.initial !== undefined) return setting.initial;
    const hasPlaceholders = this.options.placeholders !== false;
    // An example must not become a password.
    for (const example of setting.isHidden && hasPlaceholders ? [] : examplesFor(place)) {
      if (await this.accepts(place, embed(example))) return example;
    }
    const variable = setting.variable ?? prefixedName('', place.path) ?? 'VALUE';
    return hasPlaceholders ? new Slot(variable) : '';
  }

  /** Whether the value that `of` has chosen for a place is the default in force. */
  isDefault(place: Place, chosen: unknown): boolean {
    const setting = this.settings.get(place);
    if (setting) return setting.initial !== undefined;
    const { value, merged, rules, members = [] } = place;
    if (!isObject(value)) return false;
    // zod 4 hands out a group's default without the defaults of its members.
    const isFilled = merged !== undefined || rules.hint?.parsesDefault === true;
    return members.every((member) => {
      const key = keyOf(member);
      const [isChosen, isGiven] = [chosen as object, value].map((each) => Object.hasOwn(each, key));
      // A line is merged into what a class or a file gives, but replaces a schema's default.
      if (!isChosen) return !isGiven || merged !== undefined;
      return (isGiven || isFilled) && this.isDefault(member, (chosen as PlainObject)[key]);
    });
  }

  private async ofGroup(group: Place, embed: Embed): Promise<PlainObject> {
    const alternative = this.alternativeOf(group);
    const members = (group.members ?? []).filter((place) => {
      const isLeftOut = this.settings.get(place)?.isHidden ?? (place.value ?? place.output) == null;
      // The line should need no variable that the group can do without.
      const isWanted = alternative?.includes(keyOf(place)) ?? (place.isNeeded || !isLeftOut);
      return isWanted && place.deprecation === undefined;
    });
    // The tag of a union decides what its other keys take.
    const isChoice = ({ rules }: Place): number => Number(rules.isChoice);
    let value: PlainObject = {};
    for (const place of members.toSorted((a, b) => isChoice(b) - isChoice(a))) {
      const added = (member: unknown): PlainObject => ({ ...value, [keyOf(place)]: member });
      value = added(await this.of(place, (member) => embed(added(member))));
    }
    return value;
  }

  // For a union, the keys of the alternative that the default has, or else of the first.
  private alternativeOf({ rules, value, output }: Place): string[] | undefined {
    const option = resolveOption(this.options.option);
    const keySets =
      rules.hint?.keySets ??
      alternativesOf(rules.type)
        .map((each) => namedMembers(option, each).map(({ key }) => String(key)))
        .filter((keys) => keys.length > 0);
    if (keySets.length < 2) return undefined;
    const initial = value ?? (rules.hint?.isTransformed ? undefined : output);
    return isObject(initial) ? Object.keys(initial) : keySets[0];
  }

  // Only a load knows all the rules of a type or a schema. Problems with other values do not count.
  private async accepts({ path }: Place, overrides: object): Promise<boolean> {
    const { type, schema } = this.options;
    const option = new JSONCoderOption(this.options.option).set({ maxIssues: Infinity });
    const env = { source: {} };
    try {
      const onWarning = (): void => undefined;
      await loadWithHooksAsync({ type, schema, option, overrides, env, onWarning }, {});
      return true;
    } catch (error) {
      if (!(error instanceof JsonexError)) throw error;
      return !error.issues.some((issue) => path.every((key, at) => key === issue.path?.[at]));
    }
  }
}

function examplesFor(place: Place): unknown[] {
  const { type, hint, coding } = place.rules;
  const listed =
    hint?.values ?? alternativesOf(type).flatMap(({ members }) => [...(members?.values() ?? [])]);
  const isList = coding?.structure === 'array' || hint?.types.has('array') === true;
  const isText = type.class === String || hint?.types.has('string') === true;
  const others = EXAMPLES.filter((each) => !isText || typeof each === 'string');
  return [...listed, isList ? [] : exampleOf(place), ...others];
}

function keyOf({ path }: Place): string {
  return path[path.length - 1];
}

function nested(path: readonly string[], value: unknown): object {
  return path.reduceRight((inner, key) => ({ [key]: inner }), value) as object;
}
