import { fadingFlag, number, when } from '../../src/settings/schema.js';

export const nightVision = {
  /** Turns dark scenes blue, flat and soft, as the eye sees them at night. Bright lights keep their colour. */
  enabled: fadingFlag(false, 'intensity'),
  ...when(
    { 'nightVision.enabled': [true] },
    {
      /** Raise it for more of that in full darkness. */
      intensity: number(1, 0, 1),
      /** Raise it and night sets in while the scene is still brighter. It starts at this adapted luminance, and is complete at a tenth of it. */
      startLuminance: number(0.05, 1e-6, 1e6, { slider: [0.001, 1] }),
    },
  ),
};
