import { Char } from '../../syntax/chars.js';

/** The keys that the coder gives a meaning. */
const META_KEYS = ['$ref', '$id', '$type', '$value', '$delete', '$replace', '$append'] as const;

/** One of the keys that the coder gives a meaning. */
export type MetaKey = (typeof META_KEYS)[number];

const LOOKS_META = new RegExp(`^\\$+(?:${META_KEYS.map((key) => key.slice(1)).join('|')})$`);

function looksMeta(key: string): boolean {
  return key.length > 2 && key.charCodeAt(0) === Char.Dollar && LOOKS_META.test(key);
}

/** Whether a written key is one that the coder gives a meaning. */
export function isMetaKey(key: string): key is MetaKey {
  return looksMeta(key) && key.charCodeAt(1) !== Char.Dollar;
}

/** A data key as it is written: with one more `$` if it looks like a meta key. */
export function escapeKey(key: string): string {
  return looksMeta(key) ? `$${key}` : key;
}

/** A written key as data. */
export function unescapeKey(key: string): string {
  return looksMeta(key) && key.charCodeAt(1) === Char.Dollar ? key.slice(1) : key;
}

/** The advice for a `$` key that belongs to another format. */
export const AS_DATA = '; if it is data, declare its place as t.json, or set metaKeys: false';
