import Color from 'colorjs.io';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DataUtils } from 'three';
import { blackbody, createBlackbodyRamp } from 'three-hdr-pipeline';
import { blackbodyChromaticity } from '../../src/color/blackbody.ts';
import { nitsToPqFast, srgbToLinearFast } from '../../src/color/fast-transfer.ts';
import { gamutToGamut } from '../../src/color/gamut.ts';
import { fitChroma } from '../../src/color/gamut-fit.ts';
import { deltaEItp, ictcpToRec709, rec709ToIctcp } from '../../src/color/ictcp.ts';
import { decodeLutSpace, encodeLutSpace } from '../../src/color/lut-space.ts';
import { transform } from '../../src/color/matrix.ts';
import { linearToSrgb, nitsToHlg, nitsToPq, pqToNits, sceneToScreen, srgbToLinear } from '../../src/color/transfer.ts';
import { hueGap, largestGap, randomColors } from '../support/numbers.ts';

const colors = randomColors(200);
const convert = (rgb, space) => new Color('srgb-linear', rgb).to(space).coords;
// colorjs.io puts its 1.0 at the reference white of ITU-R BT.2408.
const WHITE_NITS = 203;

describe('against colorjs.io', () => {
  test.each([
    ['p3', 'p3-linear'],
    ['rec2020', 'rec2020-linear'],
    ['ap1', 'acescg'],
  ])('Rec.709 to %s', (gamut, space) => {
    for (const c of colors)
      expect(largestGap(transform(gamutToGamut('rec709', gamut), c), convert(c, space))).toBeLessThan(
        1e-6 * Math.max(...c, 1),
      );
  });

  test('PQ, sRGB, ICtCp and ACEScc', () => {
    for (const c of colors) {
      expect(largestGap(encodeLutSpace(c, 'pq-rec2020', WHITE_NITS), convert(c, 'rec2100pq'))).toBeLessThan(1e-6);
      expect(largestGap(c.map(linearToSrgb), convert(c, 'srgb'))).toBeLessThan(1e-6);
      expect(largestGap(rec709ToIctcp(c, WHITE_NITS), convert(c, 'ictcp'))).toBeLessThan(1e-6);
      expect(largestGap(encodeLutSpace(c, 'acescc', 1), convert(c, 'acescc'))).toBeLessThan(1e-5);
    }
  });

  test('ΔE ITP', () => {
    const [a, b] = colors;
    expect(deltaEItp(a, b, WHITE_NITS)).toBeCloseTo(
      new Color('srgb-linear', a).deltaEITP(new Color('srgb-linear', b)),
      3,
    );
  });
});

test('published anchors of HLG and ACEScct', () => {
  expect(nitsToHlg([203, 203, 203], 1000)[0]).toBeCloseTo(0.75, 2);
  expect(nitsToHlg([1000, 1000, 1000], 1000)[0]).toBeCloseTo(1, 5);
  expect(encodeLutSpace([0.18, 0.18, 0.18], 'acescct', 200)[0]).toBeCloseTo(0.4135884, 6);
  expect(encodeLutSpace([0, 0, 0], 'acescct', 200)[0]).toBeCloseTo(0.0729055, 6);
});

test('every encoding has its inverse', () => {
  const channel = fc.double({ min: 1e-4, max: 40, noNaN: true });
  const property = fc.property(fc.tuple(channel, channel, channel), (c) => {
    expect(pqToNits(nitsToPq(c[0]))).toBeCloseTo(c[0], 7);
    expect(srgbToLinear(linearToSrgb(-c[0]))).toBeCloseTo(-c[0], 6);
    expect(largestGap(ictcpToRec709(rec709ToIctcp(c)), c)).toBeLessThan(1e-7);
    for (const space of ['pq', 'pq-rec2020', 'acescc', 'acescct', 'srgb']) {
      expect(largestGap(decodeLutSpace(encodeLutSpace(c, space, 200), space, 200), c)).toBeLessThan(1e-6);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('the gamut fit keeps hue and intensity', () => {
  for (const wide of colors.map((c) =>
    transform(
      gamutToGamut('rec2020', 'rec709'),
      c.map((v) => v / Math.max(...c)),
    ),
  )) {
    const fitted = fitChroma(wide, 'rec709', 200);
    expect(Math.min(...fitted)).toBeGreaterThanOrEqual(-0.004 * Math.max(...fitted));
    expect(hueGap(fitted, wide)).toBeLessThan(0.01);
    expect(rec709ToIctcp(fitted, 200)[0]).toBeCloseTo(rec709ToIctcp(wide, 200)[0], 6);
  }
});

test('scene to screen takes 1000 nits to about 1400, and leaves SDR white', () => {
  expect(100 * sceneToScreen(10, 'rec709-bt1886')).toBeGreaterThan(1350);
  expect(100 * sceneToScreen(10, 'rec709-bt1886')).toBeLessThan(1450);
  expect(sceneToScreen(1, 'srgb-gamma22')).toBeCloseTo(1, 9);
});

test('the fast fits have the errors that the manual gives, in codes', () => {
  const steps = Array.from({ length: 2001 }, (_, i) => i / 2000);
  const nits = steps.map((t) => 0.01 * 140000 ** t);
  expect(1023 * largestGap(nits.map(nitsToPqFast), nits.map(nitsToPq))).toBeCloseTo(6.2, 1);
  const signals = steps.map((t) => 2.7 * t);
  expect(
    255 *
      largestGap(
        signals.map((x) => linearToSrgb(srgbToLinearFast(x))),
        signals,
      ),
  ).toBeCloseTo(1.8, 1);
});

describe('blackbody', () => {
  test.each([
    [1000, 0.6528, 0.3444],
    [2000, 0.5267, 0.4133],
    [2856, 0.4476, 0.4074],
    [6500, 0.3135, 0.3236],
    [10000, 0.2807, 0.2884],
  ])('%i K lies on the Planckian locus', (kelvin, x, y) => {
    expect(largestGap(blackbodyChromaticity(kelvin), [x, y])).toBeLessThan(5e-4);
  });

  test('the ramp runs between its two temperatures', () => {
    const texels = [...createBlackbodyRamp({ minKelvin: 1500, maxKelvin: 9000 }).image.data].map(
      DataUtils.fromHalfFloat,
    );
    expect(largestGap(texels.slice(0, 3), blackbody(1500))).toBeLessThan(1e-3);
    expect(largestGap(texels.slice(-4, -1), blackbody(9000))).toBeLessThan(1e-3);
    expect(() => blackbody(NaN)).toThrow(/100 to 1000000 K/);
  });
});
