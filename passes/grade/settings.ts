import { NEUTRAL_KELVIN } from '../../src/color/grade.js';
import type { Lut } from '../../src/lut/lut.js';
import { number, object, rgb, when } from '../../src/settings/schema.js';

const LUT = 'the result of parseLut';

export const liveGrade = {
  whiteBalance: {
    /** Raise it for a warmer picture. It is the colour temperature of the light that is made to look white. */
    temperatureKelvin: number(NEUTRAL_KELVIN, 2000, 40000, { unit: 'K', slider: [2500, 15000] }),
    /** Raise it for a more magenta picture, and lower it for a greener one. */
    tint: number(0, -1, 1),
  },
  mixer: {
    /** How much of the red, green and blue that come in goes into red. Raise a number and that colour turns redder. */
    red: rgb([1, 0, 0], -4, 4, [-1, 2]),
    /** How much of each goes into green. Raise a number and that colour turns greener. */
    green: rgb([0, 1, 0], -4, 4, [-1, 2]),
    /** How much of each goes into blue. Raise a number and that colour turns bluer. */
    blue: rgb([0, 0, 1], -4, 4, [-1, 2]),
  },
  cdl: {
    /** Raise it to brighten a channel, most visibly in the highlights. It is the ASC CDL's multiplier, on linear light whose 1 is paper white. */
    slope: rgb([1, 1, 1], 0, 16, [0, 2]),
    /** Raise it to lift a channel's blacks. It is added after the slope. */
    offset: rgb([0, 0, 0], -1, 1, [-0.05, 0.05]),
    /** Raise it to darken a channel's mid-tones. It is the exponent, after the offset. */
    power: rgb([1, 1, 1], 0.1, 4, [0.5, 2]),
    /** Raise it for stronger colours. It is the last step of the ASC CDL. */
    saturation: number(1, 0, 4, { slider: [0, 2] }),
  },
  /** Raise a channel to brighten or tint the shadows. It acts fully from 4 stops under mid-grey. */
  shadows: rgb([1, 1, 1], 0, 16, [0, 2]),
  /** Raise a channel to brighten or tint the tones around mid-grey. */
  midtones: rgb([1, 1, 1], 0, 16, [0, 2]),
  /** Raise a channel to brighten or tint the highlights. It acts fully from 3 stops over mid-grey. */
  highlights: rgb([1, 1, 1], 0, 16, [0, 2]),
  /** Raise it for darker shadows and brighter light tones. Black, 0.5 and paper white stay in place. */
  contrast: number(0, -1, 1.9, { slider: [-1, 1.5] }),
  /** Raise it for stronger colours. At 0 the picture is grey. */
  saturation: number(1, 0, 4, { slider: [0, 2] }),
  /** Raise it to strengthen dull colours, while vivid ones stay as they are. */
  vibrance: number(0, -1, 1),
  keepColor: {
    /** Raise it to fade all hues but one to grey. */
    amount: number(0, 0, 1),
    /** Raise it to move the kept hue from red, at 0, through green, at 120, to blue, at 240. */
    hueDegrees: number(0, 0, 360, { unit: '°' }),
    /** Raise it to keep more of the hues on either side of that one. */
    widthDegrees: number(50, 5, 280, { unit: '°' }),
  },
};

export const grade = {
  /** Applies a LUT file, after the live grade. */
  lut: object<Lut>(['isLut'], LUT),
  /** The LUT that `fade` leads to. With null, it fades to none. */
  nextLut: object<Lut>(['isLut'], LUT),
  ...when(
    { 'grade.lut': ['*'], 'grade.nextLut': ['*'] },
    {
      /** Raise it to cross-fade from `lut` to `nextLut`. */
      fade: number(0, 0, 1),
      /** Raise it to apply the LUTs more strongly. */
      intensity: number(1, 0, 1),
    },
  ),
  ...liveGrade,
};
