import type { ClassCoding } from '../coder/registry/class-coding.js';
import { styleOf } from '../coder/choice/type-style.js';
import { isObject } from '../util/plain.js';
import { TypeDescriptor } from '../types/descriptor.js';
import type { Class } from '../types/lineage.js';
import type { TypeStyle } from '../types/spec.js';
import type { Describer, SchemaContext } from './describer.js';
import { fieldsSchema } from './objects.js';
import { anyOf, exactly, positions, type JSONSchema } from './pieces.js';

/** The schema of a class, and of each named subclass that may stand in its place. */
export function classSchema(
  describer: Describer,
  type: TypeDescriptor,
  declared: ClassCoding,
  context: SchemaContext,
): JSONSchema {
  const { registry, settings } = describer.option;
  const { abstract, subtype, description } = declared.layout.spec;
  const subclasses = registry
    .namesUnder(declared.cls)
    .map((name) => registry.codingOf(registry.classNamed(name, declared.cls) as Class))
    .filter((coding) => coding !== declared && !coding.layout.spec.abstract);
  const variants = [...(abstract && !subtype ? [] : [declared]), ...subclasses].map((coding) => {
    const own =
      coding === declared
        ? type
        : new TypeDescriptor({ kind: 'class', class: coding.cls, args: type.args });
    const isCoded = coding !== declared && coding.coders[0] !== declared.coders[0];
    const body = isCoded
      ? describer.value(own, context)
      : fieldsSchema(describer, own, coding, context);
    const style = styleOf(coding, settings);
    const name =
      coding.layout.spec.name ??
      (settings.showType && !coding.layout.spec.isSubset ? coding.cls.name : undefined);
    // The type name is optional in a later layer, and for a class with a `subtype` function.
    const needsName = coding !== declared && !describer.purpose.isLayer && !subtype;
    const schema =
      style && (name !== undefined || subclasses.length > 0)
        ? withName(describer, body, {
            name,
            aliases: coding.layout.spec.aliases ?? [],
            style,
            needsName,
          })
        : body;
    return { ...schema, description: coding.layout.spec.description };
  });
  return { ...anyOf(...variants), description };
}

function withName(
  { purpose }: Describer,
  body: JSONSchema,
  {
    name,
    aliases,
    style,
    needsName,
  }: { name: string | undefined; aliases: readonly string[]; style: TypeStyle; needsName: boolean },
): JSONSchema {
  const names = name === undefined ? [] : [name, ...(purpose.isDecoded ? [] : aliases)];
  const tag = names.length > 1 ? { enum: names } : anyOf(...names.map((each) => ({ const: each })));
  if (isObject(style) && 'property' in style && body.properties) {
    const { property } = style;
    const { properties, required = [] } = body as { properties: JSONSchema; required?: string[] };
    // A class without a name may still have a field of that key.
    if (name === undefined && property in properties) return body;
    const needed = [...new Set([...(needsName ? [property] : []), ...required])];
    return {
      ...body,
      properties: { [property]: {}, ...properties, ...{ [property]: tag } },
      required: needed.length > 0 ? needed : undefined,
    };
  }
  if (name === undefined) return body;
  let named: JSONSchema;
  if (style === 'wrapperArray') named = positions([tag, body], 2, purpose.isDraft7);
  else if (style === 'wrapperObject') {
    named = anyOf(...names.map((each) => exactly({ [each]: body })));
  } else if ('property' in style) named = exactly({ [style.property]: tag, $value: body });
  else named = exactly({ [style.typeKey]: tag, [style.valueKey]: body });
  return needsName ? named : anyOf(named, body);
}
