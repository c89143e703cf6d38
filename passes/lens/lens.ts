import { mix } from '../../src/color/matrix.js';
import { Part } from '../../src/gpu/part.js';
import type { Stage } from '../stage.js';
import fringeShader from './fringe.glsl';
import grainShader from './grain.glsl';
import { lens } from './settings.js';
import vignetteShader from './vignette.glsl';

const settings = { lens };

/** How much darker a vignette of 1 makes the corners. */
const CORNER_STOPS = 3;
/** The largest change that a grain of 1 makes, as a fraction of the light. */
const GRAIN_STRENGTH = 0.7;
const BLACK = [0, 0, 0];
/** A grain is one pixel in a picture of this height. */
const GRAIN_ROWS = 720;

/** Takes the sharp and the blurred light, and gives them with each colour at its own size. */
export const fringe: Stage<typeof settings> = {
  settings,
  isOn: ({ lens }) => lens.fringe > 0,
  create() {
    const part = new Part(fringeShader);
    return {
      draw({ lens }, { parts, plan }) {
        parts.push(part.set('fringeShift', lens.fringe / 100).rgb('fringeBackground', plan.background ?? BLACK));
      },
    };
  },
};

/** Takes the light over its background, and gives it faded towards the corners. */
export const vignette: Stage<typeof settings> = {
  settings,
  isOn: ({ lens }) => lens.vignette > 0,
  create() {
    const part = new Part(vignetteShader);
    return {
      draw({ lens }, { parts, view }) {
        const { width, height } = view.whole;
        const { vignetteCenter: center, vignetteRoundness: roundness } = lens;
        const round = 2 / Math.hypot(width, height);
        part
          .set('vignetteCenter', (center[0] - 0.5) * width, (0.5 - center[1]) * height)
          .set('vignetteScale', mix(Math.SQRT2 / width, round, roundness), mix(Math.SQRT2 / height, round, roundness))
          // The hardest edge is still a pixel or two wide.
          .set('vignetteSteepness', 1 / Math.max(lens.vignetteSoftness, 4 / height))
          .set('vignetteStops', CORNER_STOPS * lens.vignette)
          .rgb('vignetteColor', lens.vignetteColor);
        parts.push(part);
      },
    };
  },
};

/** Takes display light, and gives it with noise. */
export const grain: Stage<typeof settings> = {
  settings,
  per: 'picture',
  needsLinearLight: true,
  isOn: ({ lens }) => lens.grain > 0,
  create() {
    const part = new Part(grainShader);
    return {
      draw({ lens }, { parts, frameNumber, view, request: { output } }) {
        const size = view.whole.height / GRAIN_ROWS;
        // A pixel that is larger than a grain averages some of it away.
        part.set('grainStrength', GRAIN_STRENGTH * lens.grain * Math.min(size, 1)).set('grainSeed', frameNumber % 1024);
        part.option('LARGE_GRAIN', size > 1).set('grainsInAPixel', 1 / size);
        parts.push(part.set('grainCeiling', output.peakNits / output.sdrPeakNits));
      },
    };
  },
};
