// Runs a program in the process of the tests, which is many times faster than starting Node.
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';

let runs = 0;
// All runs share this object, since the command keeps the `write` function that it finds in its first run.
const written = {};

function setVariables(variables) {
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
}

/**
 * Runs an ES module as Node would with these arguments, and gives its status and output. The modules that it
 * imports are loaded only once, so it must leave them no state. It has no input, and the environment of the tests
 * with the changes in `env`.
 */
export async function runInProcess(file, args, cwd, env = {}) {
  const { stdout, stderr, argv } = process;
  const [home, { log }] = [process.cwd(), console];
  const oldEnv = Object.fromEntries(Object.keys(env).map((name) => [name, process.env[name]]));
  const restorers = Object.entries({ stdout, stderr }).map(([name, stream]) => {
    const { write, isTTY } = stream;
    const listeners = stream.listeners('error');
    written[name] = [];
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
  setVariables(env);
  try {
    await import(`${pathToFileURL(file)}?run=${++runs}`);
    const textOf = (name) => Buffer.concat(written[name]).toString();
    return { status: process.exitCode ?? 0, stdout: textOf('stdout'), stderr: textOf('stderr') };
  } finally {
    for (const restore of restorers) restore();
    Object.assign(process, { argv, exitCode: undefined });
    console.log = log;
    process.chdir(home);
    setVariables(oldEnv);
  }
}
