// Looks up the decisions that the build has computed: for each choice in the grammar, the answer for each token.
import decisions from 'build:decisions';
import { getKeyForAutomaticLookahead } from '../../../node_modules/chevrotain/lib/src/parse/grammar/keys.js';

export class LooksAhead {
  initLooksAhead() {
    this.lookaheadStrategy = {};
    this.lookAheadFuncsCache = new Map();
  }

  preComputeLookaheadFunctions() {
    for (const [key, byTokenName] of decisions) {
      const answers = [];
      for (const [name, token] of Object.entries(this.tokensMap)) {
        answers[token.tokenTypeIdx] = byTokenName[name];
      }
      this.lookAheadFuncsCache.set(key, () => answers[this.LA_FAST().tokenTypeIdx]);
    }
  }

  getKeyForAutomaticLookahead(method, occurrence) {
    return getKeyForAutomaticLookahead(this.currRuleShortName, method, occurrence);
  }

  getLaFuncFromCache(key) {
    return this.lookAheadFuncsCache.get(key);
  }
}
