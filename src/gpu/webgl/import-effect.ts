// Turns an app's GLSL effect into code that can share a program with ours, and with other effects.
import type { EffectCode } from '../gpu.js';
import type { ImportedCode } from '../shader.js';
import { compileErrorOf } from '../gl-driver.js';
import { PRECISION } from './glsl-program.js';

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const DEFINED = /#\s*define\s+(\w+)/g;
const INNERMOST_BRACKETS = /\([^(){}[\]]*\)|{[^(){}[\]]*}|\[[^(){}[\]]*\]/g;

/** The uniforms, constants, functions, structs and macros that the text declares. */
function globalsOf(glsl: string): Set<string> {
  const code = glsl.replace(COMMENT, ' ');
  let outer = code.replace(/#.*|\bprecision\b.*?;/g, '');
  for (let last = ''; outer !== last;) outer = (last = outer).replace(INNERMOST_BRACKETS, '@');
  // With brackets and initialisers gone, a declared name is the last word before a comma, a semicolon or a bracket.
  const declared = outer.replace(/=[^,;]*/g, '').matchAll(/(\w+)\s*[@,;]/g);
  const names = [...declared, ...code.matchAll(DEFINED)].map(([, name]) => name);
  return new Set(names.filter((name) => !/^(float|u?int|bool|[ibu]?vec\d|mat\d(x\d)?|layout)$/.test(name)));
}

function explain(log: string, glsl: string): string {
  const [, source, line, cause] = /(\d+):(\d+): *(.*)/.exec(log) ?? [];
  if (source === '1') return `Line ${line} of its glsl: ${cause}\n${glsl.split('\n')[+line - 1]?.trim() ?? ''}`;
  return `Its glsl must define vec4 effect(vec4 color, vec2 uv), and close each brace. ${cause ?? log}`;
}

export function importGlslEffect(
  gl: WebGL2RenderingContext,
  name: string,
  { glsl, uniforms = {}, readsNeighbors }: EffectCode,
  fail: (cause: string) => void,
): ImportedCode {
  if (!glsl) return (fail('It has no glsl, which WebGLRenderer needs.'), {});
  const prefix = `${name}_`;
  // GLSL reserves names with two underscores in a row.
  const ownName = (word: string): string => prefix + word.replace(/^_/, 'x_');
  const globals = globalsOf(glsl);
  const colorAt = readsNeighbors ? `vec4 ${prefix}colorAt(vec2 uv){return sampleNeighbor(${name}Picture,uv);}` : '';
  if (readsNeighbors) globals.add('colorAt');
  const renamed = glsl.replace(/(?<![.\w])[a-z_]\w*/gi, (word) => (globals.has(word) ? ownName(word) : word));
  const head = `vec4 ${name}(vec4 color,vec2 uv)`;
  const fragment = `\n${colorAt}\n#line 1 1\n${renamed}\n#line 1 2\n${head}{return ${prefix}effect(color,uv);}`;

  // It is tried alone first, as a mistake in it would take the whole picture down.
  const around = `uniform sampler2D ${name}Picture;vec4 sampleNeighbor(sampler2D s,vec2 uv){return vec4(0);}out vec4 hdrResult;`;
  const log = compileErrorOf(
    gl,
    `#version 300 es\n${PRECISION}${around}${fragment}void main(){hdrResult=${name}(vec4(0),vec2(0));}`,
  );
  if (log) fail(explain(log.replaceAll(prefix, ''), glsl));
  return {
    prototype: `${head};`,
    fragment,
    vertex: `${head}{return color;}`,
    uniforms: Object.fromEntries(Object.entries(uniforms).map(([key, cell]) => [ownName(key), cell])),
  };
}
