import { withCode } from '../stage.js';
import { refinement as stage } from './refinement.js';
import code from './refinement.ts?glsl';

export const refinement = withCode(stage, code, async () => (await import('./for-webgpu.js')).refinement);
