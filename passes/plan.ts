import type { Gamut } from '../src/color/gamut.js';
import type { Rgb } from '../src/color/matrix.js';

/**
 * What follows from the settings, the frame and the output. It is worked out before anything is drawn, and no stage
 * changes it. In `isOn`, it knows only of the stages before that one.
 */
export interface Plan {
  /** Whether a stage that is on reads `adaptedLuminance`. */
  readonly needsAdaptation: boolean;
  /** Whether one reads the level of fierce light. */
  readonly needsFierceLight: boolean;
  /** Whether this chain takes the flat background out, and has not been given a picture without it. */
  readonly takesBackground: boolean;
  /** The flat background, if it is kept out of the picture while exposure and the lens act. */
  readonly background: Readonly<Rgb> | null;
  /** That background as it is put back, if it is. */
  readonly restoredBackground: Readonly<Rgb> | null;
  /** That background as the grade and the LUTs leave it. */
  readonly gradedBackground: Readonly<Rgb> | null;
  /** Whether alpha varies over the picture that is tone mapped. */
  readonly seeThrough: boolean;
  /** Whether there is a tone mapper, and whether it is baked into a LUT. */
  readonly toneMaps: boolean;
  readonly bakesToneMapper: boolean;
  /** Whether a part extends `displayLut`. */
  readonly hasLegacyLuts: boolean;
  /** The primaries of the light that the tone mapper gives. */
  readonly mappedGamut: Gamut;
  /** Whether the host's picture is only exposed, given a glow and tone mapped, so that some pixels' signal may be known at once. */
  readonly onlyExposesAndGlows: boolean;
  /** Whether the sRGB curve is baked too, as no later stage needs linear light. */
  readonly bakesCodes: boolean;
}
