/** Whether a value is a text with a placeholder. */
export function hasPlaceholder(value: unknown): value is string {
  return typeof value === 'string' && value.includes('${');
}

/**
 * What the placeholders in the tags of unions stand for. A tag decides how layers merge, but is resolved
 * only after they have, so a load that meets a new one merges again.
 */
export class TagTexts {
  /** The tags that a merge has met, as they are written, and that are yet to be resolved. */
  readonly pending = new Set<string>();
  private readonly texts = new Map<string, string | undefined>();

  /** The text that a tag with placeholders stands for, if that is known. */
  resolved(written: unknown): string | undefined {
    if (!hasPlaceholder(written)) return undefined;
    if (!this.texts.has(written)) this.pending.add(written);
    return this.texts.get(written);
  }

  /** Notes what a tag stands for; undefined if that cannot be known. */
  settle(written: string, text: string | undefined): void {
    this.pending.delete(written);
    this.texts.set(written, text);
  }
}
