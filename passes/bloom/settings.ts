import { fadingFlag, flag, number, when } from '../../src/settings/schema.js';

export const bloom = {
  /** Adds a glow around bright light. */
  enabled: fadingFlag(true, 'intensity', 'scatter'),
  ...when(
    { 'bloom.enabled': [true] },
    {
      /** Raise it for a stronger glow. It is the fraction of the bright light that is added back. */
      intensity: number(0.15, 0, 100, { slider: [0, 1] }),
      /** Raise it for a wider, softer glow. Its size follows the picture's height, whatever the resolution. */
      radius: number(0.5, 0, 1),
      /** Raise it and only brighter things glow. A colour glows once its largest channel passes this after exposure, where 1 is paper white. */
      threshold: number(1, 0, 1e4, { slider: [0, 10] }),
      /** Raise it for a fiercer glow from the very brightest things, such as the sun, and lower it to calm sparkles. It is the most light that one pixel gives to the glow. */
      offset: number(16, 0.01, 1e4, { slider: [1, 100] }),
      /** Lets only the objects that are marked with a `glow` do so. */
      markedOnly: flag(false),
      /** Raise it for a soft haze over everything, as from a misted lens. It spreads this fraction of all light, with no threshold, and adds none. */
      scatter: number(0, 0, 1, { slider: [0, 0.3] }),
      /** Raise it for a weaker glow from lamps. Above this brightness, a pixel's glow rises faster towards `bloom.offset`. */
      whitePoint: number(16, 0.01, 1e4, { slider: [1, 64] }),
    },
  ),
};
