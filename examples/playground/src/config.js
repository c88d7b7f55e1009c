// The Config tab: the real `loadConfig`, over layers in memory.
import { loadConfig } from 'jsonex/config';
import { options as readme } from './classes/readme.js';
import readmeCode from './classes/readme.js' with { type: 'text' };
import { options as service } from './classes/service.js';
import serviceCode from './classes/service.js' with { type: 'text' };
import { options as strict } from './classes/strict.js';
import strictCode from './classes/strict.js' with { type: 'text' };
import { setFiles } from './node/fs.js';
import { printConfig } from './print-config.js';

/** The classes by the name that they have in the address. One file gives both what runs and what is shown. */
export const CLASSES = {
  readme: { options: readme, code: readmeCode },
  service: { options: service, code: serviceCode },
  strict: { options: strict, code: strictCode },
};

/** The file of each layer, by the name that its text has in the address. */
export const FILES = { default: 'config/default.jsonex', production: 'config/production.jsonex' };

/** Loads the layers into the class that `state` names, and prints the result. */
export function runConfig(state, onWarning) {
  setFiles({ [FILES.default]: state.default, [FILES.production]: state.production });
  return printConfig(loadConfig({ ...CLASSES[state.class].options, onWarning }));
}
