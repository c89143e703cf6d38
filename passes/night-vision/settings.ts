import { fadingFlag, number, when } from '../../src/settings/schema.js';

export const nightVision = {
  /** In the dark, sight turns blue, flat and soft. Bright lights keep their colour. */
  enabled: fadingFlag(false, 'intensity'),
  ...when(
    { 'nightVision.enabled': [true] },
    {
      /** How much of the effect shows in full darkness. */
      intensity: number(1, 0, 1),
      /** The adapted scene luminance at which it starts. It is complete at a tenth of this. */
      startLuminance: number(0.05, 1e-6, 1e6, { slider: [0.001, 1] }),
    },
  ),
};
