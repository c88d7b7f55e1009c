// To import `node:util` or `node:os` is to start all that they export, which took a fiftieth of the
// start-up of a process that loads config. Few configs need these two functions.

/** Node's `util.isDeepStrictEqual`. */
export function isDeepStrictEqual(a: unknown, b: unknown): boolean {
  return process.getBuiltinModule('node:util').isDeepStrictEqual(a, b);
}

/** Node's `os.homedir`. */
export function homedir(): string {
  return process.getBuiltinModule('node:os').homedir();
}
