import { LoadContext } from '../load-context.js';
import { ClassDefaults } from './defaults.js';
import type { LayerKind, MergedValue } from './merged-value.js';
import { Merger } from './merger.js';
import type { TagTexts } from './tag-texts.js';

/** A `LoadContext` for the stages that merge values: it adds the class defaults, and notes what was merged. */
export class MergeContext extends LoadContext {
  readonly defaults: ClassDefaults = new ClassDefaults(this.option, (instance) =>
    this.hooks.kept?.restore(this.option, instance, []),
  );
  /** Every text that has placeholders, even if a later layer has replaced it. */
  readonly templates: MergedValue[] = [];
  /** The values that variables have set, by the variable's name, which a placeholder may use too. */
  readonly setByVariables: [string, MergedValue][] = [];
  /** What earlier passes of the load have found out about the placeholders in tags of unions. */
  tags: TagTexts | undefined = undefined;

  /** A merger for one kind of layer. */
  merger(layer: LayerKind): Merger {
    const templates = this.options.placeholders === false ? undefined : this.templates;
    return new Merger(this.option, this.defaults, this.issues, layer, templates);
  }
}
