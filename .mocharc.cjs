module.exports = {
  // Without arguments, all the files of `test` that end so are run.
  recursive: true,
  extension: ['.test.js'],
  // These need the network, or start other tools. `test:package` and `test:libraries` run them.
  ignore: ['**/node_modules/**', 'test/{package,toolchains,libraries,vscode}/**'],
  require: ['./dist/snapshot.js', './test/support/quiet.js'],
  // This only ends a test that hangs. On a busy machine, a test at full depth can take minutes.
  timeout: 600_000,
  parallel: true,
  jobs: process.getBuiltinModule('os').availableParallelism(),
};
