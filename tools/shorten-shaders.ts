// Shortens the globals of shaders in the built library, which an app's own minifier cannot do.
import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Plugin } from 'vite';
import { SETTERS } from './internal-members.ts';
import { OPT_IN_FOLDERS } from './opt-in-stages.ts';
import { allShaderFiles } from './shader-files.ts';
import { shaders } from './shader-plugin.ts';
import { shortNames } from './short-names.ts';

const GLOBAL = /^(?:(?:uniform|option|once|pixel|slot) )?\w+ (\w+)(?:\(| =|;)/gm;
/** Of a struct. One of a single letter could be taken for a swizzle. */
const MEMBER = /^ {2}(?:float|vec\d) (\w{2,});/gm;
/** A setter of `Part`, up to the name of the input. */
const INPUT = new RegExp(`(?<=\\.(?:${SETTERS.join('|')})\\(\\s*')\\w+(?=')`, 'g');
/** What the linkers and an app's effects know by name. */
const LINKED = [
  'shade',
  'shadeTexel',
  'place',
  'placeCorner',
  'spriteIndex',
  'sceneEffect',
  'displayEffect',
  'sampleNeighbor',
  'distanceAt',
  'worldPositionAt',
  'viewSize',
  'seconds',
  'effectEye',
  'effectView',
  'lumaWeights',
  'effectIsFlat',
];

export function shortenedShaders(): Plugin[] {
  // An opt-in stage's names come last, so that they change none of the others.
  const isOptIn = (path: string): number => +OPT_IN_FOLDERS.includes(basename(dirname(path)));
  const paths = allShaderFiles(['src', 'passes', 'hosts']).sort((a, b) => isOptIn(a) - isOptIn(b));
  const texts = paths.map((path) => readFileSync(path, 'utf8'));
  const members = texts.flatMap((text) => [...text.matchAll(MEMBER)].map(([, name]) => name));
  const globals = texts.map((text) =>
    [...text.matchAll(GLOBAL)].map(([, name]) => name).filter((name) => !LINKED.includes(name)),
  );
  const all = [...members, ...globals.flat()];
  // No two kernels are ever linked, so the names that only one declares can all come from the same few.
  const kernelsOwn = globals.map((names, i) =>
    paths[i].endsWith('.frag') ? names.filter((name) => all.indexOf(name) === all.lastIndexOf(name)) : [],
  );
  const free = shortNames(
    new Set(texts.flatMap((text) => text.replace(/\/\/.*/g, '').match(/(?<!\.)\b\w\w\b/g) ?? [])),
  );
  const short = new Map(kernelsOwn.flatMap((names) => names.map((name, i) => [name, free[i]] as const)));
  let next = Math.max(...kernelsOwn.map((names) => names.length));
  for (const name of all) if (!short.has(name)) short.set(name, free[next++]);
  const transform = (code: string, id: string): string | null =>
    id.endsWith('.ts') ? code.replace(INPUT, (name) => short.get(name) ?? name) : null;
  return [shaders(short), { name: 'shader inputs', enforce: 'pre', transform }];
}
