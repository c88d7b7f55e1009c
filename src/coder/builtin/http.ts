import type { TDNode } from '../../tree/node.js';
import { gatherEntries, isObject, type PlainObject } from '../../util/plain.js';
import { quoted } from '../../util/printable.js';
import type { Class } from '../../types/lineage.js';
import { filterWhere, MASKED, type Filter, type MaskStrategy } from '../filter/filter.js';
import { stepFor } from '../filter/pattern.js';
import { hasSecretName } from '../filter/secret-names.js';
import type { EncodeContext, ICoder } from '../option/icoder.js';
import { builtinValue, ownTagOf, type Builtin } from './builtin.js';
import { filterUrl } from './url.js';

// HTTP requests and responses are written as the few fields that a log needs. Their classes are
// recognised by shape, because other libraries have their own, and reading the global classes would
// load all of `fetch`.

type Entries = Iterable<readonly [string, unknown]>;
type Summary = (value: never, context: EncodeContext) => object;

const CREDENTIALS = /^(authorization|proxy-authorization|cookie|set-cookie)$/i;
const HOLDS_URL = /^(referer|location|content-location|:path)$/;

// As in config, a boolean is no secret: see `access-control-allow-credentials`.
const unlessSwitch: MaskStrategy = (text) => (text === 'true' || text === 'false' ? text : MASKED);

// Masks headers and the parameters of URLs, at whatever depth they stand in the summary.
function credentialMask(isSecret: (name: string) => boolean): Filter {
  const filter = filterWhere('mask', () => false, { isFallback: true, strategy: unlessSwitch });
  filter.paths.push(stepFor(() => true, '**', stepFor(isSecret)));
  return filter;
}

const isCredential = (name: string): boolean => CREDENTIALS.test(name);
const isSecretName = (name: string): boolean => isCredential(name) || hasSecretName(name);

function showHeaders(headers: object | undefined, context: EncodeContext): PlainObject {
  const entries =
    headers && Symbol.iterator in headers ? (headers as Entries) : Object.entries(headers ?? {});
  return gatherEntries(entries, (value, name) =>
    typeof value === 'string' && HOLDS_URL.test(name) ? filterUrl(value, context) : value,
  );
}

function showForm(form: Entries): PlainObject {
  return gatherEntries(form, (value) => {
    const { name, type, size } = value as File;
    return isObject(value) ? { name, type, size } : value;
  });
}

interface Message {
  method?: string | null;
  url?: string;
  /** Express shortens `url` as it routes. */
  originalUrl?: string;
  host?: string;
  path?: string;
  status?: unknown;
  statusCode?: number | null;
  headers?: object;
  getHeaders?(): object;
}

function showMessage(message: Message, context: EncodeContext): object {
  const { method, status, statusCode } = message;
  const isOutgoing = typeof message.getHeaders === 'function';
  const url = isOutgoing ? message.path : (message.originalUrl ?? message.url);
  return {
    method: method ?? undefined,
    host: isOutgoing ? message.host : undefined,
    url: url ? filterUrl(url, context) : undefined,
    status: typeof status === 'number' ? status : (statusCode ?? undefined),
    headers: showHeaders(isOutgoing ? message.getHeaders?.() : message.headers, context),
  };
}

function summarized(cls: Class, summarize: Summary, decode: ICoder['decode']): ICoder {
  return {
    getType: () => cls,
    encode: (value, context, target) =>
      context.encodeDefault(summarize(value as never, context), target),
    decode,
  };
}

function fill(Asked: unknown, entries: Entries): object {
  const filled = new (Asked as typeof Headers)();
  for (const [name, value] of entries) filled.append(name, value as string);
  return filled;
}

function isAccepted(Asked: unknown, entry: readonly [string, unknown]): boolean {
  try {
    return Boolean(fill(Asked, [entry]));
  } catch {
    return false;
  }
}

function entriesBuiltin(cls: Class, name: string, summarize: Summary): Builtin {
  const coder = summarized(cls, summarize, (node, Asked, context) => {
    const values = (child: TDNode): readonly TDNode[] =>
      child.type === 'array' ? child.children : [child];
    const entries = node.children.flatMap((child) =>
      values(child).map(({ text }) => [String(child.key), text] as const),
    );
    const isText = node.type === 'map' && entries.every(([, text]) => text !== undefined);
    if (!isText) return context.fail(`an object of texts for ${name}`);
    // The platform's own error quotes the value, which may be a token.
    const refused = entries.find((entry) => !isAccepted(Asked, entry))?.[0];
    if (refused === undefined) return fill(Asked, entries);
    const hint = isAccepted(Asked, [refused, ''])
      ? `the value of ${quoted(refused)} has a line break, or another character that a header cannot hold`
      : 'a key is not a valid header name';
    return context.fail(name, hint);
  });
  return builtinValue(coder, name, {
    // A form's fields are data, which only the program's own filters hide.
    masks: credentialMask(name === 'FormData' ? isCredential : isSecretName),
    mayHoldCredentials: () => true,
    copy: (value, Asked) => fill(Asked, value as Entries),
  });
}

/** The built-in description of an HTTP class, or undefined for any other class. */
export function httpBuiltin(cls: Class): Builtin | undefined {
  const prototype = cls.prototype as object;
  const tag = ownTagOf(cls);
  if (tag === 'Headers' && 'append' in prototype) return entriesBuiltin(cls, tag, showHeaders);
  if (tag === 'FormData' && Symbol.iterator in prototype) return entriesBuiltin(cls, tag, showForm);
  const isOfFetch = (tag === 'Request' || tag === 'Response') && 'headers' in prototype;
  const isOfNode =
    ['_addHeaderLines', '_storeHeader'].some((method) => Object.hasOwn(prototype, method)) ||
    (/^Http2Server(Request|Response)$/.test(cls.name) && 'stream' in prototype);
  if (!isOfFetch && !isOfNode) return undefined;
  const coder = summarized(cls, showMessage, (_, __, context) =>
    context.fail(`a ${cls.name}`, 'it is written only as a summary, and cannot be read back'),
  );
  return builtinValue(coder, cls.name, {
    masks: credentialMask(isSecretName),
    mayHoldCredentials: () => true,
    isForLogs: true,
    copy: (value) => value,
  });
}
