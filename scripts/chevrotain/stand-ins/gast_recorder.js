// Records the grammar for analysis, which the build has done.
export class GastRecorder {
  initGastRecorder() {}
  enableRecording() {}
  topLevelRuleRecord() {}
  disableRecording() {}
}
