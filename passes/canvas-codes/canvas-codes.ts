// With the renderer's own tone mapping, `HdrPipeline` on `WebGLRenderer` draws the scene just as the canvas would.
import { isLinear } from '../../src/gpu/color-spaces.js';
import { Part } from '../../src/gpu/part.js';
import { ALPHA_STEP } from '../../src/gpu/scene-tap.js';
import type { Stage } from '../stage.js';
import decodeShader from './decode.glsl';
import highlightsShader from './highlights.glsl';

/** Takes the canvas's codes, and gives linear light. */
export const decodeCanvasCodes: Stage<Record<never, never>> = {
  settings: {},
  per: 'frame',
  isOn: (_, frame) => frame.holdsCanvasCodes,
  create(gpu) {
    const part = new Part(decodeShader).set('lightPerAlpha', 1 / ALPHA_STEP);
    return {
      draw(_, { parts, frame }) {
        part.option('LINEAR_CODES', isLinear(gpu.outputColorSpace));
        parts.push(part.option('PREMULTIPLIED_CODES', frame.background.transparent));
      },
    };
  },
};

/** Takes display light that ends at white, and gives its highlights the range of an HDR display. */
export const liftHighlights: Stage<Record<never, never>> = {
  settings: {},
  pass: 'display',
  per: 'picture',
  isOn: (_, frame, { output }) => frame.holdsCanvasCodes && output.peakNits > output.sdrPeakNits,
  create() {
    const part = new Part(highlightsShader);
    return {
      draw: (_, { parts, request: { output } }) =>
        void parts.push(part.set('highlightHeadroom', output.peakNits / output.sdrPeakNits)),
    };
  },
};
