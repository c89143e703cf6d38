import { choice, flag, number, point, when } from '../../src/settings/schema.js';

export const exposure = {
  /** Adapts the exposure to the scene's brightness, as an eye does. When it is off, only `compensation` and the renderer's exposure act. */
  auto: flag(true),
  /** Raise it by 1 to double the light in the picture. `renderer.toneMappingExposure` multiplies on top. */
  compensation: number(0, -32, 32, { unit: 'stops', slider: [-5, 5] }),
  ...when(
    { 'exposure.auto': [true] },
    {
      /** Raise it and the exposure follows a change of light sooner. At 1 it takes several seconds, as a real eye does. */
      speed: number(4, 0, 1e6, { slider: [0, 20] }),
      /** Lower it and the picture opens up more slowly than it closes, as an eye does. It multiplies `speed` while the scene gets darker. */
      speedIntoDark: number(1, 0, 100, { slider: [0, 2] }),
      /** Raise it and very bright scenes stay brighter. It is the most that adaptation may darken the picture. */
      minStops: number(-16, -32, 32, { unit: 'stops', slider: [-16, 0] }),
      /** Raise it and very dark scenes open up more. It is the most that adaptation may brighten the picture, and it wins over `minStops`. */
      maxStops: number(8, -32, 32, { unit: 'stops', slider: [0, 16] }),
      /** Holds the exposure where it is now. */
      locked: flag(false),
      /** Decides what the exposure goes by. `evaluative` keeps a well-lit scene as it is and rescues the others. The rest bring what they measure to mid-grey. */
      metering: choice(['evaluative', 'average', 'center-weighted', 'spot']),
      /** Where spot metering looks, from the top left of the picture. */
      spotPoint: when({ 'exposure.metering': ['spot'] }, point()),
      /** Raise it and spot metering takes in more of the picture. */
      spotRadius: when(
        { 'exposure.metering': ['spot'] },
        number(0.1, 0.001, 1, { unit: 'of the height', slider: [0.01, 0.5] }),
      ),
      /** Raise it and the meter ignores more of the shadows, which darkens the picture. Pixels under this scene luminance are not measured, and nor are transparent ones. */
      blackLevel: number(0.0001, 0, 1000, { slider: [0, 0.05] }),
    },
  ),
};
