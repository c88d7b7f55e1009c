module.exports = {
  // Without arguments, all the files of `test` that end so are run.
  recursive: true,
  extension: ['.test.js'],
  // These need the network, or start other tools. `test:package` and `test:libraries` run them.
  ignore: ['**/node_modules/**', 'test/{package,toolchains,libraries,vscode}/**'],
  require: ['./dist/snapshot.js', './test/support/quiet.js'],
  timeout: 60000,
  parallel: true,
  jobs: process.getBuiltinModule('os').availableParallelism(),
};
