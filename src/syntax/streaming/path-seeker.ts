import { JsonexError } from '../../errors/error.js';
import { detailsAt, type IssueDetails } from '../../errors/issue.js';
import type { Key } from '../../util/key.js';
import { EarlierOpener, Expecting, type Scanner } from '../scanner.js';
import { Tokens } from '../tokens.js';

// A map or array that is open, with the key or index of its latest entry.
interface Level {
  isMap: boolean;
  key: Key;
  opened: IssueDetails;
}

/**
 * Follows the tokens of a stream, keeping none, to the list or map at a path in each of its top
 * values.
 */
export class PathSeeker {
  private readonly levels: Level[] = [];
  private expecting = Expecting.Entry;
  private rootIsMap = false;
  private isFound = false;
  private hasStarted = false;

  constructor(
    private readonly path: readonly Key[],
    private readonly seeksMap: boolean,
  ) {}

  /** Whether no top value is open. */
  get isBetweenDocuments(): boolean {
    return this.levels.length === 0;
  }

  /** Starts on an object without top braces, and tells whether that object is the one sought. */
  enterRoot(scanner: Scanner): boolean {
    this.rootIsMap = this.hasStarted = true;
    this.levels.push({ isMap: true, key: '', opened: detailsAt(scanner.source, scanner.offset) });
    return this.path.length === 0;
  }

  /** Throws if the input has ended without any value, as an empty response body does. */
  checkStarted(end: IssueDetails): void {
    if (!this.hasStarted) {
      throw new JsonexError('PATH', 'no such value; the input is empty', {
        ...end,
        path: this.path,
      });
    }
  }

  /** Restores the scanning state for the next piece of text. */
  resume(scanner: Scanner): void {
    for (const { isMap } of this.levels.slice(Number(this.rootIsMap))) {
      scanner.openers.push(isMap ? EarlierOpener.Brace : EarlierOpener.Bracket);
    }
    scanner.rootIsMap = this.rootIsMap;
    scanner.inMap = this.levels.at(-1)?.isMap ?? false;
    scanner.expecting = this.expecting;
  }

  /**
   * Takes the scanner's current token, and tells whether it opens the list or map that is sought.
   */
  take(scanner: Scanner): boolean {
    const { levels, path } = this;
    const level = levels.at(-1) as Level;
    const here = (): IssueDetails => ({ ...detailsAt(scanner.source, scanner.start), path });
    this.expecting = scanner.expecting;
    this.hasStarted = true;
    if (scanner.is(Tokens.EntryEnd)) return false;
    if (scanner.is(Tokens.Key)) {
      level.key = scanner.key;
      return false;
    }
    if (scanner.is(Tokens.CloseBrace) || scanner.is(Tokens.CloseBracket)) {
      this.leave();
      return false;
    }
    if (level?.isMap === false) level.key = (level.key as number) + 1;
    const isThere =
      levels.length === path.length &&
      levels.every(({ key }, at) => String(key) === String(path[at]));
    const isList = scanner.is(Tokens.OpenBracket);
    if (isThere && !scanner.is(this.seeksMap ? Tokens.OpenBrace : Tokens.OpenBracket)) {
      throw new JsonexError(
        'TYPE',
        this.seeksMap ? 'expected an object' : 'expected a list of items',
        here(),
      );
    }
    if (isThere && this.isFound) {
      throw new JsonexError('SYNTAX', 'duplicate key; the items of the first were read', here());
    }
    this.isFound ||= isThere;
    if (isList || scanner.is(Tokens.OpenBrace)) {
      levels.push({ isMap: !isList, key: -1, opened: detailsAt(scanner.source, scanner.start) });
    } else if (levels.length === 0) this.failMissing(here());
    return isThere;
  }

  /** Ends the innermost map or array. */
  leave(): void {
    const { opened } = this.levels.pop() as Level;
    this.expecting = Expecting.EntryEnd;
    if (this.levels.length > 0) return;
    if (!this.isFound) this.failMissing(opened);
    this.isFound = false;
  }

  /** Throws if a bracket is open. At the end of the text, this ends the top entries too. */
  checkClosed(isAtEnd: boolean): void {
    if (this.levels.length > Number(this.rootIsMap)) {
      const { isMap, opened } = this.levels.at(-1) as Level;
      failNeverClosed(isMap ? '{}' : '[]', opened);
    }
    if (isAtEnd && this.levels.length > 0) this.leave();
  }

  private failMissing(details: IssueDetails): never {
    throw new JsonexError('PATH', 'no such value', { ...details, path: this.path });
  }
}

/** Throws for a bracket that a stream has left open. */
export function failNeverClosed([opener, closer]: string, opened: IssueDetails): never {
  const reason = `the ${opener} on line ${opened.line} is never closed; add a ${closer}`;
  throw new JsonexError('SYNTAX', reason, opened);
}
