import { expect } from 'chai';
import { JsonexError } from 'jsonex';

/** The items, and the error that ended them, if one did. */
export async function drain(iterable) {
  const items = [];
  try {
    for await (const item of iterable) items.push(item);
    return { items };
  } catch (error) {
    expect(error).to.be.instanceOf(JsonexError);
    return { items, code: error.code, message: error.message };
  }
}

/** A text or bytes in chunks of these sizes, over and over. */
export function* split(whole, sizes) {
  for (let offset = 0, i = 0; offset < whole.length; i++) {
    yield whole.slice(offset, (offset += sizes[i % sizes.length]));
  }
}
