// Shorter texts turn up inside other text by chance.
const SHORTEST = 4;

/**
 * Finds many texts at once, if they have at least four characters. Each place costs a lookup per
 * length, so the time of a search does not grow with the number of texts.
 */
export class TextSearch {
  private readonly sought: ReadonlySet<string>;
  private readonly lengthsByStart = new Map<string, Set<number>>();

  constructor(texts: readonly string[]) {
    this.sought = new Set(texts.filter((text) => text.length >= SHORTEST));
    for (const text of this.sought) {
      const start = text.slice(0, SHORTEST);
      this.lengthsByStart.set(
        start,
        (this.lengthsByStart.get(start) ?? new Set<number>()).add(text.length),
      );
    }
  }

  /** Every match in a text with its offset, from left to right. Matches may overlap. */
  *matchesIn(text: string): Generator<{ match: string; at: number }> {
    for (let at = 0; at + SHORTEST <= text.length; at++) {
      for (const length of this.lengthsByStart.get(text.slice(at, at + SHORTEST)) ?? []) {
        const match = text.slice(at, at + length);
        if (this.sought.has(match)) yield { match, at };
      }
    }
  }
}
