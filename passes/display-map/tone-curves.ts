import { fitSegments } from '../../src/color/filmic-curve.js';
import { gamutToGamut } from '../../src/color/gamut.js';
import { filmicPoints, type Mapping } from '../../src/color/reference.js';
import { ACES_IN, ACES_OUT, AGX_IN, AGX_OUT, MAPPERS } from '../../src/color/tone-curves.js';
import type { Kernel } from '../../src/gpu/kernel.js';

/** Sets the inputs of tone-curves.glsl. */
export function bindToneCurve(kernel: Kernel, mapping: Mapping): void {
  const { mapper } = mapping;
  const { segments, x0, x1 } = fitSegments(filmicPoints(mapping));
  kernel
    .option('MAPPER', MAPPERS.indexOf(mapper))
    .option('ON_LUMINANCE', mapping.filmic.luminanceOnly)
    .matrix('curveIn', mapper === 'aces' ? ACES_IN : AGX_IN)
    .matrix('curveOut', mapper === 'aces' ? ACES_OUT : AGX_OUT)
    .matrix('rec2020ToRec709', gamutToGamut('rec2020', 'rec709'))
    .set('inverseWhiteSquared', mapper === 'reinhard' ? 0 : mapping.reinhardWhitePoint ** -2)
    .vector('toeSegment', segments[0])
    .vector('straightSegment', segments[1])
    .vector('shoulderSegment', segments[2])
    .set('segmentPowers', segments[0][4], segments[1][4], segments[2][4])
    .set('segmentEnds', x0, x1);
}
