import { gamutToGamut, gamutToXyz } from '../../src/color/gamut.js';
import { dot, type Rgb } from '../../src/color/matrix.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import { Part } from '../../src/gpu/part.js';
import type { Stage } from '../stage.js';
import acuityShader from './acuity.glsl';
import nightShader from './night-vision.glsl';
import { nightVision as group } from './settings.js';

/** Engel's blue shift, in linear Rec.709. */
const NIGHT_COLOR: Rgb = [1.05, 0.97, 1.27];

const settings = { nightVision: group };

/** Takes exposed light and the adapted luminance, and gives the light slightly blurred where it is dark. */
export const nightAcuity: Stage<typeof settings> = {
  settings,
  needsAdaptation: true,
  isOn: ({ nightVision }) => nightVision.enabled,
  create() {
    const part = new Part(acuityShader);
    return {
      draw({ nightVision }, { parts }) {
        parts.push(
          part.set('nightIntensity', nightVision.intensity).set('nightStartLuminance', nightVision.startLuminance),
        );
      },
    };
  },
};

/** Takes that light with its glow, and gives it blue and flat where it is dark. */
export const nightVision: Stage<typeof settings> = {
  settings,
  needsAdaptation: true,
  isOn: ({ nightVision }) => nightVision.enabled,
  create() {
    const part = new Part(nightShader);
    return {
      draw(_, { parts }) {
        const gamut = workingGamut();
        const rows = gamutToGamut('rec709', gamut);
        part
          .matrix('workingToXyz', gamutToXyz(gamut))
          .set('nightColor', dot(rows[0], NIGHT_COLOR), dot(rows[1], NIGHT_COLOR), dot(rows[2], NIGHT_COLOR));
        parts.push(part);
      },
    };
  },
};
