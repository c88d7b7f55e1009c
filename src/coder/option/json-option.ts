import { PARSE_RULES, type ParseOptions } from '../../syntax/parse-options.js';
import { WRITE_RULES, type QuoteChar, type WriteOptions } from '../../syntax/write-options.js';
import { checkSettings } from '../../errors/setting-rules.js';

/** The parse and write options that a coder uses. */
export type JsonSettings = ParseOptions & WriteOptions;

/** What each of them accepts. */
export const JSON_RULES = { ...PARSE_RULES, ...WRITE_RULES };

/** Checks parse and write options, and returns a copy. */
export function checkJsonSettings(settings: JsonSettings): JsonSettings {
  return checkSettings(settings, JSON_RULES, 'json option');
}

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type -- every option is an optional property */
export interface JsonOption extends JsonSettings {}

/** Parse and write options, as properties and with setters that chain. */
export class JsonOption {
  /** Changes any parse or write options. */
  set(settings: JsonSettings): this {
    checkJsonSettings(settings);
    return Object.assign(this, settings);
  }

  /** Sets `indentFactor`. */
  setIndentFactor(indentFactor: number): this {
    return this.set({ indentFactor });
  }

  /** Sets `quoteChar`. */
  setQuoteChar(quoteChar: QuoteChar): this {
    return this.set({ quoteChar });
  }

  /** Sets `alwaysQuoteName`. */
  setAlwaysQuoteName(alwaysQuoteName: boolean): this {
    return this.set({ alwaysQuoteName });
  }

  /** Sets `trailingComma`. */
  setTrailingComma(trailingComma: boolean): this {
    return this.set({ trailingComma });
  }

  /** Sets `omitRootBrackets`. */
  setOmitRootBrackets(omitRootBrackets: boolean): this {
    return this.set({ omitRootBrackets });
  }
}
