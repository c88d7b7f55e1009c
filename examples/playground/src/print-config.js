// Prints a config with the origin of each value. Keys and values come only from `toJSON` and
// `explain`, which mask secrets. The unmasked `config.value` gives only the names of classes.
const MASKED = '[Masked]';

function printValue(value) {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'string' && value !== MASKED ? JSON.stringify(value) : String(value);
}

const printOrigin = ({ file, line }) =>
  file ? `${file.replace(/.*\//, '')}:${line}` : 'class default';

function linesOf(config, path, shown, real, label = '') {
  const leaf = (print) => {
    const { value, origin } = config.explain(path);
    return [`${label}${print(value)}  # ${printOrigin(origin)}`];
  };
  if (shown === null || typeof shown !== 'object') return leaf(printValue);
  const isList = Array.isArray(shown);
  const [open, close] = isList ? '[]' : [`${real.constructor.name} {`, '}'];
  const members = Object.entries(shown).flatMap(([key, member]) =>
    isList
      ? linesOf(config, [...path, Number(key)], member, real[key])
      : linesOf(config, [...path, key], member, real[key], `${key}: `),
  );
  if (members.length === 0) return leaf(() => open + close);
  return [label + open, ...members.map((line) => `  ${line}`), close];
}

/** The config as text, with a line such as `port: 5432  # default.jsonex:3` for each value. */
export function printConfig(config) {
  return linesOf(config, [], config.toJSON(), config.value).join('\n');
}
