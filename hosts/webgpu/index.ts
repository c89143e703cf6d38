// For WebGPURenderer, on WebGPU or its WebGL2 back end.
export { ambientOcclusion } from '../../passes/ambient-occlusion/for-webgpu.js';
export { lensFlare } from '../../passes/lens-flare/for-webgpu.js';
export { refinement } from '../../passes/refinement/for-webgpu.js';
export type { Effect, EffectOptions } from '../../passes/app-effects.js';
export type { Hdr } from '../../passes/chain/members.js';
export type { HdrOptions, HdrSettings, HdrStages } from '../../passes/chain/settings.js';
export type { Mark } from '../../passes/marks.js';
export type { HdrStatus } from '../../passes/chain/status.js';
export { createHdrRenderer, type HdrRenderer } from '../../src/gpu/node/create-renderer.js';
export { hdr, type HdrNode } from './node.js';
export { HdrPipeline } from './pipeline.js';
export { SdrSource } from './sdr-source.js';
