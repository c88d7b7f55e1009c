// Builds the instrumented source in Stryker's sandbox, which gets no node_modules before its build.
// run.js starts this file where it stands, so that the project's packages are found.
import { symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildPackage } from '../../scripts/build-package.js';

const packages = fileURLToPath(new URL('../../node_modules', import.meta.url));
symlinkSync(packages, 'node_modules', 'junction');
await buildPackage({ isQuick: true });
