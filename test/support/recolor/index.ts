// The stage as the entry points would export it.
import { recolor } from './recolor.ts';
import glsl from './recolor.ts?glsl';
import tsl from './recolor.ts?tsl';

export const forWebGl = { ...recolor, code: glsl };
export const forWebGpu = { ...recolor, code: tsl };
export const forReact = { ...forWebGl, forWebGpu: async () => forWebGpu };
