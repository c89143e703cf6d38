import { choice, flag, number, point, when } from '../../src/settings/schema.js';

export const depthOfField = {
  /** Blurs what is nearer or farther than the focus. */
  enabled: flag(false),
  ...when(
    { 'depthOfField.enabled': [true] },
    {
      /** The sharpest distance, along the camera's axis. */
      focusDistance: when(
        { 'depthOfField.autofocus': [false] },
        number(10, 0, 1e12, { unit: 'world units', slider: [0, 50] }),
      ),
      /** The depth of the sharp zone, centred on the focus. Blur grows over about twice this distance beyond it. */
      focusRange: number(2, 0, 1e12, { unit: 'world units', slider: [0, 20] }),
      /** The radius of the largest blur. */
      maxBlur: number(0.02, 0, 0.1, { unit: 'of the height', slider: [0, 0.05] }),
      /** Focuses on whatever is at `focusPoint`. */
      autofocus: flag(false),
      ...when(
        { 'depthOfField.autofocus': [true] },
        {
          /** Where autofocus looks, from the top left of the picture. */
          focusPoint: point(),
          /** How fast autofocus follows. */
          focusSpeed: number(5, 0, 1e6, { unit: 'per second', slider: [0, 20] }),
        },
      ),
      /** Blurs alpha too, which doubles the cost. `auto` does so when the clear colour is transparent and the scene has no background. */
      blurAlpha: choice(['auto', 'on', 'off']),
    },
  ),
};
