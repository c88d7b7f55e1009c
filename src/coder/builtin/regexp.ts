import { textCoder } from './text-coder.js';

/**
 * Writes a RegExp as `/source/flags`. Text that does not start with a slash is the source alone.
 */
export const regExpCoder = textCoder(
  RegExp,
  'a regular expression such as /^a+$/i',
  (pattern: RegExp) => String(pattern),
  (text, Asked) => {
    const last = text.startsWith('/') ? text.lastIndexOf('/') : 0;
    try {
      return last > 0 ? new Asked(text.slice(1, last), text.slice(last + 1)) : new Asked(text);
    } catch {
      return undefined;
    }
  },
);
