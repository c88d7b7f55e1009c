// The code that protects data or can silently change a value, and the test files that must notice a change to it.
import { readdirSync } from 'node:fs';
import { braceExpand, minimatch } from 'minimatch';

/**
 * Each group's source files below `src`, and its test files below `test`. A group may also say:
 * - `hasNoCache`: its code keeps nothing from test to test, so only the tests that reach a mutant are run.
 * - `skipped`: the titles of tests that cost too much.
 * - `testsAccessLists`: its tests need the real `ls`.
 */
export const GROUPS = {
  filters: {
    sources: ['coder/filter/{filter,pattern,scope}', 'coder/registry/spec-filters'],
    tests: ['coder/{filter*,candidates,guards,subsets,rows,fail-closed}', 'config/secret-names'],
  },
  cursor: {
    sources: ['coder/cursor/*', 'coder/choice/shape'],
    tests: [
      'coder/{candidates*,each-container,filter-rules,fail-closed,subsets,rows,hiding,unions,declared-rows}',
    ],
  },
  guards: {
    sources: ['coder/decode/instance/admission', 'coder/decode/keep/guarded'],
    tests: ['coder/{guard*,rows}'],
  },
  merging: {
    sources: ['coder/decode/journal', 'coder/merge/merge-rules'],
    tests: ['coder/{merge*,rollback*,item-keys}'],
  },
  'secret names': {
    sources: ['coder/filter/secret-names'],
    tests: ['config/secret-names*', 'config/taint', 'coder/{filter-rules,named-secrets}'],
  },
  'config secrets': {
    sources: ['config/secrets/*', 'coder/filter/secret-search', 'util/text-search'],
    tests: [
      'config/{comparing,metadata,taint*,secrets*,secret-type,env-expansion,values,causes,explain,secret-names*}',
      'cli/secrets*',
    ],
    hasNoCache: true,
  },
  limits: { sources: ['errors/limits'], tests: ['limit-errors'] },
  'file writing': {
    sources: ['files/{write,lock}'],
    tests: ['cli/file-faults*'],
    testsAccessLists: true,
    hasNoCache: true,
  },
  dates: {
    sources: ['coder/builtin/{date,date-text,date-time,duration,interval,iso,luxon,temporal}'],
    tests: ['coder/{dates*,offsets,builtin,temporal,input-forms,from-plain,fast-paths,strict}'],
  },
  numbers: {
    sources: [
      'syntax/{literal,strict-output}',
      'coder/decode/convert',
      'coder/builtin/{bigint,typed-array}',
      'config/bindings/simple-text',
      'types/constraints/{byte-size,duration}',
    ],
    tests: [
      'syntax/{parse*,stringify,dialects}',
      'coder/{decode*,builtin,constraints*,strict,from-plain}',
      'config/{number*,one-conversion,null-text,variable-text}',
    ],
    hasNoCache: true,
  },
  edits: {
    sources: [
      'syntax/rewrite/{draft,edit,edit-path,edit-tree,foreign-path,habits,layout,placing,removal,splice}',
    ],
    tests: ['syntax/{edit*,dialects}', 'config/saving-lists'],
    hasNoCache: true,
  },
  'secret type': {
    sources: ['util/secret', 'types/secret-type', 'coder/{builtin,encode,decode/kinds}/secret'],
    tests: ['coder/secret*', 'config/secret-type'],
  },
  saving: {
    sources: ['config/saving/*'],
    tests: ['config/saving', 'config/saving-!(builds|property)'],
    hasNoCache: true,
    skipped: ['that other processes and threads save to'],
  },
  fix: {
    sources: ['cli/program/{fix,file-fix}', 'syntax/rewrite/move'],
    tests: ['cli/fix*'],
    hasNoCache: true,
  },
};

function filesOf(folder, patterns, ending) {
  const all = readdirSync(folder, { recursive: true }).map((path) => path.replaceAll('\\', '/'));
  return patterns
    .flatMap((each) => braceExpand(each + ending))
    .flatMap((pattern) => {
      const found = minimatch.match(all, pattern);
      if (found.length === 0) throw new Error(`groups.js: no file matches ${folder}/${pattern}`);
      return found.map((path) => `${folder}/${path}`);
    });
}

/** The paths of a group's source files. A pattern that matches no file is an error. */
export const sourcesOf = (name) => filesOf('src', GROUPS[name].sources, '.ts');

/** The paths of a group's test files. A pattern that matches no file is an error. */
export const testsOf = (name) => filesOf('test', GROUPS[name].tests, '.test.js');
