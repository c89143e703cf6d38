import { FILMIC_DEFAULTS as FILMIC } from '../../src/color/filmic-curve.js';
import { LUT_FILTERS } from '../../src/color/interpolation.js';
import { LUT_INDEX_SPACES } from '../../src/color/lut-index.js';
import { TONE_MAPPERS } from '../../src/color/tone-curves.js';
import { SCENE_TO_SCREEN, SDR_CURVES } from '../../src/color/transfer.js';
import { choice, flag, number, when } from '../../src/settings/schema.js';

const MAY_BE_HDR = { 'display.output': ['auto', 'extended', 'hdr10', 'hlg'] };
const MAY_BE_SDR = { 'display.output': ['auto', 'extended', 'sdr'] };

const filmic = {
  ...when(
    { 'display.filmic.direct.enabled': [false] },
    {
      /** Raise it for deeper shadows. */
      toeStrength: number(FILMIC.toeStrength, 0, 1),
      /** Raise it and the darkening of the shadows reaches further into the mid-tones. */
      toeLength: number(FILMIC.toeLength, 0, 1),
      /** Raise it and brighter highlights keep their detail before they turn white. */
      shoulderStrength: number(FILMIC.shoulderStrength, 0, 16, { unit: 'stops', slider: [0, 8] }),
      /** Raise it and highlights start to roll off at a lower brightness. */
      shoulderLength: number(FILMIC.shoulderLength, 0, 1),
      /** Raise it for more contrast just under white. It makes the curve overshoot, so that its top does not go flat. */
      shoulderAngle: number(FILMIC.shoulderAngle, 0, 1),
    },
  ),
  /** Raise it for darker mid-tones. It is a power that is folded into the curve. */
  gamma: number(FILMIC.gamma, 0.1, 4, { slider: [0.4, 2.2] }),
  /** Keeps bright colours saturated, by mapping their luminance and not each channel. */
  luminanceOnly: flag(false),
  direct: {
    /** Takes the curve from the points below, in place of the toe and shoulder controls. */
    enabled: flag(false),
    ...when(
      { 'display.filmic.direct.enabled': [true] },
      {
        /** Raise it for darker shadows. It is the input at which the curve's straight section starts. */
        x0: number(0.25, 0, 1e4, { slider: [0, 1] }),
        /** Raise it for lighter shadows. It is the output at which the straight section starts. */
        y0: number(0.25, 0, 1),
        /** Raise it for darker highlights. It is the input at which the straight section ends. */
        x1: number(0.75, 0, 1e4, { slider: [0, 2] }),
        /** Raise it for lighter highlights. It is the output at which the straight section ends. */
        y1: number(0.75, 0, 1),
        /** Raise it and brighter highlights keep their detail. It is the input that gives white. */
        whitePoint: number(4, 0.01, 1e5, { slider: [1, 16] }),
        /** Raise it for more contrast just under white. It is how far past the white point the shoulder aims. */
        overshootX: number(0, 0, 1e7, { slider: [0, 32] }),
        /** Raise it for more contrast just under white, too. It is how far above white the shoulder aims. */
        overshootY: number(0, 0, 16, { slider: [0, 2] }),
      },
    ),
  },
};

export const display = {
  /** Chooses the signal. `auto` is `extended`, which is HDR on screen, where both the display and the canvas can show it, and `sdr` elsewhere. `hdr10` and `hlg` write the raw signal, for render targets. */
  output: choice(['auto', 'sdr', 'extended', 'hdr10', 'hlg']),
  /** Chooses the canvas's primaries. `auto` is Display P3 if the renderer's output is, or if both the working space and the display are wide. */
  gamut: when(MAY_BE_SDR, choice(['auto', 'srgb', 'display-p3'])),
  /** Chooses the tone mapper, which fits scene light to the display. `renderer` keeps your app's look by following `renderer.toneMapping`. `aces`, `agx` and `neutral` are three's own curves, and `gt7` is that of Gran Turismo 7. */
  mapper: choice(TONE_MAPPERS),
  /** Raise it and very bright colours drift as they do on film, so that fire turns yellow. At 0 they keep their hue. With `renderer`, it acts only under `NoToneMapping`, where from 0.4 up colours clip as the renderer clips them. */
  hueShift: when({ 'display.mapper': ['frostbite', 'renderer'] }, number(0.4, 0, 1)),
  /** Raise it and brighter highlights keep their detail. It is the exposed luminance that becomes white. */
  reinhardWhitePoint: when({ 'display.mapper': ['reinhard-white'] }, number(4, 0.1, 1e4, { slider: [1, 16] })),
  filmic: when({ 'display.mapper': ['filmic'] }, filmic),
  /** Raise it for a brighter picture on every display. It is how bright an exposed scene value of 1 is shown. */
  paperWhiteNits: number(200, 1, 1e4, { unit: 'nits', slider: [80, 500] }),
  /** Raise it for a darker SDR picture with more room for highlights. It is how bright the display's SDR white is taken to be. */
  sdrPeakNits: number(200, 10, 1e4, { unit: 'nits', slider: [80, 600] }),
  /** Raise it for brighter highlights on an HDR output. A display clips whatever lies above its own peak. */
  hdrPeakNits: when(MAY_BE_HDR, number(1000, 100, 1e4, { unit: 'nits', slider: [400, 4000] })),
  /** Gives HDR outputs the extra contrast that a TV adds to SDR, and raises the peak with it. Each choice names an encoding curve and then the screen's curve. */
  sceneToScreen: when(MAY_BE_HDR, choice(SCENE_TO_SCREEN)),
  /** Chooses the curve that encodes the SDR signal. `bt1886` is a gamma of 2.4. */
  sdrCurve: when(MAY_BE_SDR, choice(SDR_CURVES)),
  /** Hides banding in smooth gradients with a fixed pattern of half a code. */
  dither: flag(true),
  /** Chooses the axes of the LUT that the tone mapper is baked into. `rgb` is the most accurate. */
  lutIndex: choice(LUT_INDEX_SPACES),
  /** Chooses how that LUT is interpolated. `tetrahedral` is the more accurate. */
  lutFilter: choice(LUT_FILTERS),
};
