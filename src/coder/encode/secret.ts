import { isObject, isPlainObject } from '../../util/plain.js';
import { isSecret, MASKED } from '../../util/secret.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { classOf } from '../../types/lineage.js';
import { heldValues, peek } from '../../types/members.js';
import { partsOf } from '../../types/parts.js';
import { isSecretType } from '../../types/secret-type.js';
import type { FieldSpec } from '../../types/spec.js';
import { NO_CODERS } from '../option/icoder.js';
import type { Write, WriterCompiler } from './encoding.js';
import type { EncodeFrame } from './frame.js';

/** Writes a Secret, or a bare value where a Secret is declared: as a mask, unless a view shows it. */
export function secretWriter(compiler: WriterCompiler, type: TypeDescriptor): Write {
  const views = [compiler.option.settings.view ?? []].flat();
  const content = (isSecretType(type) && type.args[0]) || ANY;
  const isShown = (frame: EncodeFrame): boolean =>
    frame.cursor.scope.hidesNothing ||
    (views.length > 0 &&
      [...type.showIn, ...showInOfField(frame), ...showInOfOwners(frame)].some((view) =>
        views.includes(view),
      ));
  return (frame, run) => {
    const { value } = frame;
    const node = frame.hold();
    if (!isShown(frame)) return void (node.value = MASKED);
    const inner = frame.standIn(
      node,
      isSecret(value) ? value.reveal() : value,
      content.resolved,
      frame.cursorForCopy(),
    );
    inner.isInline = true;
    const writer = compiler.writerOf(content);
    // A bare value is also the value of the outer frame, so `write` would take it for a cycle.
    if (isSecret(value)) writer.write(inner, run);
    else writer.writeDefault(inner, run, NO_CODERS);
    node.isSecret = true;
  };
}

function showInOfSpec({ secret }: FieldSpec): readonly string[] {
  return isObject(secret) ? secret.showIn : [];
}

// The views of `secret: { showIn }` on the nearest field, which may hold a list of Secrets.
function showInOfField({ field, outer }: EncodeFrame): readonly string[] {
  if (!field) return outer ? showInOfField(outer) : [];
  return showInOfSpec(field.spec);
}

// The views for a Secret that has no field, as in a row or in the result of a `toJSON`. The same
// Secret is sought in the fields of the objects above. Otherwise `showIn: ['db']` would be lost,
// and a mask would be stored in the database.
function showInOfOwners(frame: EncodeFrame): string[] {
  if (frame.field) return [];
  const { value: secret, cursor } = frame;
  const { registry } = cursor.option;
  const views: string[] = [];
  for (let owner = frame.outer; owner; owner = owner.outer) {
    const { value, type } = owner;
    if (!isObject(value)) continue;
    const classOfRow = isPlainObject(value) ? type.class : undefined;
    const { layout } = registry.codingOf(classOfRow ?? classOf(value));
    for (const { property, spec, declared } of layout.described.values()) {
      const showIn = [...showInOfSpec(spec), ...partsOf(declared).flatMap((part) => part.showIn)];
      const held = showIn.length > 0 ? peek(value, property) : undefined;
      const holdsSecret = held === secret || (isObject(held) && heldValues(held).includes(secret));
      if (holdsSecret) views.push(...showIn);
    }
  }
  return views;
}
