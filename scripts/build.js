import { buildPackage } from './build-package.js';

await buildPackage({ isQuick: process.argv.includes('--quick') });
