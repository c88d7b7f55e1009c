// Leaves out of the bundle what Chevrotain has for other parsers, and for analysing a grammar. Ours
// has its own scanner and messages, builds no syntax tree, does not recover, and is analysed here.
// The names are those of the exact version in package.json; the build fails if one is gone.
import { readFileSync } from 'node:fs';
import { analyseGrammar } from './analyse-grammar.js';

// For each choice in the grammar, what Chevrotain decides on each token.
const { lookAheadFuncsCache, tokensMap } = await analyseGrammar();
const decisions = [...lookAheadFuncsCache].map(([key, decide]) => {
  const answers = Object.values(tokensMap).map((token) => [
    token.name,
    decide.call({ LA_FAST: () => token }),
  ]);
  return [key, Object.fromEntries(answers.filter(([, answer]) => answer !== false))];
});

const STAND_INS = {
  'cst-dts-gen/lib/src/api.js': 'export const generateCstDts = undefined;',
  'chevrotain/lib/src/scan/lexer_public.js':
    'export const Lexer = { NA: /NOT_APPLICABLE/ }, LexerDefinitionErrorType = {};',
  'chevrotain/lib/src/scan/tokens.js': `let count = 0;
    export const augmentTokenTypes = (types) => types.forEach((type) => (type.tokenTypeIdx ??= ++count)),
      tokenStructuredMatcher = (token, type) => token.tokenTypeIdx === type.tokenTypeIdx, isTokenType = undefined;
    export { tokenStructuredMatcher as tokenStructuredMatcherNoCategories };`,
  'chevrotain/lib/src/parse/errors_public.js':
    'export const defaultParserErrorProvider = {}, defaultGrammarResolverErrorProvider = {}, defaultGrammarValidatorErrorProvider = {};',
  'chevrotain/lib/src/parse/grammar/checks.js':
    'const none = () => []; export { none as validateLookahead, none as validateRuleIsOverridden };',
  'chevrotain/lib/src/parse/grammar/follow.js': 'export const computeAllProdsFollows = () => ({});',
  'chevrotain/lib/src/parse/grammar/gast/gast_resolver_public.js':
    'export const resolveGrammar = () => [], validateGrammar = () => [];',
  'chevrotain/lib/src/parse/grammar/interpreter.js': `export let NextTerminalAfterAtLeastOneSepWalker,
    NextTerminalAfterAtLeastOneWalker, NextTerminalAfterManySepWalker, NextTerminalAfterManyWalker;`,
  'chevrotain/lib/src/parse/grammar/llk_lookahead.js': 'export let LLkLookaheadStrategy;',
  'chevrotain/lib/src/parse/grammar/lookahead.js': `export const PROD_TYPE = {}, getLookaheadPaths = () => [];
    export { getLookaheadPaths as getLookaheadPathsForOptionalProd, getLookaheadPaths as getLookaheadPathsForOr };`,
  'chevrotain/lib/src/parse/parser/traits/gast_recorder.js':
    'export class GastRecorder { initGastRecorder() {} enableRecording() {} topLevelRuleRecord() {} disableRecording() {} }',
  'chevrotain/lib/src/parse/parser/traits/perf_tracer.js':
    'export class PerformanceTracer { initPerformanceTracer() {} TRACE_INIT(_, work) { work(); } }',
  'chevrotain/lib/src/parse/parser/traits/looksahead.js': `import { getKeyForAutomaticLookahead } from '../../grammar/keys.js';
    export class LooksAhead {
      initLooksAhead() { this.lookaheadStrategy = {}; this.lookAheadFuncsCache = new Map(); }
      preComputeLookaheadFunctions() {
        for (const [key, byName] of ${JSON.stringify(decisions)}) {
          const answers = [];
          for (const [name, token] of Object.entries(this.tokensMap)) answers[token.tokenTypeIdx] = byName[name];
          this.lookAheadFuncsCache.set(key, () => answers[this.LA_FAST().tokenTypeIdx]);
        }
      }
      getKeyForAutomaticLookahead(method, occurrence) { return getKeyForAutomaticLookahead(this.currRuleShortName, method, occurrence); }
      getLaFuncFromCache(key) { return this.lookAheadFuncsCache.get(key); } }`,
  'chevrotain/lib/src/parse/parser/traits/context_assist.js':
    'export class ContentAssist { initContentAssist() {} }',
  'chevrotain/lib/src/parse/parser/traits/recoverable.js': `export const IN_RULE_RECOVERY_EXCEPTION = '';
    export class Recoverable { initRecoverable() { this.recoveryEnabled = false; } attemptInRepetitionRecovery() {} }`,
  'chevrotain/lib/src/parse/parser/traits/tree_builder.js': `export class TreeBuilder {
      initTreeBuilder() { this.outputCst = false; }
      cstInvocationStateUpdate() {} cstFinallyStateUpdate() {} cstPostTerminal() {} cstPostNonTerminal() {} }`,
  // Chevrotain gives lodash only lists, plain objects and functions.
  'lodash-es/lodash.js': `
    const list = (all) => Array.isArray(all) ? all : Object.values(all ?? {});
    export const { isArray } = Array, { assign } = Object, values = (all) => [...list(all)],
      has = (all, key) => all != null && Object.hasOwn(all, key), isEmpty = (all) => list(all).length === 0,
      clone = (all) => isArray(all) ? [...all] : all && { ...all },
      forEach = (all, work) => isArray(all) ? all.forEach(work) : Object.keys(all ?? {}).forEach((key) => work(all[key], key)),
      map = (all, work) => list(all).map(work), reduce = (all, work, first) => list(all).reduce(work, first),
      some = (all, test) => list(all).some(test), every = (all, test) => list(all).every(test),
      includes = (all, item) => list(all).includes(item), flatten = (all) => all.flat(), uniq = (all) => [...new Set(all)],
      pickBy = (all, test) => Object.fromEntries(Object.entries(all).filter(([, each]) => test(each))),
      isString = (value) => typeof value === 'string', isObject = (value) => Object(value) === value,
      isRegExp = (value) => value instanceof RegExp, isUndefined = (value) => value === undefined;`,
};

// Chevrotain copies its methods onto the parser one by one, at every start.
const GRAMMAR = readFileSync('src/syntax/grammar.ts', 'utf8');
const UNUSED_METHODS = {
  'traits/recognizer_api.js': (name) =>
    name !== 'getGAstProductions' && !GRAMMAR.includes(`this.${name}(`),
  'traits/recognizer_engine.js': (name) => /Sep|^option|RecogState$/.test(name),
};
const METHOD = /^ {4}(\w+)\(.*\{\n[^]*?^ {4}\}\n/gm;

/** An esbuild plugin that puts the stand-ins in place, and drops the unused methods. */
export const slimChevrotain = {
  name: 'slim-chevrotain',
  setup({ onLoad }) {
    const endsIn = (file) => ({ filter: new RegExp(`${file.replaceAll('/', '.')}$`) });
    for (const [file, contents] of Object.entries(STAND_INS)) {
      onLoad(endsIn(file), () => ({ contents }));
    }
    for (const [file, isUnused] of Object.entries(UNUSED_METHODS)) {
      onLoad(endsIn(file), ({ path }) => ({
        contents: readFileSync(path, 'utf8')
          .replace(METHOD, (method, name) => (isUnused(name) ? '' : method))
          .replace(/^\/\/# sourceMappingURL.*/m, ''),
      }));
    }
  },
};
