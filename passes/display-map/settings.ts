import { FILMIC_DEFAULTS as FILMIC } from '../../src/color/filmic-curve.js';
import { LUT_FILTERS } from '../../src/color/interpolation.js';
import { LUT_INDEX_SPACES } from '../../src/color/lut-index.js';
import { MAPPERS } from '../../src/color/tone-curves.js';
import { SCENE_TO_SCREEN, SDR_CURVES } from '../../src/color/transfer.js';
import { choice, flag, number, when } from '../../src/settings/schema.js';

const MAY_BE_HDR = { 'display.output': ['auto', 'extended', 'hdr10', 'hlg'] };
const MAY_BE_SDR = { 'display.output': ['auto', 'extended', 'sdr'] };

const filmic = {
  ...when(
    { 'display.filmic.direct.enabled': [false] },
    {
      /** How far the toe sags. */
      toeStrength: number(FILMIC.toeStrength, 0, 1),
      /** How much of the range is toe. */
      toeLength: number(FILMIC.toeLength, 0, 1),
      /** The range that the shoulder adds. */
      shoulderStrength: number(FILMIC.shoulderStrength, 0, 16, { unit: 'stops', slider: [0, 8] }),
      /** How much of the range is shoulder. */
      shoulderLength: number(FILMIC.shoulderLength, 0, 1),
      /** Overshoot, which keeps the top of the curve from going flat. */
      shoulderAngle: number(FILMIC.shoulderAngle, 0, 1),
    },
  ),
  /** A power folded into the curve. */
  gamma: number(FILMIC.gamma, 0.1, 4, { slider: [0.4, 2.2] }),
  /** Maps luminance and keeps the colour, instead of mapping each channel. */
  luminanceOnly: flag(false),
  direct: {
    /** Takes the curve from the points below. */
    enabled: flag(false),
    ...when(
      { 'display.filmic.direct.enabled': [true] },
      {
        /** The input at which the straight section starts. */
        x0: number(0.25, 0, 1e4, { slider: [0, 1] }),
        /** The output there. */
        y0: number(0.25, 0, 1),
        /** The input at which it ends. */
        x1: number(0.75, 0, 1e4, { slider: [0, 2] }),
        /** The output there. */
        y1: number(0.75, 0, 1),
        /** The input that gives white. */
        whitePoint: number(4, 0.01, 1e5, { slider: [1, 16] }),
        /** How far past the white point the shoulder aims. */
        overshootX: number(0, 0, 1e7, { slider: [0, 32] }),
        /** How far above white the shoulder aims. */
        overshootY: number(0, 0, 16, { slider: [0, 2] }),
      },
    ),
  },
};

export const display = {
  /** `auto` is `extended` where both display and canvas can show it, else `sdr`. `hdr10` and `hlg` write the raw signal, for render targets. */
  output: choice(['auto', 'sdr', 'extended', 'hdr10', 'hlg']),
  /** The canvas's primaries. `auto` is Display P3 if the renderer's output is, or if both the working space and the display are wide. */
  gamut: when(MAY_BE_SDR, choice(['auto', 'srgb', 'display-p3'])),
  /** How light is fitted to the display. `aces`, `agx` and `neutral` are three's own. */
  mapper: choice(MAPPERS),
  /** 0 keeps the hue of bright colours. 1 maps each channel, which turns fire yellow. */
  hueShift: when({ 'display.mapper': ['frostbite', 'renderer'] }, number(0.4, 0, 1)),
  /** The exposed luminance that becomes white. */
  reinhardWhitePoint: when({ 'display.mapper': ['reinhard-white'] }, number(4, 0.1, 1e4, { slider: [1, 16] })),
  filmic: when({ 'display.mapper': ['filmic'] }, filmic),
  /** How bright an exposed scene value of 1 is. */
  paperWhiteNits: number(200, 1, 1e4, { unit: 'nits', slider: [80, 500] }),
  /** How bright the display's SDR white is taken to be. Raising it darkens SDR, and leaves more room for highlights. */
  sdrPeakNits: number(200, 10, 1e4, { unit: 'nits', slider: [80, 600] }),
  /** The brightest that an HDR output gets. */
  hdrPeakNits: when(MAY_BE_HDR, number(1000, 100, 1e4, { unit: 'nits', slider: [400, 4000] })),
  /** Gives HDR outputs the contrast that a TV adds to SDR: an encoding curve, then the screen's. It raises the peak too. */
  sceneToScreen: when(MAY_BE_HDR, choice(SCENE_TO_SCREEN)),
  /** The curve of the SDR signal. `bt1886` is gamma 2.4. */
  sdrCurve: when(MAY_BE_SDR, choice(SDR_CURVES)),
  /** Hides banding with a fixed pattern of half a code. */
  dither: flag(true),
  /** The axes of the baked LUT. */
  lutIndex: choice(LUT_INDEX_SPACES),
  /** How the baked LUT is read. */
  lutFilter: choice(LUT_FILTERS),
};
