// Cuts the built library into files. A bundler drops a file that an app does not use, but keeps every call at the top
// level of one that it does. So what an app may want alone, or not at all, has a file of its own.
import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { normalizePath } from 'vite';

const CHUNKS: [path: RegExp, name: string][] = [
  // Side by side, the shaders compress better.
  [/\.(frag|glsl)$/, 'shader-headers'],
  [/\?glsl-functions$/, 'glsl'],
  [/^src\/color\//, 'color'],
  [/^src\/(lut|png)\//, 'lut'],
  [/^src\/gpu\/(canvas\/|canvas-ability|draw-hooks|intercept)/, 'canvas'],
  [/^hosts\/composer\/single-pass/, 'single-passes'],
  [/^hosts\/(webgl|postprocessing)\/(single-passes|passes)/, '$1-$2'],
];

function isOptIn(folder: string): boolean {
  const path = `passes/${folder}/${folder}.ts`;
  return existsSync(path) && readFileSync(path, 'utf8').includes('OptInStage');
}

/** Null leaves the module with those that the same entry points use. */
export function chunkOf(id: string): string | null {
  const path = normalizePath(relative('.', id));
  const [, folder] = /^passes\/([\w-]+)\//.exec(path) ?? [];
  if (folder && isOptIn(folder)) return path.includes('?tsl') ? `${folder}-tsl` : folder;
  for (const [form, name] of CHUNKS) {
    const [found] = form.exec(path) ?? [];
    if (found) return found.replace(form, name);
  }
  return null;
}
