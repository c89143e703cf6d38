import { number, point, rgb } from '../../src/settings/schema.js';

export const lens = {
  /** Raise it to darken the picture towards its corners. At 1 they are 3 stops darker. */
  vignette: number(0, 0, 1),
  /** At 1 the vignette grows all the way from the centre to the corners. Lower it for a clear middle and a harder edge. */
  vignetteSoftness: number(1, 0, 1),
  /** At 1 the vignette is a circle. Lower it for an oval, which at 0 has the proportions of the picture. */
  vignetteRoundness: number(1, 0, 1),
  /** The middle of the vignette, from the top left of the picture. */
  vignetteCenter: point(),
  /** The colour that the vignette fades to, as linear light whose 1 is paper white. */
  vignetteColor: rgb([0, 0, 0], 0, 16, [0, 1]),
  /** Raise it to spread edges into a spectrum, more so towards the corners (lateral chromatic aberration). At 1, red and blue each shift by 1% of their distance from the centre. */
  fringe: number(0, 0, 4, { slider: [0, 1] }),
  /** Raise it for stronger film grain. The grain leaves the mean brightness as it is, and its size follows the picture's height. */
  grain: number(0, 0, 1),
};
