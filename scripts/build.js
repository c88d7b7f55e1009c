// The variable is set here, since each system's shell sets a variable in its own way.
if (process.argv.includes('--unmodified-chevrotain')) process.env.CHEVROTAIN = 'unmodified';
const { buildPackage } = await import('./build-package.js');

await buildPackage({ isQuick: process.argv.includes('--quick') });
