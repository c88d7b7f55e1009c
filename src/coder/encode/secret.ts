import { isObject } from '../../util/plain.js';
import { isSecret, MASKED } from '../../util/secret.js';
import { ANY, type TypeDescriptor } from '../../types/descriptor.js';
import { isSecretType } from '../../types/secret-type.js';
import { NO_CODERS } from '../icoder.js';
import type { Write, WriterCompiler } from './encoding.js';
import type { EncodeFrame } from './frame.js';

/** Writes a Secret, or a bare value where a Secret is declared: as a mask, unless a view shows it. */
export function secretWriter(compiler: WriterCompiler, type: TypeDescriptor): Write {
  const views = [compiler.option.settings.view ?? []].flat();
  const content = (isSecretType(type) && type.args[0]) || ANY;
  const isShown = (frame: EncodeFrame): boolean =>
    frame.cursor.scope.hidesNothing ||
    [...type.showIn, ...showInOfField(frame)].some((view) => views.includes(view));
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
    // A bare value is its frame's own value, and would be taken for a cycle.
    if (isSecret(value)) writer.write(inner, run);
    else writer.writeDefault(inner, run, NO_CODERS);
    node.isSecret = true;
  };
}

// The views of `secret: { showIn }` on the nearest field, which may hold a list of Secrets.
function showInOfField({ field, outer }: EncodeFrame): readonly string[] {
  if (!field) return outer ? showInOfField(outer) : [];
  return isObject(field.spec.secret) ? field.spec.secret.showIn : [];
}
