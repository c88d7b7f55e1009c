module.exports = {
  spec: 'test/**/*.test.js',
  // These need the network, or start other tools. `npm run test:package` runs them.
  ignore: ['test/package/**', 'test/toolchains/**'],
  require: './dist/snapshot.js',
  timeout: 60000,
  parallel: true,
  jobs: process.getBuiltinModule('os').availableParallelism(),
};
