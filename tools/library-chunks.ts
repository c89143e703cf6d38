// Cuts the built library into files. A bundler drops a file that an app does not use, but keeps every call at the top
// level of one that it does. So what an app may want alone, or not at all, has a file of its own.
import { relative } from 'node:path';
import { normalizePath } from 'vite';
import { OPT_IN_FOLDERS } from './opt-in-stages.ts';

const CHUNKS: [path: RegExp, name: string][] = [
  // Side by side, the shaders compress better.
  [/\.(frag|glsl)$/, 'shader-headers'],
  [/chain\.ts\?glsl$/, 'glsl'],
  [/chain\.ts\?tsl$|shader-shorthands/, 'tsl'],
  [/^src\/color\/(matrix|interpolation|lut-space|camera-log|gamut|transfer)\.ts/, 'color'],
  [/^src\/(lut|png)\//, 'lut'],
  [/^src\/gpu\/(canvas\/|canvas-ability|draw-hooks|intercept)/, 'canvas'],
  [/^hosts\/composer\/single-pass/, 'single-passes'],
  [/^hosts\/(webgl|postprocessing)\/(single-passes|passes)/, '$1-$2'],
];

/** The parts of an opt-in stage that one host needs and another must not load. */
const SUFFIXES: [path: RegExp, suffix: string][] = [
  [/\?glsl|for-webgl/, '-webgl'],
  [/\?tsl|for-webgpu/, '-webgpu'],
  [/for-react/, '-react'],
];

/** Null leaves the module with those that the same entry points use. */
export function chunkOf(id: string): string | null {
  const path = normalizePath(relative('.', id));
  const [, folder] = /^passes\/([\w-]+)\//.exec(path) ?? [];
  if (OPT_IN_FOLDERS.includes(folder)) return folder + (SUFFIXES.find(([form]) => form.test(path))?.[1] ?? '');
  for (const [form, name] of CHUNKS) {
    const [found] = form.exec(path) ?? [];
    if (found) return found.replace(form, name);
  }
  return null;
}
