// Holds a host's colours to the CPU reference.
import { expect } from 'vitest';
import { gamutToGamut } from '../../src/color/gamut.ts';
import { deltaEItp } from '../../src/color/ictcp.ts';
import { transform } from '../../src/color/matrix.ts';
import { pqToNits, srgbToLinear } from '../../src/color/transfer.ts';
import { percentile, randomColors } from './numbers.ts';
import { referenceFor } from './reference.ts';
import { createRig, PLAIN } from './rig.ts';
import { imageScene } from './scenes.ts';

export const COLORS = randomColors(4096);

/** One pixel for each colour. */
export async function colorRig(host, settings = {}, colors = COLORS, options = {}) {
  const size = Math.sqrt(colors.length);
  const view = imageScene(size, size, (x, y) => colors[y * size + x]);
  return (await createRig(host, { width: size, height: size, view, settings: PLAIN, ...options })).set(settings);
}

/** ΔE ITP of each pixel, before quantisation. */
export async function colorErrors(rig, colors = COLORS, settings = rig.settings) {
  const signal = await rig.signal();
  const { output, gamut: name } = rig.hdr.status;
  const gamut = { srgb: 'rec709', 'display-p3': 'p3' }[name] ?? name;
  const reference = referenceFor(settings, output, { gamut });
  const toNits = output === 'hdr10' ? pqToNits : (v) => srgbToLinear(v) * settings.display.sdrPeakNits;
  const toRec709 = (nits) => transform(gamutToGamut(gamut, 'rec709'), nits);
  return colors.map((c, i) => deltaEItp(toRec709(signal.rgb(i).map(toNits)), toRec709(reference(c)), 1));
}

export function expectClose(errors, label) {
  expect.soft(percentile(errors, 0.99), label).toBeLessThanOrEqual(1);
  expect.soft(Math.max(...errors), label).toBeLessThanOrEqual(2);
}
