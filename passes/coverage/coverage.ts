import { Part } from '../../src/gpu/part.js';
import type { Stage } from '../stage.js';
import fromAlphaShader from './from-alpha.glsl';
import fromColorShader from './from-color.glsl';

/** Takes what the host knows of a flat background, and gives `uncoveredAt` for the stages that follow. */
export const coverage: Stage<Record<never, never>> = {
  settings: {},
  per: 'frame',
  isOn: (_, { background }) => background.flat,
  create() {
    const fromAlpha = new Part(fromAlphaShader);
    const fromColor = new Part(fromColorShader);
    return {
      draw(_, { parts, frame: { background } }) {
        const { clearedAlpha, cleared } = background;
        fromAlpha.set('coveragePerAlpha', clearedAlpha < 1 ? 1 / (1 - clearedAlpha) : 0);
        parts.push(fromAlpha.set('clearedAlpha', clearedAlpha));
        if (!background.coverageIsKnown) parts.push(fromColor.rgb('keyColor', cleared));
      },
    };
  },
};
