import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportGradeLut, exportIdentityLut, exportViewLut, LOOKS, parseLut } from 'three-hdr-pipeline';
import { deltaEItp } from '../../src/color/ictcp.ts';
import { encodeLutSpace } from '../../src/color/lut-space.ts';
import { linearToSrgb, nitsToPq } from '../../src/color/transfer.ts';
import { largestGap, lutOf, percentile, randomColors, warm } from '../support/numbers.ts';
import { referenceFor } from '../support/reference.ts';

const colors = randomColors(500);

test('the identity changes nothing', () => {
  expect(largestGap(parseLut(exportIdentityLut()).apply([0.1, 0.52, 0.93]), [0.1, 0.52, 0.93])).toBeLessThan(1e-6);
});

test.each(['pq', 'pq-rec2020', 'acescc', 'acescct'])(
  'a grade exported in %s and loaded again gives the same colours',
  (space) => {
    const lut = parseLut(exportGradeLut(LOOKS.orangeAndTeal, { space, size: 65 }));
    expect(lut.space).toBe(space);
    const [live, loaded] = [LOOKS.orangeAndTeal, { grade: { lut } }].map((options) => referenceFor(options));
    expect(
      percentile(
        colors.map((c) => deltaEItp(live(c), loaded(c), 1)),
        0.95,
      ),
    ).toBeLessThan(1);
  },
);

test.each([
  ['sdr', (nits) => linearToSrgb(nits / 200)],
  ['hdr10', nitsToPq],
])('the %s view LUT gives the signal', (output, encode) => {
  const view = parseLut(exportViewLut({}, { output }));
  const map = referenceFor({}, output);
  const errors = colors.map((c) => largestGap(view.apply(encodeLutSpace(c, 'pq', 200)), map(c).map(encode)));
  expect(percentile(errors, 0.9)).toBeLessThan(1 / 255);
});

test('a title stays on its line', () => {
  expect(parseLut(exportIdentityLut({ size: 2, title: 'a"\nLUT_3D_SIZE 9' })).title).toBe("a' LUT_3D_SIZE 9");
});

test('what cannot be exported says why', () => {
  expect(() => exportGradeLut({ grade: { lut: lutOf(warm, 'srgb', 2) } })).toThrow(/legacy.*view LUT/);
  expect(() => exportIdentityLut({ size: 1000 })).toThrow(/2 to 256/);
});

test('a stored export opens with its space', () => {
  const lut = parseLut(readFileSync('test/stored/grade-v1.cube'));
  expect([lut.title, lut.space, lut.apply([1, 0, 1])]).toEqual(['Stored', 'acescct', [1, 0, 1]]);
});
