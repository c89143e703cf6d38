// Shortens the globals of shaders in the built library, which an app's own minifier cannot do.
import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Plugin } from 'vite';
import { OPT_IN_FOLDERS } from './opt-in-stages.ts';
import { allShaderFiles } from './shader-files.ts';
import { shaders } from './shader-plugin.ts';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const GLOBAL = /^(?:(?:uniform|option|once|pixel|slot) )?\w+ (\w+)(?:\(| =|;)/gm;
/** Of a struct. It keeps its name, and so does a global that has the same. */
const MEMBER = /^ {2}(?:float|vec\d) (\w+);/gm;
/** A setter of `Part`, up to the name of the input. */
const INPUT = /(?<=\.(?:set|rgb|matrix|transform|texture|option)\(\s*')\w+(?=')/g;
/** What the linkers call by name. */
const LINKED = [
  'shade',
  'shadeTexel',
  'place',
  'placeCorner',
  'spriteIndex',
  'sceneEffect',
  'displayEffect',
  'sampleNeighbor',
];

export function shortenedShaders(): Plugin[] {
  // An opt-in stage's names come last, so that they change none of the others.
  const isOptIn = (path: string): number => +OPT_IN_FOLDERS.includes(basename(dirname(path)));
  const paths = allShaderFiles(['src', 'passes', 'hosts']).sort((a, b) => isOptIn(a) - isOptIn(b));
  const texts = paths.map((path) => readFileSync(path, 'utf8'));
  const globals = new Set(texts.flatMap((text) => [...text.matchAll(GLOBAL)].map(([, name]) => name)));
  const members = texts.flatMap((text) => [...text.matchAll(MEMBER)].map(([, name]) => name));
  const names = [...globals].filter((name) => !LINKED.includes(name) && !members.includes(name));
  const short = new Map(names.map((name, i) => [name, LETTERS[26 + Math.floor(i / 52)] + LETTERS[i % 52]]));
  const transform = (code: string, id: string): string | null =>
    id.endsWith('.ts') ? code.replace(INPUT, (name) => short.get(name) ?? name) : null;
  return [shaders(short), { name: 'shader inputs', enforce: 'pre', transform }];
}
