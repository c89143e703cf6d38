import { Part } from '../../src/gpu/part.js';
import type { Stage } from '../stage.js';
import fringeShader from './fringe.glsl';
import grainShader from './grain.glsl';
import { lens } from './settings.js';
import vignetteShader from './vignette.glsl';

const settings = { lens };

const CORNER_STOPS = 3;
/** A grain is one pixel in a picture of this height. */
const GRAIN_ROWS = 720;

export const fringe: Stage<typeof settings> = {
  settings,
  pass: 'effects',
  isOn: ({ lens }) => lens.fringe > 0,
  create() {
    const part = new Part(fringeShader);
    return {
      draw: ({ lens }, { parts, frame }) =>
        void parts.push(
          part.set('fringeShift', lens.fringe / 100).set('hostTexelSize', 1 / frame.width, 1 / frame.height),
        ),
    };
  },
};

export const vignette: Stage<typeof settings> = {
  settings,
  pass: 'effects',
  isOn: ({ lens }) => lens.vignette > 0,
  create() {
    const part = new Part(vignetteShader);
    return {
      draw({ lens }, { parts, view: { whole } }) {
        parts.push(
          part.set('vignetteFalloff', (4 * CORNER_STOPS * lens.vignette) / (whole.width ** 2 + whole.height ** 2)),
        );
      },
    };
  },
};

export const grain: Stage<typeof settings> = {
  settings,
  pass: 'effects',
  per: 'picture',
  isOn: ({ lens }) => lens.grain > 0,
  create() {
    const part = new Part(grainShader);
    return {
      draw({ lens }, { parts, frameNumber, view, request: { output } }) {
        const size = view.whole.height / GRAIN_ROWS;
        // A pixel that is larger than a grain averages some of it away.
        part.set('grainStrength', 0.7 * lens.grain * Math.min(size, 1)).set('grainSeed', frameNumber % 1024);
        part.option('LARGE_GRAIN', size > 1).set('grainsInAPixel', 1 / size);
        parts.push(part.set('grainCeiling', output.peakNits / output.sdrPeakNits));
      },
    };
  },
};
