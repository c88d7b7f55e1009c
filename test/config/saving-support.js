import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadConfig, saveConfig } from 'jsonex/config';
import { failure, folderWith } from '../support/index.js';
import { local } from './support.js';

/** A config whose layers are base, the file that is saved to, and top. */
export function setUp(
  text,
  { base = '', top = '', name = 'user.jsonex', variables = {}, ...more } = {},
) {
  const folder = folderWith({ base, top, ...(text === undefined ? {} : { [name]: text }) });
  const file = join(folder, name);
  const warnings = [];
  const options = {
    files: [join(folder, 'base'), { path: file, optional: true }, join(folder, 'top')],
    env: { prefix: 'APP_', source: variables },
    onWarning: ({ message }) => warnings.push(local(message)),
    ...more,
  };
  const read = () => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);
  const save = (changes) => {
    const { value } = saveConfig(options, file, changes);
    expect(value).to.eql(loadConfig({ ...options, onWarning() {} }).value);
    return read();
  };
  return {
    ...{ folder, file, options, warnings, read, save },
    load: () => loadConfig(options),
    // Sends the whole config back, as a settings form does.
    submit(edit) {
      const form = JSON.parse(JSON.stringify(loadConfig(options)));
      edit(form);
      return save(form);
    },
    refuses(changes, code, message) {
      const before = read();
      const error = failure(() => saveConfig(options, file, changes), code, message);
      expect(read()).to.equal(before);
      return error;
    },
  };
}
