import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCircle } from './scripts/no-import-circle.js';

// What each folder of src may import. The core runs in browsers, so it gets no Node API.
const base = ['util', 'errors', 'tree'];
const core = [...base, 'syntax', 'types', 'coder'];
const isInCore = (folder) => [...core, 'decorators', 'schema'].includes(folder);
const mayImport = {
  util: [],
  errors: ['util'],
  tree: ['util', 'errors'],
  syntax: base,
  types: base,
  coder: [...base, 'syntax', 'types'],
  decorators: [...base, 'types'],
  schema: core,
  files: core,
  checking: [...core, 'files', 'schema'],
  lsp: [...core, 'files', 'schema', 'checking'],
  config: [...core, 'files', 'schema'],
  stream: [...core, 'files'],
  snapshot: [...core, 'files'],
  cli: [...core, 'files', 'config', 'schema', 'checking'],
};

// The folders of src/coder, each with its question. A folder may import only those listed before it.
const coderFolders = [
  'filter', // Which keys are hidden?
  'data', // What does a document's data mean, whatever its type?
  'option', // What can a user set?
  'builtin', // How is a Date, a URL or another built-in value written?
  'registry', // What does an option mean for each class?
  'member', // What stands at a key of a type?
  'choice', // Which type stands here?
  'cursor', // What may be written of this object?
  'encode', // How is a value written?
  'merge', // How does a new value join an old value?
  'decode', // How is a value read?
  'clone', // How is a value copied?
];
const coderEntries = ['json-coder', 'for-config'];

function barredImports(folder) {
  const allowed = mayImport[folder];
  const barred = Object.keys(mayImport).filter((to) => to !== folder && !allowed.includes(to));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...barred, 'index\\.js'].join('|')})(/|$)`,
      message: `src/${folder} may import: ${allowed.join(', ') || 'no other folder'}.`,
    },
  ];
  if (folder === 'config') {
    patterns.push({ regex: '/coder/(?!for-config\\.js$)', message: 'Use coder/for-config.js.' });
  }
  if (isInCore(folder)) {
    patterns.push({ regex: '^node:', message: 'The core must run in a browser.' });
  }
  return patterns;
}

const importDirections = Object.keys(mayImport).map((folder) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': ['error', { patterns: barredImports(folder) }],
    'no-restricted-globals': isInCore(folder) ? ['error', 'process', 'Buffer'] : 'off',
  },
}));

const coderDirections = coderFolders.map((folder, index) => {
  const later = [...coderFolders.slice(index + 1), ...coderEntries];
  const patterns = [
    ...barredImports('coder'),
    {
      regex: `^(\\.\\./)+(${later.join('|')})(/|\\.js$)`,
      message: `src/coder/${folder} may import: ${coderFolders.slice(0, index).join(', ') || 'no other folder of the coder'}.`,
    },
  ];
  if (folder === 'decode') {
    patterns.push({ regex: '^(\\.\\./)+encode/', message: 'Use merge/written-form.js.' });
  }
  return {
    files: [`src/coder/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

const noLooseCoderFile = {
  files: ['src/coder/**/*.ts'],
  ignores: [
    ...coderFolders.map((folder) => `src/coder/${folder}/**`),
    ...coderEntries.map((name) => `src/coder/${name}.ts`),
  ],
  rules: {
    'no-restricted-syntax': [
      'error',
      {
        selector: 'Program',
        message: 'Put this file in one of the coderFolders of eslint.config.js.',
      },
    ],
  },
};

export default defineConfig(
  { ignores: ['**/dist', '.released', '**/.stryker-tmp'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      'no-eval': 'error',
      'no-new-func': 'error',
      eqeqeq: ['error', 'smart'],
      curly: ['error', 'multi-line'],
    },
  },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      // The compiler cannot point at such a test when a new kind of type is added.
      'no-restricted-syntax': [
        'error',
        {
          selector: 'BinaryExpression > Literal[value=/^(union|wrapped)$/]',
          message: 'Ask isTransparent or isEnvelope of types/kinds.ts.',
        },
      ],
      // Character codes are compared with a const enum, which the build inlines.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { project: { rules: { 'no-import-circle': noImportCircle } } },
    rules: { 'project/no-import-circle': 'error' },
  },
  {
    files: ['src/plugins/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^\\.\\./(?!index\\.js$)', message: 'A plug-in uses only the public API.' },
          ],
        },
      ],
    },
  },
  {
    // These are sequences of stages, which should read in one direction.
    files: ['src/{config,cli}/**/*.ts'],
    rules: { 'project/no-import-circle': ['error', { withTypes: true }] },
  },
  { files: ['examples/playground/src/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['test/**'],
    languageOptions: { globals: globals.mocha },
    rules: { '@typescript-eslint/no-unused-expressions': 'off' },
  },
  importDirections,
  coderDirections,
  noLooseCoderFile,
);
