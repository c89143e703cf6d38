// An older three lacks some of what we import from `three/webgpu` and `three/tsl`. A named import would stop an app's
// build there, even in a chunk that it never loads. Read from the namespace, it is undefined, and the entry point can
// say which version it needs.
import type { Plugin } from 'vite';

const NAMED_IMPORT = /^import {([^}]*)} from "three\/(webgpu|tsl)";$/gm;

export const tolerantImports = (): Plugin => ({
  name: 'tolerant imports',
  renderChunk: (code) =>
    code.replace(
      NAMED_IMPORT,
      (_, names: string, path: string) =>
        `import * as three_${path} from "three/${path}";\nconst {${names.replaceAll(' as ', ': ')}} = { ...three_${path} };`,
    ),
});
