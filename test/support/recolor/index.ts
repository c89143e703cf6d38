// The stage as the entry points would export it.
import { withCode } from '../../../passes/stage.ts';
import { recolor } from './recolor.ts';
import glsl from './recolor.ts?glsl';
import tsl from './recolor.ts?tsl';

export const forWebGl = withCode(recolor, glsl);
export const forWebGpu = withCode(recolor, tsl);
export const forReact = withCode(recolor, glsl, async () => forWebGpu);
