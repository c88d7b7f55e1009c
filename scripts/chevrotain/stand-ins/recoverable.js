// The parser stops at the first error.
export const IN_RULE_RECOVERY_EXCEPTION = '';

export class Recoverable {
  initRecoverable() {
    this.recoveryEnabled = false;
  }
  attemptInRepetitionRecovery() {}
}
