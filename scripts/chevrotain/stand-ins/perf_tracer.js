// Times the steps of the analysis.
export class PerformanceTracer {
  initPerformanceTracer() {}
  TRACE_INIT(_name, step) {
    step();
  }
}
