// What the Config tab is compared with: `loadConfig` in Node, on real files.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { JsonexError } from 'jsonex';
import { loadConfig } from 'jsonex/config';
import { folderWith, projectWith } from '../support/index.js';

/** The options that an example's code exports, when Node runs that code. */
export async function optionsIn(code) {
  const file = join(projectWith({ 'options.js': code }), 'options.js');
  return (await import(pathToFileURL(file).href)).options;
}

/** Each value as `db.port = 1 from default.jsonex:2`, and the messages of the errors and warnings. */
export function loadFromDisk(options, layers) {
  const before = process.cwd();
  process.chdir(
    folderWith({
      'config/default.jsonex': layers.default,
      'config/production.jsonex': layers.production,
    }),
  );
  const warnings = [];
  try {
    const onWarning = ({ message }) => warnings.push(message);
    const config = loadConfig({ ...options, env: { source: {} }, onWarning });
    return { values: valuesOf(config, config.toJSON(), []), problems: warnings };
  } catch (error) {
    if (!(error instanceof JsonexError)) throw error;
    return { values: [], problems: [...error.issues.map(({ message }) => message), ...warnings] };
  } finally {
    process.chdir(before);
  }
}

function valuesOf(config, value, path) {
  const entries = Object(value) === value ? Object.entries(value) : [];
  if (entries.length > 0) {
    return entries.flatMap(([key, member]) => valuesOf(config, member, [...path, key]));
  }
  const { origin } = config.explain(path);
  const from = origin.default ? 'class default' : `${origin.file.slice(7)}:${origin.line}`;
  const text = Object(value) === value ? JSON.stringify(value) : value;
  return [`${path.join('.')} = ${text} from ${from}`];
}

/** Reads the tab's printed result back, as the values that `loadFromDisk` gives. */
export function valuesIn(printed) {
  const open = [];
  return printed.split('\n').flatMap((line) => {
    if (/^\s*[\]}]?$/.test(line)) return (open.pop(), []);
    const [, name, text, from] = /^\s*(?:(\w+): )?(.*?)(?: {2}# ([\w .:]+))?$/.exec(line);
    const key = name ?? (open.length > 0 ? open.at(-1).items++ : '');
    if (!from) return (open.push({ key, items: 0 }), []);
    const path = [...open.map((each) => each.key), key].slice(1).join('.');
    const value = text.startsWith('"') ? JSON.parse(text) : text.replace(/^\w+ \{\}$/, '{}');
    return `${path} = ${value} from ${from}`;
  });
}
