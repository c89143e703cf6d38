import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const forbid = (files, regex, message) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
});
const ONE_WAY = 'Imports go one way: demo -> passes -> src.';

export default defineConfig(
  { ignores: ['dist', 'dist-demo', 'test-results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['{src,passes,demo,bench,tools}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-this-alias': 'off' } },
  forbid(['src/**'], '/(passes|demo|bench|test|tools)/|^three-hdr-pipeline', ONE_WAY),
  forbid(['passes/**'], '/(demo|bench|test|tools)/|^three-hdr-pipeline', ONE_WAY),
  forbid(['src/color/**'], '^(?!\\./)', 'Colour maths depends on nothing else.'),
  forbid(['examples/**'], '/(src|passes)/', 'Examples use the package as an app would.'),
);
