import { Part } from '../../src/gpu/part.js';
import type { Stage } from '../stage.js';
import edgesShader from './edges.glsl';

const BLACK = [0, 0, 0];

/** Takes multisampled light, and gives it with the edges of bright lights dimmed so that they look smooth. */
export const smoothEdges: Stage<Record<never, never>> = {
  settings: {},
  // An app that keeps its renderer's look keeps its edges.
  isOn: (_, frame) => frame.antialiased && !frame.followsRenderer,
  create() {
    const part = new Part(edgesShader);
    return {
      draw(_, { parts, plan, frame, request: { output } }) {
        const { transparent } = frame.background;
        part.option('OVER_THE_PAGE', transparent).rgb('edgeBackground', (!transparent && plan.background) || BLACK);
        parts.push(part.set('brightestShown', output.peakNits / output.paperWhiteNits));
      },
    };
  },
};
