// The demo, the examples and the benchmark page. The library has vite.library.config.ts.
import { resolve } from 'node:path';
import { defineConfig } from 'vite';
import { shaders } from './tools/shader-plugin.ts';

const fromRoot = (path: string): string => resolve(import.meta.dirname, path);
const pages = [
  'index',
  'bench/index',
  ...['webgl', 'composer', 'postprocessing', 'webgpu', 'react', 'xr', 'views', 'depth'].map(
    (name) => `examples/${name}`,
  ),
];

export default defineConfig({
  base: './',
  plugins: [shaders()],
  resolve: {
    alias: [
      { find: /^three-hdr-pipeline$/, replacement: fromRoot('hosts/core/index.ts') },
      { find: /^three-hdr-pipeline\/([\w-]+)$/, replacement: fromRoot('hosts/$1/index.ts') },
    ],
  },
  build: {
    outDir: 'dist-demo',
    chunkSizeWarningLimit: 1500,
    rolldownOptions: { input: pages.map((page) => fromRoot(`${page}.html`)) },
  },
});
