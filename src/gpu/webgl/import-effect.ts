// Turns an app's GLSL effect into code that can share a program with ours, and with other effects.
import { ASKED_WITH, mustAskFor } from '../effect-functions.js';
import type { EffectCode } from '../gpu.js';
import type { ImportedCode } from '../shader.js';
import { compileErrorOf } from '../gl-driver.js';
import { PRECISION } from './glsl-program.js';
import {
  BUILT_IN,
  CHUNK_SOURCE,
  OWN_SOURCE,
  samplerPrecisionFor,
  withChunks,
  withNewLookUps,
  withFirstSteps,
  withoutComments,
} from './shader-material-glsl.js';

const DEFINED = /#\s*define\s+(\w+)/g;
const WORD = /(?<![.\w])[a-z_]\w*/gi;
/** Splits a text so that every second piece is the body of a struct. */
const STRUCT_BODY = /(?<=\bstruct\b[\w\s]*)({[^}]*})/;
const AFTER_FIELD = /^\s*(\[[^\]]*])?\s*[,;]/;
const INNERMOST_BRACKETS = /\([^(){}[\]]*\)|{[^(){}[\]]*}|\[[^(){}[\]]*\]/g;

/** The uniforms, constants, functions, structs and macros that the text declares. */
function globalsOf(code: string): Set<string> {
  let outer = code.replace(/#.*|\bprecision\b.*?;/g, '');
  for (let last = ''; outer !== last;) outer = (last = outer).replace(INNERMOST_BRACKETS, '@');
  // With brackets and initialisers gone, a declared name is the last word before a comma, a semicolon or a bracket.
  const declared = outer.replace(/=[^,;]*/g, '').matchAll(/(\w+)\s*[@,;]/g);
  const names = [...declared, ...code.matchAll(DEFINED)].map(([, name]) => name);
  return new Set(names.filter((name) => !/^(float|u?int|bool|[ibu]?vec\d|mat\d(x\d)?|layout)$/.test(name)));
}

/** A struct's fields keep their names, as they do after a dot and in the values of uniforms. */
const renameGlobals = (code: string, globals: Set<string>, rename: (word: string) => string): string =>
  code
    .split(STRUCT_BODY)
    .map((piece, i) =>
      piece.replace(WORD, (word, at: number) =>
        globals.has(word) && !(i % 2 && AFTER_FIELD.test(piece.slice(at + word.length))) ? rename(word) : word,
      ),
    )
    .join('');

/** What passes/effects/ declares, for an effect that is tried alone. */
const STAND_INS =
  'vec2 viewSize;float seconds;bool effectIsFlat;vec3 effectEye,lumaWeights;mat4 effectView;' +
  'vec4 sampleNeighbor(sampler2D s,vec2 uv){return vec4(0);}';
const DEPTH_STAND_INS = 'float distanceAt(vec2 uv){return 0.;}vec3 worldPositionAt(vec2 uv){return vec3(0);}';

function explain(log: string, glsl: string, code: EffectCode): string {
  const [, source, line, cause] = /(\d+):(\d+): *(.*)/.exec(log) ?? [];
  const [, word = ''] = /^'(\w+)'/.exec(cause) ?? [];
  if (Object.hasOwn(ASKED_WITH, word) && !code[ASKED_WITH[word]]) return mustAskFor(word);
  if (+source === CHUNK_SOURCE) return `Line ${line} of a chunk that its glsl includes: ${cause}`;
  if (+source === OWN_SOURCE) return `Line ${line} of its glsl: ${cause}\n${glsl.split('\n')[+line - 1]?.trim() ?? ''}`;
  return `Its glsl must define vec4 effect(vec4 color, vec2 uv), and close each brace. ${cause ?? log}`;
}

export function importGlslEffect(
  gl: WebGL2RenderingContext,
  name: string,
  code: EffectCode,
  fail: (cause: string) => void,
): ImportedCode {
  const { glsl, uniforms = {}, readsNeighbors, readsDepth } = code;
  if (!glsl) return (fail('It has no glsl, which WebGLRenderer needs.'), {});
  const prefix = `${name}_`;
  // GLSL reserves names with two underscores in a row.
  const ownName = (word: string): string => prefix + word.replace(/^_/, 'x_');
  const own = withoutComments(withChunks(glsl));
  const declared = globalsOf(own);
  const colorAt = readsNeighbors ? `vec4 colorAt(vec2 uv){return sampleNeighbor(${name}Picture,uv);}` : '';
  const offered: Record<string, string> = { ...BUILT_IN, colorAt };
  const used: string[] = own.match(WORD) ?? [];
  const given = Object.keys(offered).flatMap((word) =>
    used.includes(word) && !declared.has(word) ? offered[word] : [],
  );
  const whole = `${withChunks([...new Set(given)].join('\n'))}\n#line 1 ${OWN_SOURCE}\n${own}`;
  // In this order, an effect that defines `texture2D` keeps its own.
  const renamed = withNewLookUps(renameGlobals(whole, globalsOf(whole), ownName));
  const head = `vec4 ${name}(vec4 color,vec2 uv)`;
  const fragment = `${PRECISION}${samplerPrecisionFor(own)}\n${renamed}\n#line 1 2\n${head}{return ${prefix}effect(color,uv);}`;

  // It is tried alone first, as a mistake in it would take the whole picture down.
  const around = `uniform sampler2D ${name}Picture;${STAND_INS}${readsDepth ? DEPTH_STAND_INS : ''}out vec4 hdrResult;`;
  const log = compileErrorOf(
    gl,
    `#version 300 es\n${PRECISION}${around}${withFirstSteps(fragment)}void main(){hdrResult=${name}(vec4(0),vec2(0));}`,
  );
  if (log) fail(explain(log.replaceAll(prefix, ''), glsl, code));
  return {
    prototype: `${head};`,
    fragment,
    vertex: `${head}{return color;}`,
    uniforms: Object.fromEntries(Object.entries(uniforms).map(([key, cell]) => [ownName(key), cell])),
  };
}
