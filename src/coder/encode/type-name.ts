import { JsonexError } from '../../tree/error.js';
import { TDNode } from '../../tree/node.js';
import { quoted } from '../../tree/printable.js';
import { classOfType } from '../../types/descriptor.js';
import { isSubclass, lineageOf } from '../../types/lineage.js';
import type { TypeStyle } from '../../types/spec.js';
import type { Profile } from '../option/profile.js';
import { styleOf, styleOfClass, wrapsValue } from '../type-style.js';
import type { Encoder } from './encoder.js';
import { failCollision } from './reshape.js';
import type { Site } from './site.js';

/**
 * Adds the name of the value's type to what was written for it, if decoding needs it or a setting
 * asks.
 */
export function writeTypeName(encoder: Encoder, site: Site, profile: Profile): void {
  const { settings } = encoder;
  if (!settings.showType && !profile.named && !styleOfClass(profile)) return;
  const style = styleOf(profile, settings);
  if (!style) return;
  const isBuiltin = profile.builtin && !profile.named;
  const name = isBuiltin
    ? builtinName(encoder, site, profile)
    : className(encoder, site, profile, style);
  if (name !== undefined) applyStyle(site, profile, name, style);
}

function builtinName(
  { settings, registry }: Encoder,
  site: Site,
  profile: Profile,
): string | undefined {
  const { value, host } = site;
  const { builtin, structure } = profile;
  if (host) return undefined;
  if (settings.showType === 'always') return builtin?.name;
  const isJson = structure === 'plain' || structure === 'array' || structure === 'primitive';
  const isWrittenAsText =
    typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  if (isJson && !isWrittenAsText) return undefined;
  const expected = site.expectedType().class;
  return expected && registry.profileOf(expected).builtin === builtin ? undefined : builtin?.name;
}

function className(
  encoder: Encoder,
  site: Site,
  profile: Profile,
  style: TypeStyle,
): string | undefined {
  const { showType, flatten } = encoder.settings;
  const { cls, named } = profile;
  if (!named || (showType && named.cls !== cls && !profile.builtin)) {
    return site.host ? undefined : cls.name;
  }
  const expected = classOfType(site.expectedType());
  // A table entry may be reached through fields of several types.
  const isAlways =
    (showType || styleOfClass(profile) || wrapsValue(style) || (flatten && site.outer)) &&
    !site.host;
  const isImplied = expected
    ? isSubclass(expected, named.cls)
    : // The caller of decode names the root's class, unless it might be read as a base class.
      !site.outer && lineageOf(named.cls).length <= 2;
  if (isImplied && (!isAlways || (expected && expected !== named.cls))) return undefined;
  const found = encoder.registry.classNamed(named.name, expected);
  if (found !== named.cls) {
    const reason = `${cls.name} and ${found?.name} both have the type name ${quoted(named.name)}`;
    throw new JsonexError('USAGE', reason, { path: site.path });
  }
  return named.name;
}

function applyStyle(site: Site, profile: Profile, name: string, style: TypeStyle): void {
  const { node } = site;
  const nameNode = Object.assign(new TDNode(), { value: name });
  const keyed = (key: string, child: TDNode): TDNode => Object.assign(child, { key });
  const content = (): TDNode => new TDNode().takeContent(node);
  if (style === 'wrapperArray') return void node.setChildren([nameNode, content()], 'array');
  if (style === 'wrapperObject') return void node.setChildren([keyed(name, content())], 'map');
  const isFields = profile.structure === 'instance' && profile.plan.spec.asValue === undefined;
  if ('property' in style && isFields && node.type === 'map') {
    // A discriminating field, such as `kind = 'circle'`, already says it.
    const field = node.getChild(style.property);
    if (!field) node.setChildren([keyed(style.property, nameNode), ...node.children]);
    else if (field.value !== name) failCollision(site, style.property);
    return;
  }
  const { typeKey, valueKey } =
    'property' in style ? { typeKey: style.property, valueKey: '$value' } : style;
  node.setChildren([keyed(typeKey, nameNode), keyed(valueKey, content())], 'map');
}
