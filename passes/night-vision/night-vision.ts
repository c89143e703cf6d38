import { gamutToGamut, gamutToXyz, type Gamut } from '../../src/color/gamut.js';
import { dot, type Rgb } from '../../src/color/matrix.js';
import type { Kernel } from '../../src/gpu/kernel.js';
import type { HdrSettings } from '../settings.js';

const NIGHT_COLOR: Rgb = [1.05, 0.97, 1.27];

/** Sets the inputs of night-vision.glsl. */
export function bindNightVision(kernel: Kernel, { nightVision }: HdrSettings, working: Gamut): void {
  const rows = gamutToGamut('rec709', working);
  kernel
    .matrix('workingToXyz', gamutToXyz(working))
    .set('nightColor', dot(rows[0], NIGHT_COLOR), dot(rows[1], NIGHT_COLOR), dot(rows[2], NIGHT_COLOR))
    .set('nightTerms', nightVision.intensity, nightVision.startLuminance);
}
