// Reads shader files and their declarations. docs/contributing.md describes the language.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const INCLUDE = /^#include "(.+)"\s*$/gm;
const CHOICE = /^choice (\w+) of (\w+) in "(.+)";/gm;

/** Every kernel starts and ends with these. */
export const [FIRST, LAST] = ['kernel', 'kernel-main'].map((name) =>
  fileURLToPath(new URL(`../src/gpu/${name}.glsl`, import.meta.url)),
);

/** An option that takes one of the names of a TypeScript type. */
export interface Choice {
  name: string;
  typeName: string;
  typePath: string;
}

export interface ShaderFile {
  path: string;
  includes: string[];
  choices: Choice[];
  /** Without comments, includes and choices. */
  body: string;
}

export const allShaderFiles = (folders: string[]): string[] =>
  folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(frag|glsl)$/.test(name))
      .sort()
      .map((name) => join(folder, name)),
  );

export function readShader(path: string): ShaderFile {
  const text = readFileSync(path, 'utf8').replace(/\/\/.*/g, '');
  const beside = (relative: string): string => resolve(dirname(path), relative);
  return {
    path,
    includes: [...(path === FIRST ? [] : [FIRST]), ...[...text.matchAll(INCLUDE)].map(([, file]) => beside(file))],
    choices: [...text.matchAll(CHOICE)].map(([, name, typeName, file]) => ({ name, typeName, typePath: beside(file) })),
    body: text.replace(INCLUDE, '').replace(CHOICE, ''),
  };
}

/** The file after all that it includes, each once. */
export function withIncludes(path: string, found = new Map<string, ShaderFile>()): ShaderFile[] {
  const file = readShader(path);
  for (const include of file.includes) if (!found.has(include)) withIncludes(include, found);
  return [...found.set(path, file).values()];
}

/** Rewrites each comparison such as `MAPPER != MAPPER_REINHARD_WHITE`, whose value is 'reinhard-white'. */
export function replaceChoices(
  body: string,
  choices: Choice[],
  write: (choice: string, value: string, negated: boolean) => string,
): string {
  return choices.reduce(
    (text, { name }) =>
      text.replace(new RegExp(`\\b${name} ([=!])= ${name}_(\\w+)`, 'g'), (_, sign: string, value: string) =>
        write(name, value.toLowerCase().replaceAll('_', '-'), sign === '!'),
      ),
    body,
  );
}
