import { defineSinglePasses } from '../composer/single-passes.js';
import { ChainPass, FLOAT_FIX } from './passes.js';

export const { EyeAdaptationPass, DepthOfFieldPass, BloomPass, GradePass, DisplayMapPass, EncodePass } =
  defineSinglePasses(ChainPass, FLOAT_FIX);

export type EyeAdaptationPass = ChainPass;
export type DepthOfFieldPass = ChainPass;
export type BloomPass = ChainPass;
export type GradePass = ChainPass;
export type DisplayMapPass = ChainPass;
export type EncodePass = ChainPass;
