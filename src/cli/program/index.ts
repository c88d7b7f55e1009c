// The commands that work with a program's types and config. They are imported on demand, so that
// the other commands start without the coder and Luxon.
export { runConfig } from './config.js';
export { runEnv } from './env.js';
export { runSchema } from './schema.js';
export { runTemplate } from './template.js';
