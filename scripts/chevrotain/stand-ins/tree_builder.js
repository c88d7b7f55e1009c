// The parser builds no concrete syntax tree.
export class TreeBuilder {
  initTreeBuilder() {
    this.outputCst = false;
  }
  cstInvocationStateUpdate() {}
  cstFinallyStateUpdate() {}
  cstPostTerminal() {}
  cstPostNonTerminal() {}
}
