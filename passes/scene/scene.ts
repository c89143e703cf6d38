import { gamutToXyz } from '../../src/color/gamut.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import type { Kernel } from '../../src/gpu/kernel.js';
import type { Frame } from '../frame.js';

/** Sets the inputs of scene.glsl. */
export const bindScene = (kernel: Kernel, frame: Frame): Kernel =>
  kernel
    .texture('sceneColor', frame.color)
    .set('sceneSize', frame.width, frame.height)
    .vector('lumaWeights', gamutToXyz(workingGamut())[1]);
