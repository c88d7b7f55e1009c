module.exports = {
  spec: 'test/**/*.test.js',
  // These need the network, or start other tools. `test:package` and `test:libraries` run them.
  ignore: ['test/package/**', 'test/toolchains/**', 'test/libraries/**', 'test/vscode/**'],
  require: './dist/snapshot.js',
  timeout: 60000,
  parallel: true,
  jobs: process.getBuiltinModule('os').availableParallelism(),
};
