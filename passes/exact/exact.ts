import { gamutToGamut } from '../../src/color/gamut.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import { Part } from '../../src/gpu/part.js';
import type { Stage } from '../stage.js';
import layShader from './lay.glsl';
import liftShader from './lift.glsl';

/** Takes the masks of objects that are marked `exact`, and gives the picture without them. */
export const liftExactObjects: Stage<Record<never, never>> = {
  settings: {},
  per: 'picture',
  needsMarks: ['exact'],
  isOn: (_, { marks }) => marks.any('exact'),
  create() {
    const part = new Part(liftShader);
    return { draw: (_, { parts }) => void parts.push(part) };
  },
};

/** Takes display light, and gives it with those objects on top, in their own colours. */
export const layExactObjects: Stage<Record<never, never>> = {
  settings: {},
  per: 'picture',
  needsLinearLight: true,
  isOn: (_, { marks }) => marks.any('exact'),
  create() {
    const part = new Part(layShader);
    return {
      draw(_, { parts, request: { output } }) {
        part.matrix('exactToDisplay', gamutToGamut(workingGamut(), output.gamut));
        parts.push(part.set('mostExactLight', output.peakNits / output.sdrPeakNits));
      },
    };
  },
};
