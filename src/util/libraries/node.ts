/**
 * Whether a class is one of Node's timers, sockets, servers and workers. Beside `ref` and `unref`, a
 * timer has `hasRef`, and the others emit events. Their constructors join the event loop, and an
 * `Immediate` without a callback ends the process.
 */
export function isEventLoopHandle({ prototype }: { prototype: unknown }): boolean {
  const has = (name: string): boolean => name in (prototype as object);
  return has('ref') && has('unref') && ['hasRef', 'addListener', 'addEventListener'].some(has);
}
