import { parseTree } from '../syntax/parse.js';
import { JsonexError } from '../errors/error.js';
import type { TDNode } from '../tree/node.js';

/** The value that an argument of `set` stands for, and what the user should know about that. */
export interface SetArgument {
  value: TDNode | string;
  warning?: string;
}

/**
 * Reads the value argument of `set`. The shell has taken its quotes, so anything but a literal, a
 * quoted string or something in brackets is a string, commas and `#` included. Where the value
 * replaces a string, it also stays a string if parsing would lose some of its text.
 */
export function readSetArgument(text: string, replacesString: boolean): SetArgument {
  if (!/^[[{"'`]|^[\w.+-]+$/.test(text)) return { value: text };
  let value: TDNode;
  try {
    value = parseTree(text, { file: '<value>', duplicateKeys: 'error' });
  } catch (error) {
    if (!replacesString || !(error instanceof JsonexError) || error.code !== 'SYNTAX') throw error;
    return {
      value: text,
      warning:
        'the value is no valid JSONEX, so it is set as a string; --string says that this is meant',
    };
  }
  if (!replacesString) return { value };

  const isNumber = typeof value.value === 'number' || typeof value.value === 'bigint';
  const losesText = value.end < text.trimEnd().length || (isNumber && String(value.value) !== text);
  if (losesText) return { value: text };
  if (typeof value.value === 'string') return { value };
  const kinds = { map: 'an object', array: 'a list', simple: isNumber ? 'a number' : text };
  return {
    value,
    warning: `this was a string, and is now ${kinds[value.type]}; to keep a string, add --string`,
  };
}
