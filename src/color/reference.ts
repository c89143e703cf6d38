// The colour half of the frame in double precision: what the baked LUT and the last draw must agree with.
import { frostbiteToneMap, shoulder } from './frostbite.js';
import {
  createFilmicCurve,
  toDirectParameters,
  type DirectFilmicParameters,
  type FilmicParameters,
} from './filmic-curve.js';
import { gamutToGamut, type Gamut } from './gamut.js';
import { fitChroma, fitRange } from './gamut-fit.js';
import { createLiveGrade, type LiveGrade } from './grade.js';
import { gt7ToneMap } from './gt7.js';
import { applyLut, isLegacy, takesCameraLog, type SpacedLut } from './lut-space.js';
import { clamp, mapRgb, mixRgb, scaleRgb, transform, type Rgb } from './matrix.js';
import {
  aces,
  agx,
  exponential,
  hejl,
  highlightGain,
  keepHue,
  neutral,
  onLuminance,
  reinhard,
  toneCurveOf,
  uncharted2,
  type ToneMapper,
  type RendererCurve,
  type ToneCurve,
} from './tone-curves.js';
import { sceneToScreen, type SceneToScreen } from './transfer.js';

export interface LutSlots {
  lut: SpacedLut | null;
  nextLut: SpacedLut | null;
  fade: number;
  intensity: number;
}

export interface Mapping {
  mapper: ToneMapper;
  hueShift: number;
  paperWhiteNits: number;
  sdrPeakNits: number;
  reinhardWhitePoint: number;
  filmic: FilmicParameters & { luminanceOnly: boolean; direct: DirectFilmicParameters & { enabled: boolean } };
}

/** The display that the picture is mapped for. */
export interface DisplayVolume {
  peakNits: number;
  gamut: Gamut;
  sceneToScreen: SceneToScreen;
}

export function filmicPoints({ filmic }: Mapping): DirectFilmicParameters {
  const { enabled, ...points } = filmic.direct;
  return enabled ? { ...points, gamma: filmic.gamma } : toDirectParameters(filmic);
}

/** The two LUT slots, cross-faded. Legacy LUTs act after the tone mapper, all others before it. */
export function applyLuts(slots: LutSlots, legacy: boolean, c: Rgb, apply: (lut: SpacedLut) => Rgb): Rgb {
  const [from, to] = [slots.lut, slots.nextLut].map((lut) => (lut && isLegacy(lut) === legacy ? apply(lut) : c));
  return mixRgb(c, mixRgb(from, to, slots.fade), slots.intensity);
}

/** Exposed linear Rec.709 to the same, graded. */
export function createSceneGrade(grade: LiveGrade & LutSlots, paperWhiteNits: number): (scene: Rgb) => Rgb {
  const live = createLiveGrade(grade);
  return (scene) => {
    const c = live(scene);
    return applyLuts(grade, false, c, (lut) => applyLut(lut, c, paperWhiteNits));
  };
}

function createToneCurve(mapping: Mapping, mapper: Exclude<ToneCurve, 'frostbite' | 'gt7'>): (c: Rgb) => Rgb {
  const { evaluate } = createFilmicCurve(filmicPoints(mapping));
  return {
    filmic: (c: Rgb): Rgb => (mapping.filmic.luminanceOnly ? onLuminance(c, evaluate) : mapRgb(c, evaluate)),
    reinhard: (c: Rgb): Rgb => reinhard(c, Infinity),
    'reinhard-white': (c: Rgb): Rgb => reinhard(c, mapping.reinhardWhitePoint),
    'reinhard-channels': (c: Rgb): Rgb => mapRgb(c, (x) => x / (1 + x)),
    'keep-hue': (c: Rgb): Rgb => keepHue(c, mapping.hueShift),
    none: (c: Rgb): Rgb => c,
    exponential,
    hejl,
    uncharted2,
    aces,
    agx,
    neutral,
  }[mapper];
}

/** Graded linear Rec.709, whose 1.0 is paper white, to nits in the display's primaries. */
export function createDisplayMap(
  mapping: Mapping,
  slots: LutSlots,
  display: DisplayVolume,
  rendererCurve: RendererCurve = 'none',
): (graded: Rgb) => Rgb {
  const { mapper, sdrPeakNits } = mapping;
  const headroom = display.peakNits / sdrPeakNits;
  const limit = sceneToScreen(headroom, display.sceneToScreen);
  const toDisplay = gamutToGamut('rec709', display.gamut);
  const name = toneCurveOf(mapper, rendererCurve);
  const curve = name === 'frostbite' || name === 'gt7' || mapper === 'none' ? null : createToneCurve(mapping, name);

  return (graded) => {
    const x = scaleRgb(graded, mapping.paperWhiteNits / sdrPeakNits);
    // How much brighter than SDR this display shows the colour: 1 in the mid-tones, `headroom` at the top.
    const largest = Math.max(...x, 1e-9);
    const gain =
      mapper === 'renderer'
        ? highlightGain(largest, headroom)
        : (headroom * shoulder(largest / headroom)) / shoulder(largest);

    let c = mapRgb(x, (v) => Math.max(v, 0));
    if (mapper === 'frostbite') c = scaleRgb(frostbiteToneMap(scaleRgb(x, 1 / headroom), mapping.hueShift), headroom);
    else if (mapper === 'gt7')
      c = scaleRgb(gt7ToneMap(scaleRgb(x, sdrPeakNits / 100), display.peakNits / 100), 100 / sdrPeakNits);
    else if (curve && mapper === 'renderer') c = mapRgb(curve(c), (v) => clamp(v, 0, 1) * gain);
    else if (curve) c = scaleRgb(curve(c), gain);

    const shown = mapper === 'frostbite' ? c : mapRgb(c, (v) => clamp(v, 0, headroom));
    const overSdr = Math.max(gain, ...shown);
    const sdr = scaleRgb(shown, 1 / overSdr);
    if (isLegacy(slots.lut) || isLegacy(slots.nextLut)) {
      c = applyLuts(slots, true, shown, (lut) =>
        scaleRgb(applyLut(lut, takesCameraLog(lut) ? graded : sdr, 1), Math.min(overSdr, headroom)),
      );
    }

    if (mapper === 'frostbite') c = fitChroma(c, display.gamut, sdrPeakNits);
    c = mapRgb(c, (v) => sceneToScreen(v, display.sceneToScreen));
    if (mapper === 'frostbite') return scaleRgb(fitRange(transform(toDisplay, c), limit), sdrPeakNits);
    if (mapper === 'gt7') return mapRgb(transform(toDisplay, c), (v) => clamp(v, 0, limit) * sdrPeakNits);
    // The other tone mappers clip in Rec.709, as they do where they come from.
    return transform(
      toDisplay,
      mapRgb(c, (v) => clamp(v, 0, limit) * sdrPeakNits),
    );
  };
}
