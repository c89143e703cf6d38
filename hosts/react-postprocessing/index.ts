// For the EffectComposer of @react-three/postprocessing.
export { ambientOcclusion } from '../../passes/ambient-occlusion/for-webgl.js';
export { lensFlare } from '../../passes/lens-flare/for-webgl.js';
export { refinement } from '../../passes/refinement/for-webgl.js';
export type { Effect, EffectOptions } from '../../passes/app-effects.js';
export type { Hdr } from '../../passes/chain/members.js';
export { HdrEffect, type HdrEffectProps } from '../react/effect.js';
export { HdrMark, type HdrMarkProps } from '../react/mark.js';
export type { HdrProps } from '../react/use-hdr.js';
export { HdrPass } from './pass.js';
