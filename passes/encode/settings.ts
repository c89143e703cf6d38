import type { Texture } from 'three';
import { number, object, vector, when } from '../../src/settings/schema.js';

export const ui = {
  /** An sRGB picture with alpha, stretched over the finished frame. Exposure, bloom and the grade leave it alone. */
  texture: object<Texture>(['isTexture'], 'a Texture'),
  ...when(
    { 'ui.texture': ['*'] },
    {
      /** Raise it for a brighter UI on an HDR output. On SDR, its white is always the display's white. */
      nits: number(200, 1, 1e4, { unit: 'nits', slider: [80, 500] }),
      /** The part of the texture that is not empty, from the top left of the picture. The rest is skipped, which saves time. */
      rect: vector<[x: number, y: number, width: number, height: number]>([0, 0, 1, 1], ['x', 'y', 'width', 'height'], {
        min: 0,
        max: 1,
      }),
    },
  ),
};
