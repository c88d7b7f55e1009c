// The code that protects data, and the test files that must notice a change to it. The quickest
// and most direct files come first, since a mutant's run ends at the first failure.

/** Each group's source files below `src`, and its test files below `test`. */
export const GROUPS = {
  filters: {
    sources: ['coder/filter/{filter,pattern,scope}', 'coder/option/spec-filters'],
    tests: [
      'coder/{filter-rules,filter,candidates,guards,subsets,rows,fail-closed}',
      'config/secret-names',
    ],
  },
  cursor: {
    sources: ['coder/cursor/*'],
    tests: ['coder/{candidates,each-container,filter-rules,fail-closed,subsets,rows,hiding}'],
  },
  guards: {
    sources: ['coder/decode/instance/admission', 'coder/decode/keep/guarded'],
    tests: ['coder/{guards,guarded-fields,rows}'],
  },
  merging: {
    sources: ['coder/decode/journal', 'coder/merge-rules'],
    tests: ['coder/{merge,rollback,item-keys}'],
  },
  'secret names': {
    sources: ['coder/filter/secret-names'],
    tests: ['config/secret-names', 'config/taint', 'coder/filter-rules'],
  },
  'config secrets': {
    sources: ['config/secrets/*', 'coder/filter/secret-search', 'util/text-search'],
    tests: ['config/{comparing,metadata,taint,secrets,secret-type,env-expansion,values}'],
  },
  limits: { sources: ['errors/limits'], tests: ['limit-errors'] },
  'file writing': { sources: ['files/{write,lock}'], tests: ['cli/file-faults'] },
};
