import { percentDecoded } from '../../util/key.js';
import { MASKED } from '../filter/filter.js';
import type { EncodeContext } from '../option/icoder.js';
import { textCoder } from './text-coder.js';

// Applies the filters to each parameter of a query string, and keeps the rest of the text
// unchanged.
function filterQuery(query: string, context: EncodeContext): string {
  const parameters = query.split('&').flatMap((parameter) => {
    const [, name, written] = /^([^=]*)=(.*)$/s.exec(parameter) ?? [];
    if (name === undefined) return parameter;
    const [key, value] = [name, written].map((part) => percentDecoded(part.replaceAll('+', ' ')));
    // Forms nest their fields, as in `user[password]`.
    const paths = [[key], key.split(/[[\]]+/).filter(Boolean), ['searchParams', key]];
    const filtered = paths.reduce<string | undefined>(
      (text, keys) => (text === value ? context.filterPart(keys, text) : text),
      value,
    );
    return filtered === undefined
      ? []
      : `${name}=${filtered === value ? written : escape(filtered)}`;
  });
  return parameters.join('&');
}

const URL_PARTS = /^(?:([^/?#]*\/\/)([^/?#:]*)(?::([^/?#]*))?@)?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;

/**
 * Applies the filters to the `username`, `password` and parameters of a URL, which may be relative.
 */
export function filterUrl(url: string, context: EncodeContext): string {
  const [, scheme = '', username, password, rest, query, fragment] = URL_PARTS.exec(url) as (
    string | undefined
  )[];
  const part = (name: string, written = ''): string => {
    const filtered = written && (context.filterPart([name], written) ?? '');
    return filtered === written ? written : escape(filtered);
  };
  const user = [part('username', username), part('password', password)].join(':').replace(/:$/, '');
  const tail = (mark: string, text: string | undefined): string => {
    const filtered = text && filterQuery(text, context);
    return filtered || text === '' ? mark + filtered : '';
  };
  return scheme + (user && `${user}@`) + rest + tail('?', query) + tail('#', fragment);
}

function escape(text: string): string {
  return text === MASKED ? text : new URLSearchParams({ '': text }).toString().slice(1);
}

/** Writes a URL as its text. */
export const urlCoder = textCoder(
  URL,
  'a URL such as https://example.org/',
  (url: URL, context) => filterUrl(url.href, context),
  (text, Asked) => {
    // Once it is optimised, URL.canParse refuses a host such as münchen.de on Node 20 and 22.
    try {
      return new Asked(text);
    } catch {
      return undefined;
    }
  },
);

/** Writes URLSearchParams as a query string. */
export const searchParamsCoder = textCoder(
  URLSearchParams,
  'a query string',
  (params: URLSearchParams, context) => filterQuery(params.toString(), context),
  (text, Asked) => new Asked(text),
);
