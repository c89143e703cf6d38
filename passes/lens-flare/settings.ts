import type { Texture } from 'three';
import { fadingFlag, number, object, when } from '../../src/settings/schema.js';

export const lensFlare = {
  /** Adds what a lens makes of bright lights. It comes from the bloom, and so grows with `bloom.intensity`. */
  enabled: fadingFlag(true, 'ghosts', 'streak', 'dirtStrength'),
  ...when(
    { 'lensFlare.enabled': [true] },
    {
      /** Raise it for brighter ghosts, which are discs on the line from a light through the middle of the picture. */
      ghosts: number(0.25, 0, 16, { slider: [0, 1] }),
      /** Raise it for a brighter level streak through each light, as from an anamorphic lens. */
      streak: number(0.25, 0, 16, { slider: [0, 1] }),
      /** A picture of specks and smears on black, which shows near bright lights. It is cropped to cover the view. */
      dirt: object<Texture>(['isTexture'], 'a Texture'),
      /** Raise it and the dirt shows more. */
      dirtStrength: when({ 'lensFlare.dirt': ['*'] }, number(0.3, 0, 16, { slider: [0, 1] })),
    },
  ),
};
