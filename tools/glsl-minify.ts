import type { ShaderFile } from './shader-files.ts';

// From a function's first line to the brace that closes it at the start of a line, or a slot.
const FUNCTION = /^\w+ \w+\(.*?^}|^slot .*?;/gms;
const DECLARATION = /\b(float|int|bool|i?vec[234]|mat[34]|sampler2D|[A-Z][a-z]+) (\w+)\b(?!\()/g;
const NAMED_NUMBER = /^const (?:float|int) (\w+) = (-?[\d.e-]+);/gm;
/** Each type has letters of its own, as a text that repeats itself compresses better. */
const LETTERS: Record<string, string> = {
  float: 'abcdefghijklmnopq',
  vec2: 'rstuvwxyz',
  vec3: 'ABCDEFGHI',
  vec4: 'JKLMNOPQR',
};
const OTHER_LETTERS = `STUVWXYZ${[...Object.values(LETTERS).join('')].reverse().join('')}`;

/** No global may be a single letter. */
function shortenLocals(code: string): string {
  const letters = new Map<string, string | undefined>();
  const isFree = (letter: string): boolean => ![...letters.values()].includes(letter);
  for (const [, type, name] of code.matchAll(DECLARATION))
    if (!letters.has(name)) letters.set(name, [...(LETTERS[type] ?? ''), ...OTHER_LETTERS].find(isFree));
  return code.replace(/(?<![.\w])[a-z]\w*\b(?![($])/g, (name) => letters.get(name) ?? name);
}

/** Takes a file with all that it includes. Locals become letters, named numbers their values, and globals and fields `shortNames`. */
export function shortenNames(files: ShaderFile[], shortNames: Map<string, string>): ShaderFile[] {
  const declared = files.flatMap(({ body }) => [...body.matchAll(NAMED_NUMBER)]);
  const numbers = new Map(declared.map(([, name, value]) => [name, value.startsWith('-') ? `(${value})` : value]));
  return files.map((file) => ({
    ...file,
    body: file.body
      .replace(NAMED_NUMBER, '')
      .replace(FUNCTION, shortenLocals)
      .replace(/\b[a-z]\w*/gi, (name) => numbers.get(name) ?? shortNames.get(name) ?? name),
  }));
}

/** Takes GLSL without comments. */
export const minifyGlsl = (glsl: string): string =>
  glsl
    .replace(/\s+/g, ' ')
    .replace(/ ?([{}(),;=*/<>?:&|]) ?/g, '$1')
    .replace(/ ?([+-]) (?![+-])/g, '$1')
    .replace(/(?<![+-]) ([+-])/g, '$1')
    .replace(/(\d\.)0\b/g, '$1')
    .replace(/\b0(\.\d)/g, '$1')
    .trim();

/** Declares all uniforms of one type in one statement. It takes minified GLSL. */
export function joinUniforms(glsl: string): string {
  const names = new Map<string, string[]>();
  const rest = glsl.replace(/uniform (\w+) (\w+);/g, (_, type: string, name: string) => {
    names.set(type, [...(names.get(type) ?? []), name]);
    return '';
  });
  const statements = [...names].map(([type, each]) => `uniform ${type} ${each.join()};`);
  return statements.sort().join('') + rest;
}

/** Joins each run of variables of one type into one statement. It takes minified functions. */
export const joinVariables = (glsl: string): string =>
  glsl.replace(/(?<=[;{}])(\w+) \w+=[^;]*;(?:\1 \w+=[^;]*;)+/g, (run, type: string) =>
    run.replaceAll(`;${type} `, ','),
  );
