/** Mocha's hook that skips property tests, which would make each mutant take many seconds. */
export const mochaHooks = {
  beforeEach() {
    if (/\bcheck\(/.test(this.currentTest.body)) this.skip();
  },
};
