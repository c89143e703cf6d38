// Loads `.frag` kernels and their `.glsl` includes: as GLSL text by default, and as TSL with `?tsl`.
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { normalizePath, type Plugin } from 'vite';
import { minifyGlsl } from './glsl-minify.ts';
import { glslToTsl } from './glsl-to-tsl.ts';

const INCLUDE = /^#include "(.+)"\s*$/gm;
const [FIRST, LAST] = ['kernel', 'kernel-main'].map((name) =>
  fileURLToPath(new URL(`../src/gpu/${name}.glsl`, import.meta.url)),
);

function readShader(path: string): { includes: string[]; body: string } {
  const text = readFileSync(path, 'utf8');
  const includes = [...text.matchAll(INCLUDE)].map(([, relative]) => resolve(dirname(path), relative));
  return { includes, body: text.replace(INCLUDE, '').replace(/\/\/.*/g, '') };
}

/** Each file is a module of its own, so that a bundle holds a shared include once. */
function glslModule(path: string): string {
  const { includes, body } = readShader(path);
  const isKernel = path.endsWith('.frag');
  const files = isKernel ? [FIRST, ...includes, LAST] : includes;
  const chunks = files.map((_, i) => `...include${i}`);
  chunks.splice(isKernel ? -1 : chunks.length, 0, JSON.stringify(minifyGlsl(body)));
  const imports = files.map((file, i) => `import include${i} from ${JSON.stringify(normalizePath(file))};\n`).join('');
  const list = `[${chunks.join(', ')}]`;
  return `${imports}export default ${isKernel ? `{ name: '${basename(path, '.frag')}', chunks: ${list} }` : list};`;
}

const withIncludes = (path: string): string[] => [...readShader(path).includes.flatMap(withIncludes), path];

export function shaders(): Plugin {
  return {
    name: 'shaders',
    enforce: 'pre',
    load(id) {
      const [path, query] = id.split('?');
      if (!/\.(frag|glsl)$/.test(path)) return null;
      if (!new URLSearchParams(query).has('tsl'))
        return { code: glslModule(path), moduleType: 'js', moduleSideEffects: false };

      const files = [...new Set([FIRST, ...withIncludes(path), LAST])];
      for (const file of files) this.addWatchFile(file);
      return { code: glslToTsl(files.map((file) => readShader(file).body).join('\n'), path), moduleType: 'js' };
    },
  };
}
