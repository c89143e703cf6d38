// What needs no renderer. All of it runs in Node too.
export { blackbody } from '../../src/color/blackbody.js';
export {
  createFilmicCurve,
  type DirectFilmicParameters,
  type FilmicCurve,
  type FilmicParameters,
} from '../../src/color/filmic-curve.js';
export type { LutSpace } from '../../src/color/lut-space.js';
export { createBlackbodyRamp, type BlackbodyRampOptions } from '../../src/gpu/blackbody-ramp.js';
export type { LutLayout } from '../../src/lut/layout.js';
export { LutLoader } from '../../src/lut/loader.js';
export type { Lut } from '../../src/lut/lut.js';
export { parseLut, type LutOptions } from '../../src/lut/parse.js';
export {
  exportGradeLut,
  exportIdentityLut,
  exportViewLut,
  type LutExportOptions,
} from '../../passes/chain/export-luts.js';
export { blendSettings } from '../../passes/chain/blend-settings.js';
export { LOOKS } from '../../passes/chain/looks.js';
export { loadPreset, savePreset } from '../../passes/chain/presets.js';
export {
  applySettings,
  createSettings,
  type HdrOptions,
  type HdrSettings,
  type HdrStages,
} from '../../passes/chain/settings.js';
export type { Effect, EffectOptions } from '../../passes/app-effects.js';
export type { Hdr } from '../../passes/chain/members.js';
export type { Mark } from '../../passes/marks.js';
export type { HdrStatus } from '../../passes/chain/status.js';
export { createPeakPattern } from './peak-pattern.js';
