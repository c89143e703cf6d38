import { readdirSync } from 'node:fs';
import { defineConfig } from 'vite';
import { inlineOnceUsed } from './tools/inline-once-used.ts';
import { chunkOf } from './tools/library-chunks.ts';
import { shortenedMembers } from './tools/shorten-members.ts';
import { shortenedShaders } from './tools/shorten-shaders.ts';
import { tolerantImports } from './tools/tolerant-imports.ts';

const hosts = readdirSync('hosts').filter((name) => name !== 'composer' && name !== 'pipeline');
const entry = Object.fromEntries(hosts.map((name) => [name === 'core' ? 'index' : name, `hosts/${name}/index.ts`]));

export default defineConfig({
  plugins: [...shortenedShaders(), tolerantImports(), inlineOnceUsed(), shortenedMembers(Object.values(entry))],
  build: {
    target: 'es2022',
    minify: false,
    lib: { entry, formats: ['es'] },
    rolldownOptions: {
      checks: { pluginTimings: false },
      external: [/^(three|postprocessing|lil-gui|mediabunny|react|@react-three|@monogrid)($|\/)/],
      preserveEntrySignatures: 'allow-extension',
      output: {
        // So that a Server Component can import the tags.
        banner: ({ isEntry, name }) => (isEntry && name.startsWith('react') ? "'use client';" : ''),
        chunkFileNames: 'chunks/[name].js',
        codeSplitting: { groups: [{ name: chunkOf, debugName: 'library' }], includeDependenciesRecursively: false },
      },
    },
  },
});
