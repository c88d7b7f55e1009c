import { domainToASCII } from 'node:url';
import { fullFormats } from 'ajv-formats/dist/formats.js';

const NON_ASCII = /[^\p{ASCII}]/gu;

// Ajv leaves these formats to a plug-in. Each is its ASCII twin with more letters.
const INTERNATIONAL = new Map<string, (text: string) => boolean>([
  ['iri', (text) => hasFormat('uri', text.replace(NON_ASCII, '%41'))],
  ['iri-reference', (text) => hasFormat('uri-reference', text.replace(NON_ASCII, '%41'))],
  ['idn-email', (text) => hasFormat('email', text.replace(NON_ASCII, 'a'))],
  [
    'idn-hostname',
    (text) =>
      hasFormat('hostname', text.replace(NON_ASCII, 'a')) &&
      hasFormat('hostname', domainToASCII(text)),
  ],
]);

/** Whether a value has a format, as Ajv sees it. An unknown format takes any value. */
export function hasFormat(name: string, value: unknown): boolean {
  const international = INTERNATIONAL.get(name);
  if (international) return typeof value !== 'string' || international(value);
  // Ajv has deprecated `url`, which refuses localhost and can take exponential time.
  if (name === 'url' || !Object.hasOwn(fullFormats, name)) return true;
  const format = fullFormats[name as keyof typeof fullFormats];
  const { type = 'string', validate = format } = format as { type?: string; validate?: unknown };
  if (typeof value !== type || validate === true) return true;
  return validate instanceof RegExp
    ? validate.test(value as string)
    : (validate as (value: unknown) => boolean)(value);
}
