import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { maskDecorators } from './scripts/lint/assemblyscript.mjs';
import { layers } from './scripts/lint/layers.mjs';

const PRODUCT = ['{src-shared,src-main,workers}/**/*.ts', 'src-renderer/**/*.{ts,vue}'];
const SOURCE = [...PRODUCT, 'scripts/**/*.ts'];
const KERNELS = ['workers/kernels/**/*.ts'];

const ZLIB_IN_DISGUISE = ['CompressionStream', 'DecompressionStream'];
const ON_EVERY_PLATFORM = ['TextDecoder', 'TextEncoder', 'Intl'];
const PLATFORM_GLOBALS = Object.keys({ ...globals.browser, ...globals.node }).filter(
  (name) => !ON_EVERY_PLATFORM.includes(name),
);

export default defineConfig(
  globalIgnores(['dist', 'release', 'test-results']),
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/recommended'],
  prettier,
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: 'error',
      'no-warning-comments': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['**/*.{mjs,cjs}'], languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: {
      ...ts.configs.eslintRecommended.rules,
      'vue/block-lang': ['error', { script: { lang: 'ts' } }],
      'vue/component-api-style': ['error', ['script-setup']],
      // An optional prop's type already says that it may be undefined.
      'vue/require-default-prop': 'off',
    },
  },
  {
    name: 'source is annotated',
    files: SOURCE,
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    name: 'no promise is left unwatched',
    files: SOURCE,
    ignores: [...KERNELS, 'src-renderer/**'],
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
    },
  },
  {
    name: 'imports run one way',
    files: PRODUCT,
    plugins: { huf: { rules: { layers } } },
    rules: { 'huf/layers': 'error', 'no-restricted-globals': ['error', ...ZLIB_IN_DISGUISE] },
  },
  {
    name: 'shared code needs no platform',
    files: ['src-shared/**/*.ts'],
    rules: { 'no-restricted-globals': ['error', ...PLATFORM_GLOBALS] },
  },
  {
    name: 'AssemblyScript',
    files: KERNELS,
    languageOptions: {
      parser: {
        meta: { name: 'assemblyscript' },
        parseForESLint: (source, options) => ts.parser.parseForESLint(maskDecorators(source), options),
      },
    },
    // Its integers have 64 bits, and its == never converts.
    rules: { 'no-loss-of-precision': 'off', eqeqeq: 'off' },
  },
  {
    files: ['tests/**'],
    rules: {
      // Playwright reads a fixture's dependencies from its first parameter, even when there are none.
      'no-empty-pattern': ['error', { allowObjectPatternsAsParameters: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'MemberExpression[object.name=/^(test|it|describe)$/][property.name=/^(only|skip|fixme)/]',
          message: 'Every test runs, every time.',
        },
      ],
    },
  },
);
