export { assertMatchesSnapshot, type SnapshotOptions } from './assert.js';
export { chaiSnapshot } from './chai.js';
export { mochaHooks } from './mocha.js';
