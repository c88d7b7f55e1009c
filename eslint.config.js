import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCircle } from './scripts/no-import-circle.js';

// What each folder of src may import. The core runs in browsers, so it gets no Node API.
const base = ['util', 'errors', 'tree'];
const core = [...base, 'syntax', 'types', 'coder'];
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

const importDirections = Object.entries(mayImport).map(([folder, allowed]) => {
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
  const inCore = core.includes(folder) || folder === 'decorators' || folder === 'schema';
  if (inCore) patterns.push({ regex: '^node:', message: 'The core must run in a browser.' });
  return {
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': inCore ? ['error', 'process', 'Buffer'] : 'off',
    },
  };
});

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
);
