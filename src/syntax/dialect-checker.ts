import { createIssue, detailsAt, type Issue } from '../errors/issue.js';
import { unicodePattern } from '../util/unicode-pattern.js';
import type { Builder } from './builder.js';
import { isQuote } from './chars.js';
import { Cursor } from './cursor.js';
import { hasLiteral, type DialectRules } from './dialect.js';
import { gapBetween, type Gap } from './gaps.js';
import { readKey } from './key.js';
import type { Scanner } from './scanner.js';

const MOST_ISSUES = 20;
const JSON5_KEY = unicodePattern(
  String.raw`^[\p{L}\p{Nl}$_][\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}\p{Join_Control}$]*$`,
);
// eslint-disable-next-line no-control-regex -- JSON wants these escaped
const SPECIAL_IN_STRING = /\\u\{|\\[^]|[\0-\x1f]/g;

/** Notes the first places where a document goes beyond a dialect. */
export class DialectChecker implements Builder {
  private readonly issues: Issue[] = [];
  private readonly keys: Cursor;
  // For each open bracket, whether the bracket opens a map.
  private readonly levels: boolean[] = [];
  private isFirst = true;
  private end: number;

  constructor(
    private readonly scanner: Scanner,
    private readonly rules: DialectRules,
    private readonly maxIssues = MOST_ISSUES,
  ) {
    this.keys = new Cursor(scanner.source, scanner.settings);
    this.end = Number(scanner.text.startsWith('\ufeff'));
    if (scanner.rootIsMap) this.note('needs { } around the top entries', scanner.offset);
  }

  open(isMap: boolean): void {
    this.entry();
    this.levels.push(isMap);
    this.isFirst = true;
  }

  close(): void {
    const { comma } = this.gap(this.scanner.start);
    if (comma >= 0 && !this.rules.hasLastComma) this.note('has no trailing commas', comma);
    this.levels.pop();
    this.isFirst = false;
    this.end = this.scanner.offset;
  }

  simple(): void {
    this.entry();
    const { text, start, offset, value } = this.scanner;
    if (isQuote(text.charCodeAt(start))) this.string(start, offset);
    else if (typeof value === 'string') {
      this.note('has no bare strings; quote this, or check its spelling', start);
    } else if (!hasLiteral(this.rules, text.slice(start, offset))) {
      this.note('has no number of this form', start);
    }
  }

  /** What was found, once the document has been read. */
  finish(): Issue[] {
    const { comma } = this.gap(this.scanner.text.length);
    if (comma >= 0) this.note('has no comma after a top value', comma);
    if (this.isFirst && !this.rules.mayBeEmpty) this.note('needs a value', 0);
    return this.issues;
  }

  private entry(): void {
    const { scanner, levels, end, isFirst } = this;
    const inMap = levels.at(-1) ?? scanner.rootIsMap;
    const { comma } = this.gap(inMap ? scanner.keyStart : scanner.start);
    if (levels.length > 0 || inMap) {
      if (!isFirst && comma < 0) this.note('needs a comma here', end);
    } else if (!isFirst && !this.rules.isLines) this.note('has one top value', scanner.start);
    else if (comma >= 0) this.note('has no comma after a top value', comma);
    if (inMap) this.key();
    this.isFirst = false;
    this.end = scanner.offset;
  }

  private key(): void {
    const { keys, scanner } = this;
    const { text, keyStart, colonEnd } = scanner;
    keys.offset = keyStart;
    readKey(keys);
    this.end = keys.offset;
    if (isQuote(text.charCodeAt(keyStart))) this.string(keyStart, this.end);
    else if (!this.rules.isJson5 || !JSON5_KEY().test(scanner.key)) {
      this.note('needs quotes around this key', keyStart);
    }
    if (colonEnd <= keyStart) this.note('needs a colon here', this.end);
    this.gap(scanner.start);
  }

  private string(start: number, end: number): void {
    const spelling = this.scanner.text.slice(start, end);
    const { isJson5 } = this.rules;
    if (spelling[0] === '`' || (spelling[0] === "'" && !isJson5)) {
      return this.note('has no strings in these quotes; use "', start);
    }
    for (const { 0: special, index } of spelling.matchAll(SPECIAL_IN_STRING)) {
      if (isJson5 ? special !== '\\u{' : /^\\["\\/bfnrtu]$/.test(special)) continue;
      const what = special[0] === '\\' ? 'has no such escape' : 'needs this character escaped';
      return this.note(what, start + index);
    }
  }

  private gap(to: number): Gap {
    const { rules, end: from } = this;
    const { text } = this.scanner;
    const gap = gapBetween(text, from, to);
    let offset = from;
    for (const { text: comment, end } of [...gap.comments, { text: '', end: to }]) {
      const start = end - comment.length;
      const odd = rules.isJson5 ? -1 : text.slice(offset, start).search(/[^ \t\r\n,:]/);
      if (odd >= 0) this.note('has no such space character', offset + odd);
      if (comment && !rules.hasComments) this.note('has no comments', start);
      else if (comment.startsWith('#')) this.note('has no # comments; use //', start);
      offset = end;
    }
    if (rules.isLines && gap.hasLineEnd && this.levels.length > 0) {
      this.note('needs each record on one line', from);
    }
    return gap;
  }

  private note(what: string, offset: number): void {
    const { issues, rules, scanner } = this;
    if (issues.length === this.maxIssues) return;
    issues.push(createIssue('SYNTAX', `${rules.name} ${what}`, detailsAt(scanner.source, offset)));
  }
}
