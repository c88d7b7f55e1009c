// Builds the instrumented source in Stryker's sandbox, which gets no node_modules before its build.
import { symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildPackage } from '../../scripts/build-package.js';

symlinkSync(resolve('../../node_modules'), 'node_modules', 'junction');
await buildPackage({ isQuick: true });
