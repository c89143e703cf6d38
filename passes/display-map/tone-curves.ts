import { fitSegments } from '../../src/color/filmic-curve.js';
import { gamutToGamut } from '../../src/color/gamut.js';
import { filmicPoints, type Mapping } from '../../src/color/reference.js';
import {
  ACES_IN,
  ACES_OUT,
  AGX_IN,
  AGX_OUT,
  clippedShare,
  toneCurveOf,
  type RendererCurve,
} from '../../src/color/tone-curves.js';
import { inputsOf, type Including } from '../../src/gpu/part.js';
import type curvesShader from './tone-curves.glsl';

/** Sets the inputs of tone-curves.glsl. */
export function setToneCurve(part: Including<typeof curvesShader>, mapping: Mapping, curve: RendererCurve): void {
  const mapper = toneCurveOf(mapping.mapper, curve);
  const { segments, x0, x1 } = fitSegments(filmicPoints(mapping));
  inputsOf(part)
    .option('MAPPER', mapper)
    .option('ON_LUMINANCE', mapping.filmic.luminanceOnly)
    .matrix('curveIn', mapper === 'aces' ? ACES_IN : mapper === 'gt7' ? gamutToGamut('rec709', 'rec2020') : AGX_IN)
    .matrix('curveOut', mapper === 'aces' ? ACES_OUT : AGX_OUT)
    .matrix('rec2020ToRec709', gamutToGamut('rec2020', 'rec709'))
    .set('reinhardInverseWhiteSquared', mapper === 'reinhard' ? 0 : mapping.reinhardWhitePoint ** -2)
    .set('clippedShare', clippedShare(mapping.hueShift))
    .set('toeEnd', x0)
    .set('straightEnd', x1);
  const [toe, straight, shoulder] = segments;
  inputsOf(part)
    .set('toeOrigin', toe[0], toe[2])
    .set('toeScale', toe[1], toe[3])
    .set('toePower', toe[4])
    .set('straightOrigin', straight[0], straight[2])
    .set('straightScale', straight[1], straight[3])
    .set('straightPower', straight[4])
    .set('shoulderOrigin', shoulder[0], shoulder[2])
    .set('shoulderScale', shoulder[1], shoulder[3])
    .set('shoulderPower', shoulder[4]);
}
