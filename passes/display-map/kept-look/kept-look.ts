// With the renderer's own tone mapping, `HdrPipeline` on `WebGLRenderer` gives the canvas's picture beside the light.
import { gamutToGamut } from '../../../src/color/gamut.js';
import { clippedShare } from '../../../src/color/tone-curves.js';
import { gamutOf, isLinear, workingGamut } from '../../../src/gpu/color-spaces.js';
import { Part } from '../../../src/gpu/part.js';
import { Watch } from '../../../src/gpu/watch.js';
import type { Stage } from '../../stage.js';
import { display } from '../settings.js';
import { setToneCurve } from '../tone-curves.js';
import developShader from './develop.glsl';
import readShader from './read.glsl';
import surplusShader from './surplus.glsl';
import unchangedShader from './unchanged.glsl';

const settings = { display };

/** Takes the canvas's picture, and gives the slots of canvas-picture.glsl for the stages that follow. */
export const readCanvasPicture: Stage<typeof settings> = {
  settings,
  per: 'frame',
  isOn: (_, frame) => !!frame.canvasPicture,
  create(gpu) {
    const part = new Part(readShader);
    const curveInputs = new Watch();
    return {
      draw({ display }, { parts, frame, revision }) {
        const gamut = gamutOf(gpu.outputColorSpace);
        if (curveInputs.see(display).see(revision).see(frame.curve).changed()) setToneCurve(part, display, frame.curve);
        part
          .option('OVER_PAGE', frame.background.transparent)
          .option('STRAIGHT_CODES', frame.outputIsStraight)
          .option('LINEAR_CODES', isLinear(gpu.outputColorSpace))
          .option('OTHER_PRIMARIES', gamut !== workingGamut())
          .matrix('canvasToWorking', gamutToGamut(gamut, workingGamut()))
          .texture('canvasCodes', frame.canvasPicture);
        parts.push(part);
      },
      release: () => void part.texture('canvasCodes', null),
    };
  },
};

/** Takes the changed light, and gives the canvas's picture with the same change, as display light. */
export const developPicture: Stage<typeof settings> = {
  settings,
  per: 'picture',
  isOn: (_, frame) => !!frame.canvasPicture,
  create(gpu) {
    const develop = new Part(developShader);
    const surplus = new Part(surplusShader);
    const unchanged = new Part(unchangedShader);
    return {
      draw({ display }, { parts, frame, plan, request: { output, toHost } }) {
        develop.set('keptPaperWhite', output.paperWhiteNits / output.sdrPeakNits);
        parts.push(develop.set('keptHeadroom', output.peakNits / output.sdrPeakNits));
        if (toHost && frame.background.transparent) parts.push(surplus);
        const hasCanvasSignal =
          output.signal === 'sdr' && output.sdrCurve === 'srgb' && output.gamut === gamutOf(gpu.outputColorSpace);
        const clipsAsCanvas = frame.curve !== 'none' || clippedShare(display.hueShift) === 1;
        if (plan.onlyExposesAndGlows && hasCanvasSignal && clipsAsCanvas) parts.push(unchanged);
      },
    };
  },
};
