import { withCode } from '../stage.js';
import { ambientOcclusion as stage } from './ambient-occlusion.js';
import code from './ambient-occlusion.ts?glsl';

export const ambientOcclusion = withCode(stage, code);
