// Runs a program in the process of the tests, which is many times faster than starting Node.
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';

let runs = 0;

/**
 * Runs an ES module as Node would with these arguments, and gives its status and output. The modules that it
 * imports are loaded only once, so it must leave them no state. It has no input, and the environment of the tests.
 */
export async function runInProcess(file, args, cwd) {
  const { stdout, stderr, argv } = process;
  const [home, { log }] = [process.cwd(), console];
  const written = { stdout: [], stderr: [] };
  const restorers = Object.entries({ stdout, stderr }).map(([name, stream]) => {
    const { write, isTTY } = stream;
    const listeners = stream.listeners('error');
    Object.assign(stream, {
      isTTY: false,
      write: (chunk) => written[name].push(Buffer.from(chunk)),
    });
    return () => {
      Object.assign(stream, { write, isTTY });
      for (const each of stream.listeners('error')) {
        if (!listeners.includes(each)) stream.off('error', each);
      }
    };
  });
  console.log = (...values) => stdout.write(`${format(...values)}\n`);
  process.argv = [process.execPath, file, ...args];
  process.chdir(cwd);
  try {
    await import(`${pathToFileURL(file)}?run=${++runs}`);
    const textOf = (name) => Buffer.concat(written[name]).toString();
    return { status: process.exitCode ?? 0, stdout: textOf('stdout'), stderr: textOf('stderr') };
  } finally {
    for (const restore of restorers) restore();
    Object.assign(process, { argv, exitCode: undefined });
    console.log = log;
    process.chdir(home);
  }
}
