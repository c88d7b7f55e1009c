// Leaves out of the bundle what Chevrotain has for other parsers. Ours has its own scanner and
// messages, builds no syntax tree, does not recover, and is validated by scripts/grammar.js.
// The names are those of the exact version in package.json; the build fails if one is gone.

const STAND_INS = {
  'cst-dts-gen/lib/src/api.js': 'export const generateCstDts = undefined;',
  'chevrotain/lib/src/scan/lexer_public.js':
    'export const Lexer = { NA: /NOT_APPLICABLE/ }, LexerDefinitionErrorType = {};',
  'chevrotain/lib/src/parse/errors_public.js':
    'export const defaultParserErrorProvider = {}, defaultGrammarResolverErrorProvider = {}, defaultGrammarValidatorErrorProvider = {};',
  'chevrotain/lib/src/parse/grammar/checks.js': `const none = () => [];
    export { none as validateGrammar, none as validateLookahead, none as validateRuleIsOverridden,
      none as validateAmbiguousAlternationAlternatives, none as validateEmptyOrAlternative,
      none as validateNoLeftRecursion, none as validateSomeNonEmptyLookaheadPath };`,
  'chevrotain/lib/src/parse/grammar/follow.js': 'export const computeAllProdsFollows = () => ({});',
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
      keys = (all) => Object.keys(all ?? {}), has = (all, key) => all != null && Object.hasOwn(all, key),
      clone = (all) => isArray(all) ? [...all] : all && { ...all }, isEmpty = (all) => list(all).length === 0,
      forEach = (all, work) => isArray(all) ? all.forEach(work) : keys(all).forEach((key) => work(all[key], key)),
      map = (all, work) => list(all).map(work), flatMap = (all, work) => list(all).flatMap(work),
      filter = (all, test) => list(all).filter(test), reject = (all, test) => filter(all, (each) => !test(each)),
      some = (all, test) => list(all).some(test), every = (all, test) => list(all).every(test),
      reduce = (all, work, first) => list(all).reduce(work, first), includes = (all, item) => list(all).includes(item),
      flatten = (all) => all.flat(), compact = (all) => all.filter(Boolean), uniq = (all) => [...new Set(all)],
      difference = (all, others) => reject(all, (each) => others.includes(each)),
      first = (all) => all[0], last = (all) => all.at(-1), drop = (all, count = 1) => all.slice(count),
      dropRight = (all) => all.slice(0, -1), defaults = (own, usual) => ({ ...usual, ...own }),
      pickBy = (all, test) => Object.fromEntries(Object.entries(all).filter(([, each]) => test(each))),
      isFunction = (value) => typeof value === 'function', isString = (value) => typeof value === 'string',
      isObject = (value) => Object(value) === value, isRegExp = (value) => value instanceof RegExp,
      isUndefined = (value) => value === undefined;`,
};

/** An esbuild plugin that puts the stand-ins in place. */
export const slimChevrotain = {
  name: 'slim-chevrotain',
  setup({ onLoad }) {
    for (const [file, contents] of Object.entries(STAND_INS)) {
      onLoad({ filter: new RegExp(`${file.replaceAll('/', '.')}$`) }, () => ({ contents }));
    }
  },
};
