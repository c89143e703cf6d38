import { fadingFlag, flag, number, when } from '../../src/settings/schema.js';

export const bloom = {
  /** A glow around bright light. */
  enabled: fadingFlag(true, 'intensity', 'scatter'),
  ...when(
    { 'bloom.enabled': [true] },
    {
      /** The share of the bright light that is added back as glow. */
      intensity: number(0.15, 0, 100, { slider: [0, 1] }),
      /** 0 is a tight halo, 1 a wide veil. The size follows the picture's height, whatever its resolution. */
      radius: number(0.5, 0, 1),
      /** A colour whose largest channel is below this, once exposed, does not glow. 1 is paper white. */
      threshold: number(1, 0, 1e4, { slider: [0, 10] }),
      /** The most light that one pixel gives to the glow. Lower it to calm sparkles, raise it for a fiercer sun. */
      offset: number(16, 0.01, 1e4, { slider: [1, 100] }),
      /** Only objects that are marked to glow do. */
      markedOnly: flag(false),
      /** The share of all light that the lens spreads, with no threshold. The picture keeps its energy. */
      scatter: number(0, 0, 1, { slider: [0, 0.3] }),
      /** Light above this level reaches that limit sooner. */
      whitePoint: number(16, 0.01, 1e4, { slider: [1, 64] }),
    },
  ),
};
