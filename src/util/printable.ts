// eslint-disable-next-line no-control-regex -- these are the characters that steer a terminal
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Writes one UTF-16 unit as `\uHHHH`. */
export function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Escapes control characters, so that text from a file is safe to show on a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, unicodeEscape);
}

/** The same for JSON or JSONEX, whose line ends stay. The text still reads as the same values. */
export function printableJson(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** Quotes text for a message, shortened if it is long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
