// What three does to the text of a `ShaderMaterial`, and what it puts before it. Lines keep their numbers.
import { ShaderChunk } from 'three';

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const INCLUDE = /^[ \t]*#include +<([\w./]+)>/gm;
const OLD_LOOK_UP = /\btexture(?:2D|Cube)(Proj)?(Lod|Grad)?(?:EXT)?\b/g;
const SAMPLER_TYPE = /\b[iu]?sampler(?:[23]D|Cube)(?:Array)?(?:Shadow)?\b/g;
const UNROLLED_LOOP = /#pragma unroll_loop_start[^]*?#pragma unroll_loop_end/g;

/** Each under a name that it declares. The camera is the scene's, as passes/effects/camera.glsl gives it. */
export const BUILT_IN: Record<string, string> = {
  cameraPosition: '#define cameraPosition effectEye',
  viewMatrix: '#define viewMatrix effectView',
  isOrthographic: '#define isOrthographic effectIsFlat',
  luminance: 'float luminance(vec3 c){return dot(c,lumaWeights);}',
  sRGBTransferOETF: '#include <colorspace_pars_fragment>',
  sRGBTransferEOTF: '#include <colorspace_pars_fragment>',
};

export const withoutComments = (glsl: string): string =>
  glsl.replace(COMMENT, (comment) => comment.replace(/.+/g, ' '));

export const withNewLookUps = (glsl: string): string => glsl.replace(OLD_LOOK_UP, 'texture$1$2');

/** The number by which the driver's log tells the app's own lines from those of a chunk. */
export const OWN_SOURCE = 1;
export const CHUNK_SOURCE = 3;

export const withChunks = (glsl: string, source = OWN_SOURCE): string =>
  glsl.replace(INCLUDE, (_, name: string, at: number, text: string) => {
    const chunk = ShaderChunk[name as 'common'] as string | undefined;
    if (chunk === undefined) return `#error three has no chunk ${name}`;
    const line = text.slice(0, at).split('\n').length;
    return `#line 1 ${CHUNK_SOURCE}\n${withChunks(chunk, CHUNK_SOURCE)}\n#line ${line} ${source}\n`;
  });

export const samplerPrecisionFor = (glsl: string): string =>
  glsl
    .match(SAMPLER_TYPE)
    ?.map((type) => `precision highp ${type};`)
    .join('') ?? '';

/** three unrolls these in the finished program. For a trial, the first step will do. */
export const withFirstSteps = (glsl: string): string =>
  glsl.replace(UNROLLED_LOOP, (loop) => loop.replace(/UNROLLED_LOOP_INDEX|(?<=\[\s*)i(?=\s*])/g, '0'));
