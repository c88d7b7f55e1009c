// node examples/settings/main.js config set editor.tabSize 4
import { homedir } from 'node:os';
import { join } from 'node:path';
import { defineType, JsonexError, t } from 'jsonex';
import { helpText, loadConfig, saveConfig } from 'jsonex/config';

class Editor {
  command = 'vi';
  tabSize = 2;
}

class Settings {
  theme = 'light';
  autosave = 60_000;
  token = '';
  editor = new Editor();
}
defineType(Settings, {
  fields: {
    theme: { type: t.enum(['light', 'dark']), description: 'The colours' },
    autosave: { type: t.duration, description: 'How often notes are saved, such as 30s' },
    token: { secret: true, description: 'The token for syncing' },
  },
});

function configFolder() {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  if (XDG_CONFIG_HOME) return XDG_CONFIG_HOME;
  return process.platform === 'win32' && APPDATA ? APPDATA : join(homedir(), '.config');
}

const file = join(configFolder(), 'notes', 'settings.jsonex');
const options = {
  files: [{ path: file, optional: true }],
  env: { prefix: 'NOTES_' },
  type: Settings,
  onWarning: ({ message }) => console.error(`warning: ${message}`),
};

const USAGE = `Usage:
  notes config get [key] [flags]  print a setting, or all of them
  notes config set <key> <value>  save a setting in ${file}
  notes --help`;

function get(args) {
  const key = args[0]?.startsWith('-') ? undefined : args.shift();
  const config = loadConfig({ ...options, argv: args });
  // Both of these mask the token.
  console.log(key === undefined ? String(config) : config.explain(key).value);
}

function set(key, text) {
  // The field's type says what the text means.
  const changes = key.split('.').reduceRight((value, name) => ({ [name]: value }), text);
  // A mistyped key is refused, rather than saved with a warning.
  saveConfig({ ...options, option: { errorOnUnknownProperty: true } }, file, changes);
}

const [command, action, ...operands] = process.argv.slice(2);
try {
  if (command === '--help') console.log(`${USAGE}\n\nSettings:\n${helpText(options)}`);
  else if (command === 'config' && action === 'get') get(operands);
  else if (command === 'config' && action === 'set' && operands.length === 2) set(...operands);
  else {
    console.error(USAGE);
    process.exitCode = 2;
  }
} catch (error) {
  if (!(error instanceof JsonexError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
