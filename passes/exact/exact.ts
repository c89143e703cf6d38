import { gamutToGamut } from '../../src/color/gamut.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import { Part } from '../../src/gpu/part.js';
import type { Stage } from '../stage.js';
import exactShader from './exact.glsl';

/** Objects that are marked `exact`. */
export const exactObjects: Stage<Record<never, never>> = {
  settings: {},
  pass: 'effects',
  per: 'picture',
  needsMarks: ['exact'],
  isOn: (_, { marks }) => marks.any('exact'),
  create() {
    const part = new Part(exactShader);
    return {
      draw(_, { parts, request: { output } }) {
        part.matrix('exactToDisplay', gamutToGamut(workingGamut(), output.gamut));
        parts.push(part.set('mostExactLight', output.peakNits / output.sdrPeakNits));
      },
    };
  },
};
