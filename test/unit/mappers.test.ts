import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createFilmicCurve } from 'three-hdr-pipeline';
import { frostbiteToneMap } from '../../src/color/frostbite.ts';
import { gamutToGamut } from '../../src/color/gamut.ts';
import { cubicContrast } from '../../src/color/grade.ts';
import { transform } from '../../src/color/matrix.ts';
import { TONE_MAPPERS } from '../../src/color/tone-curves.ts';
import { largestGap, lutOf, randomColors, warm } from '../support/numbers.ts';
import { FILMIC, FROSTBITE, GT7, GT7_PEAKS, HUE_SHIFTS } from '../support/published.ts';
import { referenceFor } from '../support/reference.ts';

const between = (min, max) =>
  fc.oneof(
    fc.constantFrom(min, max),
    fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000),
  );

function expectRising(curve) {
  const values = Array.from({ length: 400 }, (_, i) => curve.evaluate(1.2 * curve.whitePoint * (i / 399) ** 4));
  expect(values.every((y, i) => Number.isFinite(y) && y >= (values[i - 1] ?? 0) - 1e-9)).toBe(true);
  expect(curve.evaluate(curve.whitePoint)).toBeCloseTo(1, 6);
}

test.each(HUE_SHIFTS)('the Frostbite mapper matches the published one at hue shift %f', (hueShift) => {
  for (const [input, ...outputs] of FROSTBITE) {
    expect(
      largestGap(frostbiteToneMap(input, hueShift), outputs[HUE_SHIFTS.indexOf(hueShift)]),
      `${input}`,
    ).toBeLessThan(1e-4);
  }
});

test.each(GT7_PEAKS)("'gt7' matches the published formulas at a peak of %f", (peak) => {
  const display = { mapper: 'gt7', paperWhiteNits: 100, sdrPeakNits: 250, hdrPeakNits: 100 * peak };
  const map = referenceFor({ display }, peak === 2.5 ? 'sdr' : 'hdr10', { gamut: 'rec2020' });
  for (const [input, ...outputs] of GT7) {
    const shown = map(transform(gamutToGamut('rec2020', 'rec709'), input)).map((nits) => nits / 100);
    const expected = outputs[GT7_PEAKS.indexOf(peak)];
    expect(largestGap(shown, expected) / Math.max(...expected), `${input}`).toBeLessThan(1e-4);
  }
});

test("at any peak, 'gt7' takes greys up to it without a step", () => {
  const rises = (sdrPeakNits) => {
    const map = referenceFor({ display: { mapper: 'gt7', paperWhiteNits: sdrPeakNits, sdrPeakNits } });
    const shown = Array.from({ length: 300 }, (_, i) => map([i / 100, i / 100, i / 100])[1] / sdrPeakNits);
    shown.slice(1).forEach((level, i) => expect(Math.abs(level - shown[i] - 0.007)).toBeLessThanOrEqual(0.0071));
    if (sdrPeakNits >= 54) expect(shown.at(-1)).toBeCloseTo(1, 6);
  };
  fc.assert(fc.property(fc.oneof(between(10, 200), between(200, 10000)), rises), { seed: 3, numRuns: 30 });
});

test.each(FILMIC)("the filmic curve matches Hable's for %j", (parameters, whitePoint, x, y) => {
  const curve = createFilmicCurve(parameters);
  expect(Math.abs(curve.whitePoint - whitePoint)).toBeLessThan(1e-4);
  expect(largestGap(x.map(curve.evaluate), y)).toBeLessThan(1e-4);
  expect(
    largestGap(
      x.map((v) => curve.invert(curve.evaluate(v))),
      x,
    ),
  ).toBeLessThan(1e-6);
});

test('no slider position gives NaN or a falling curve', () => {
  const unit = between(0, 1);
  const gamma = between(0.1, 4);
  const user = fc.record({
    toeStrength: unit,
    toeLength: unit,
    shoulderStrength: between(0, 16),
    shoulderLength: unit,
    shoulderAngle: unit,
    gamma,
  });
  const direct = fc.record({
    x0: unit,
    y0: unit,
    x1: between(0, 2),
    y1: unit,
    whitePoint: between(1, 16),
    overshootX: between(0, 32),
    overshootY: between(0, 2),
    gamma,
  });
  fc.assert(
    fc.property(fc.oneof(user, direct), (parameters) => expectRising(createFilmicCurve(parameters))),
    { seed: 2, numRuns: 2000 },
  );
});

test('bad filmic parameters are named', () => {
  expect(() => createFilmicCurve({ toe: 1 })).toThrow(/unknown parameter toe/);
  expect(() => createFilmicCurve({ gamma: NaN })).toThrow(/gamma must be a finite number/);
});

test("contrast is Engel's cubic up to 1, and keeps rising above it", () => {
  expect(cubicContrast(0.25, 1)).toBeCloseTo(0.25 - (0.25 - 1) * 0.25 * (0.25 - 0.5), 12);
  for (const contrast of [-1, 1.9]) {
    for (let x = 0; x < 50; x += 0.01)
      expect(cubicContrast(x + 0.01, contrast)).toBeGreaterThan(cubicContrast(x, contrast));
  }
});

test.each(TONE_MAPPERS)('%s keeps its mid-tones on an HDR display, and uses the range above', (mapper) => {
  const [sdr, hdr] = ['sdr', 'hdr10'].map((output) => referenceFor({ display: { mapper } }, output));
  expect(hdr([0.18, 0.18, 0.18])[1]).toBeCloseTo(sdr([0.18, 0.18, 0.18])[1], 3);
  expect(hdr([200, 200, 200])[1]).toBeGreaterThan(950);
  for (const c of randomColors(200)) expect(hdr(c).every((nits) => nits >= 0 && nits <= 1000.001)).toBe(true);
});

test('a legacy LUT acts on the SDR picture, and does not clip HDR', () => {
  const grade = { lut: lutOf(warm, 'srgb') };
  const toCodes = (nits) => nits.map((v) => 1.055 * (v / 200) ** (1 / 2.4) - 0.055);
  const c = [0.9, 0.4, 0.2];
  expect(largestGap(toCodes(referenceFor({ grade })(c)), warm(toCodes(referenceFor({})(c))))).toBeLessThan(1e-4);
  const greens = [1, 2, 4, 8].map((v) => referenceFor({ grade }, 'hdr10')([v, v, v])[1]);
  expect(greens.every((nits, i) => nits > 1.2 * (greens[i - 1] ?? 0))).toBe(true);
  expect(greens[3]).toBeGreaterThan(750);
});
