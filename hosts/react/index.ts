// For React Three Fiber, on either renderer.
export { ambientOcclusion } from '../../passes/ambient-occlusion/for-react.js';
export { lensFlare } from '../../passes/lens-flare/for-react.js';
export { refinement } from '../../passes/refinement/for-react.js';
export type { Effect, EffectOptions } from '../../passes/app-effects.js';
export type { Hdr } from '../../passes/chain/members.js';
export { HdrEffect, type HdrEffectProps } from './effect.js';
export { HdrMark, type HdrMarkProps } from './mark.js';
export { HdrPipeline } from './pipeline.js';
export type { HdrProps } from './use-hdr.js';
