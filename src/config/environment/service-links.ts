import type { VariableReader } from './variable.js';

// For a service named app, Kubernetes gives every pod APP_PORT=tcp://10.0.0.1:80, APP_SERVICE_HOST,
// APP_PORT_80_TCP and more, whatever those names mean to the program.

const ADDRESS = /^(?:tcp|udp|sctp):\/\/(?:[\d.]+|\[[\da-f:]+\]):\d+$/;
const IP = /^(?:\d+(?:\.\d+){3}|[\da-f]*:[\da-f:]+)$/;

/** Whether a variable holds the address of a service link. */
export function isLinkAddress(name: string, text: string): boolean {
  return /(?:^|_)PORT$/.test(name) && ADDRESS.test(text);
}

/**
 * Whether a variable belongs to a service link. A variable that names a known key counts only if
 * the link's other variables are set too.
 */
export function isServiceLink(variables: VariableReader, name: string, isKnown: boolean): boolean {
  const textOf = (each: string): string => variables.rawText(each) ?? '';
  if (
    isLinkAddress(name, textOf(name)) ||
    /(?:^|_)PORT_\d+_(?:TCP|UDP|SCTP)(?:_(?:PROTO|PORT|ADDR))?$/.test(name)
  ) {
    return true;
  }
  const service = /^(.*)SERVICE_(?:HOST|PORT(?:_\w+)?)$/.exec(name)?.[1];
  if (service === undefined) return false;
  return (
    ADDRESS.test(textOf(`${service}PORT`)) ||
    (!isKnown && IP.test(textOf(`${service}SERVICE_HOST`)))
  );
}
