import { Secret } from '../../util/secret.js';
import type { Builtin } from './builtin.js';

/**
 * A Secret has no coder, since its value is read and written by that value's own type. Its name leaves
 * `Secret` free for a user's class.
 */
export const SECRET: Builtin = {
  cls: Secret,
  name: 'jsonex.Secret',
  isValue: true,
  copy: (secret, cls, copyPart) =>
    new (cls as typeof Secret)(copyPart((secret as Secret).reveal())),
};
