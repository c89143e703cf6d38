import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './tools/lint-layers.js';

const foldersOf = (parent) =>
  readdirSync(parent, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? [`${parent}/${entry.name}`] : [],
  );

const FOUNDATIONS = ['src/color', 'src/settings', 'src/lut', 'src/gpu'];
const CONTRACT = [...FOUNDATIONS, 'passes', 'three'];
const STAGES = foldersOf('passes').filter((folder) => !['passes/chain', 'passes/refinement'].includes(folder));
const HOST = [...CONTRACT, ...STAGES, 'passes/chain', 'src/gpu/canvas'];
const ENTRY = [...HOST, 'passes/refinement'];
const WEBGL_HOST = [...ENTRY, 'src/gpu/webgl', 'hosts/composer'];
const NODES = ['three/webgpu', 'three/tsl'];
const REACT = ['react', '@react-three/fiber'];

/** What the files of each folder may import, besides one another. A layer comes after all that it imports. */
const LAYERS = {
  'src/color': [],
  'src/png': ['fflate'],
  'src/settings': ['src/color', 'three'],
  'src/lut': ['src/color', 'src/png', 'three'],
  'src/capture': [
    'src/color',
    'src/png',
    'mediabunny',
    '@monogrid/gainmap-js/encode',
    '@monogrid/gainmap-js/libultrahdr',
  ],
  'src/gui': ['src/color', 'src/settings', 'src/lut', 'three', 'lil-gui'],
  'src/gpu': ['src/color', 'three'],
  'src/gpu/webgl': ['src/color', 'src/gpu', 'three'],
  'src/gpu/node': ['src/color', 'src/gpu', ...NODES],
  'src/gpu/canvas': ['src/gpu', 'three'],
  // It takes only types from three/webgpu.
  passes: [...FOUNDATIONS, 'three', 'three/webgpu'],
  ...Object.fromEntries(STAGES.map((stage) => [stage, [...CONTRACT, 'src/gpu/canvas']])),
  'passes/chain': [...CONTRACT, ...STAGES],
  'hosts/core': HOST,
  'hosts/gui': [...HOST, 'src/gui', 'lil-gui'],
  'hosts/capture': [...HOST, 'src/capture', 'three/addons'],
  'hosts/composer': [...HOST, 'src/gpu/webgl'],
  'hosts/pipeline': HOST,
  // It draws the scene again, with a second pipeline.
  'passes/refinement': [...HOST, 'hosts/pipeline'],
  'hosts/webgl': [...WEBGL_HOST, 'hosts/pipeline', 'three/addons'],
  'hosts/postprocessing': [...WEBGL_HOST, 'postprocessing'],
  'hosts/webgpu': [...ENTRY, 'hosts/pipeline', 'src/gpu/node', ...NODES],
  'hosts/react': [...ENTRY, ...REACT, 'hosts/pipeline', 'hosts/webgl', 'hosts/webgpu', 'three/webgpu'],
  'hosts/react-postprocessing': [
    ...ENTRY,
    ...REACT,
    'hosts/react',
    'hosts/postprocessing',
    '@react-three/postprocessing',
    'postprocessing',
  ],
};

export default defineConfig(
  { ignores: ['dist', 'dist-demo', 'test-results', '.shader-types'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['{src,passes,hosts,demo,bench,tools}/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['{src,passes,hosts}/**/*.ts'],
    plugins: { project: { rules: { layers: layers(LAYERS) } } },
    rules: { 'project/layers': 'error' },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-this-alias': 'off' } },
  {
    files: ['examples/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/(src|passes|hosts)/', message: 'Examples use the package as an app would.' }] },
      ],
    },
  },
);
