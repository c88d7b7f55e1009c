import type { AsyncConfigOptions } from '../../config/options.js';
import type { ProgramFlags } from '../config-flags.js';
import { importOptions, importType } from './exports.js';

/** The program's options, with the other flags laid over them. */
export async function programOptions({
  options,
  type,
  envPrefix,
  allowUnset,
}: ProgramFlags & { allowUnset?: true }): Promise<AsyncConfigOptions> {
  const own = options === undefined ? {} : await importOptions(options);
  return {
    ...own,
    ...(type !== undefined && { type: undefined, schema: undefined, ...(await importType(type)) }),
    env: { ...own.env, prefix: envPrefix ?? own.env?.prefix },
    // `process.argv` holds the arguments of this command, not those of the user's program.
    // With an empty list, a flag could still give a required value.
    argv: own.argv === true ? (allowUnset ?? false) && [] : own.argv,
  };
}
