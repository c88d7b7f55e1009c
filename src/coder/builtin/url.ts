import { textCoder } from './text-coder.js';

/** Writes a URL as its text. */
export const urlCoder = textCoder(
  URL,
  'a URL such as https://example.org/',
  (url: URL) => url.href,
  (text, Asked) => (URL.canParse(text) ? new Asked(text) : undefined),
);

/** Writes URLSearchParams as a query string. */
export const searchParamsCoder = textCoder(
  URLSearchParams,
  'a query string',
  (params: URLSearchParams) => params.toString(),
  (text, Asked) => new Asked(text),
);
