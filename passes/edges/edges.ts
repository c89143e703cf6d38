import { Part } from '../../src/gpu/part.js';
import type { Stage } from '../stage.js';
import edgesShader from './edges.glsl';

export const smoothEdges: Stage<Record<never, never>> = {
  settings: {},
  pass: 'display',
  isOn: (_, frame) => frame.antialiased,
  create() {
    const part = new Part(edgesShader);
    return {
      draw(_, { frame, parts, backdrop, request: { output } }) {
        const { transparent, cleared } = frame.background;
        part.option('OVER_PAGE', transparent).set('backgroundLevel', backdrop ? Math.max(...cleared) : 0);
        parts.push(part.set('brightestShown', output.peakNits / output.paperWhiteNits));
      },
    };
  },
};
