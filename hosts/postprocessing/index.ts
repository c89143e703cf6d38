export type { Effect, EffectOptions } from '../../passes/app-effects.js';
export type { Hdr } from '../../passes/chain/members.js';
export type { HdrOptions, HdrSettings, HdrStages } from '../../passes/chain/settings.js';
export type { Mark } from '../../passes/marks.js';
export type { HdrStatus } from '../../passes/chain/status.js';
export { enableHdrCanvas, type HdrCanvas } from '../../src/gpu/canvas/webgl-canvas.js';
export { SdrSource } from '../composer/sdr-source.js';
export { HdrPass } from './passes.js';
export * from './single-passes.js';
