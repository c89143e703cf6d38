import { describe, expect, onTestFinished, test } from 'vitest';
import Color from 'colorjs.io';
import * as THREE from 'three';
import {
  DisplayP3ColorSpace,
  DisplayP3ColorSpaceImpl,
  LinearDisplayP3ColorSpace,
  LinearDisplayP3ColorSpaceImpl,
  LinearRec2020ColorSpace,
  LinearRec2020ColorSpaceImpl,
} from 'three/addons/math/ColorSpaces.js';
import { gamutToGamut } from '../../src/color/gamut.ts';
import { transform } from '../../src/color/matrix.ts';
import { TONE_MAPPERS } from '../../src/color/tone-curves.ts';
import { linearToSdr, linearToSrgb, nitsToHlg, pqToNits, srgbToLinear } from '../../src/color/transfer.ts';
import { colorErrors, COLORS, colorRig, expectClose } from '../support/colors.ts';
import { hueGap, largestGap, lutOf, percentile, random, sum } from '../support/numbers.ts';
import { referenceFor } from '../support/reference.ts';
import { createRenderer, createRig, HOSTS, PLAIN, readCanvas } from '../support/rig.ts';
import { grey, imageScene } from '../support/scenes.ts';

THREE.ColorManagement.define({
  [DisplayP3ColorSpace]: DisplayP3ColorSpaceImpl,
  [LinearDisplayP3ColorSpace]: LinearDisplayP3ColorSpaceImpl,
  [LinearRec2020ColorSpace]: LinearRec2020ColorSpaceImpl,
});

const emptyTexture = () => Object.assign(new THREE.DataTexture(new Uint8Array(4)), { needsUpdate: true });

const next = random(5);
/** Bright and saturated. */
const VIVID = Array.from({ length: 1024 }, () =>
  new THREE.Color()
    .setHSL(next(), 0.8 + 0.2 * next(), 0.5)
    .multiplyScalar(2 ** (4 * next()))
    .toArray(),
);

describe.each(HOSTS)('%s', (host) => {
  test('matches the CPU over 14 stops: ΔE ITP 1 at the 99th percentile, 2 anywhere', async () => {
    const rig = await colorRig(host);
    for (const output of ['sdr', 'hdr10']) {
      for (const hueShift of [0, 0.4, 1])
        expectClose(await colorErrors(rig.set({ display: { output, hueShift } })), `${output} ${hueShift}`);
    }
    expectClose(
      await colorErrors(rig.set({ display: { output: 'sdr', hueShift: 0.4, sdrPeakNits: 400, paperWhiteNits: 300 } })),
      'peak',
    );
    expectClose(await colorErrors(rig.set({ display: { output: 'hdr10', sceneToScreen: 'rec709-bt1886' } })), 'TV');
    expectClose(await colorErrors(rig.set({ display: { sceneToScreen: 'srgb-gamma22' } })), 'TV');
  });

  test('every other mapper matches the CPU', async () => {
    const rig = await colorRig(host);
    // There the kept look has the canvas's own 8 bits, and renderer-look.test.ts holds it to those.
    for (const mapper of TONE_MAPPERS.slice(1).filter((name) => host !== 'webgl' || name !== 'renderer')) {
      for (const output of ['sdr', 'hdr10']) {
        expectClose(await colorErrors(rig.set({ display: { mapper, output } })), `${mapper} ${output}`);
      }
    }
    for (const filmic of [
      { luminanceOnly: true, gamma: 0.8 },
      { luminanceOnly: false, direct: { enabled: true, overshootY: 0.2, overshootX: 2 } },
    ]) {
      expectClose(await colorErrors(rig.set({ display: { mapper: 'filmic', filmic } })), 'filmic');
    }
  });

  test('every index space and filter gives the same colours', async () => {
    const rig = await colorRig(host);
    for (const lutIndex of ['rgb', 'ycgco', 'ycbcr', 'ictcp']) {
      for (const lutFilter of ['tetrahedral', 'trilinear']) {
        expect
          .soft(
            percentile(await colorErrors(rig.set({ display: { lutIndex, lutFilter } })), 0.5),
            `${lutIndex} ${lutFilter}`,
          )
          .toBeLessThan(1);
      }
    }
  });

  test('a grey ramp stays monotonic and neutral', async () => {
    const rig = await createRig(host, {
      width: 1024,
      height: 2,
      settings: PLAIN,
      view: imageScene(1024, 1, (x) => grey(2 ** (x / 51 - 12))),
    });
    const pixels = await rig.frame();
    const greens = pixels.row(0);
    expect(greens).toEqual([...greens].sort((a, b) => a - b));
    expect([greens[0], greens[1023]]).toEqual([1, 255]);
    for (const channel of [0, 2]) expect(pixels.row(0, channel)).toEqual(greens);
  });

  test('at hue shift 0, bright saturated colours keep their hue on the 8-bit canvas', async () => {
    const rig = await colorRig(host, { display: { hueShift: 0 } }, VIVID);
    const pixels = await rig.frame();
    expect(
      percentile(
        VIVID.map((c, i) =>
          hueGap(
            c,
            pixels.rgb(i).map((code) => srgbToLinear(code / 255)),
          ),
        ),
        0.95,
      ),
    ).toBeLessThan(1.5);
  });

  test('HLG and the SDR curves encode the same light', async () => {
    const rig = await colorRig(host);
    const baked = await rig.signal();
    // With gamma 2.2 the LUT holds light, as it does for the other curves. By default it holds sRGB codes.
    const light = (await rig.set({ display: { sdrCurve: 'gamma22' } }).signal()).data.map((v) => v ** 2.2);
    expect(255 * largestGap(baked.data, light.map(linearToSrgb))).toBeLessThanOrEqual(2);
    const unbaked = await rig.set({ display: { sdrCurve: 'srgb' }, ui: { texture: emptyTexture() } }).signal();
    expect(largestGap(unbaked.data, light.map(linearToSrgb))).toBeLessThan(1e-3);
    for (const sdrCurve of ['rec709', 'bt1886']) {
      const { data } = await rig.set({ display: { sdrCurve } }).signal();
      expect(
        largestGap(
          data,
          light.map((v) => linearToSdr(v, sdrCurve)),
        ),
      ).toBeLessThan(1e-3);
    }
    const pq = await rig.set({ display: { output: 'hdr10' } }).signal();
    const hlg = await rig.set({ display: { output: 'hlg' } }).signal();
    expect(
      Math.max(...COLORS.map((_, i) => largestGap(hlg.rgb(i), nitsToHlg(pq.rgb(i).map(pqToNits), 1000)))),
    ).toBeLessThan(1e-3);
  });

  test('a linear output colour space is honoured, as three does', async () => {
    const rig = await createRig(host, { settings: PLAIN });
    rig.renderer.outputColorSpace = THREE.LinearSRGBColorSpace;
    expect((await rig.frame()).at(9, 9)).toEqual([46, 46, 46, 255]);
  });

  test('the black node of the baked LUT is black', async () => {
    const rig = await createRig(host, { settings: PLAIN, view: imageScene(1, 1, () => grey(0)) });
    for (const grade of [{ lut: null }, { lut: lutOf((c) => c, 'srgb', 2) }])
      expect(largestGap((await rig.set({ grade }).signal()).at(9, 9), [0, 0, 0, 1])).toBeLessThan(1e-4);
  });

  test('Display P3 output tags the canvas', async () => {
    const rig = await colorRig(host, { display: { gamut: 'display-p3' } });
    expectClose(await colorErrors(rig));
    const context = rig.renderer.getContext();
    const tag = () => context.drawingBufferColorSpace ?? context.getConfiguration().colorSpace;
    expect([rig.hdr.status.gamut, tag()]).toEqual(['display-p3', 'display-p3']);
    await rig.resize(48, 32).frame();
    expect(tag()).toBe('display-p3');
    rig.hdr.dispose();
    expect(tag()).toBe('srgb');
  });

  test.each([
    [LinearDisplayP3ColorSpace, 'p3'],
    [LinearRec2020ColorSpace, 'rec2020'],
  ])('a %s working space is honoured', async (space, working) => {
    const rig = await colorRig(host);
    rig.render();
    THREE.ColorManagement.workingColorSpace = space;
    onTestFinished(() => void (THREE.ColorManagement.workingColorSpace = THREE.LinearSRGBColorSpace));
    const wide = COLORS.map((c) => transform(gamutToGamut(working, 'rec709'), c));
    expect(percentile(await colorErrors(rig.set({ display: { output: 'hdr10' } }), wide), 0.95)).toBeLessThan(1);

    // What sRGB cannot show comes in at the same hue.
    const shown = await rig.set({ display: { output: 'sdr', hueShift: 0 } }).signal();
    const gaps = wide.flatMap((c, i) =>
      Math.min(...c) < 0 && Math.max(...c) > 0.05 && Math.max(...c) < 2
        ? [hueGap(c, shown.rgb(i).map(srgbToLinear))]
        : [],
    );
    expect(gaps.length).toBeGreaterThan(200);
    expect(percentile(gaps, 0.95)).toBeLessThan(1.5);
  });

  test('a dark gradient shows no banding with dither on', async () => {
    const level = (x) => 0.002 + (0.002 * x) / 256;
    const rig = await createRig(host, {
      width: 256,
      height: 128,
      settings: PLAIN,
      view: imageScene(256, 1, (x) => grey(level(x))),
    });
    const map = referenceFor({});
    const worstColumn = (pixels) =>
      Math.max(
        ...pixels
          .row(0)
          .map((_, x) =>
            Math.abs(
              sum(Array.from({ length: 128 }, (_, y) => pixels.at(x, y)[1])) / 128 -
                255 * linearToSdr(map(grey(level(x)))[1] / 200, 'srgb'),
            ),
          ),
      );
    expect(worstColumn(await rig.frame())).toBeGreaterThan(0.4);
    expect(worstColumn(await rig.set({ display: { dither: true } }).frame())).toBeLessThan(0.15);
  });

  test("aces, agx and neutral look like three's own", async () => {
    const rig = await colorRig(host, { exposure: { auto: false } });
    const plain = await createRenderer('three');
    plain.setSize(64, 64, false);
    plain.toneMappingExposure = rig.renderer.toneMappingExposure = 1.5;
    for (const [mapper, toneMapping] of Object.entries({
      aces: THREE.ACESFilmicToneMapping,
      agx: THREE.AgXToneMapping,
      neutral: THREE.NeutralToneMapping,
    })) {
      plain.toneMapping = toneMapping;
      plain.render(rig.scene, rig.camera);
      const own = await readCanvas(plain);
      expect.soft((await rig.set({ display: { mapper } }).frame()).agreement(own, 2), mapper).toBeGreaterThan(0.98);
    }
  });
});

test('in Oklab too, hue shift 0 turns bright colours far less than AgX', async () => {
  const hueOf = (color) => new Color('srgb-linear', color).oklch.h;
  const rig = await colorRig('three', { display: { hueShift: 0 } }, VIVID);
  const turnOf = async (mapper) => {
    const pixels = await rig.set({ display: { mapper } }).frame();
    const shown = (i) => pixels.rgb(i).map((code) => srgbToLinear(code / 255));
    return percentile(
      VIVID.map((c, i) => Math.abs(((hueOf(c) - hueOf(shown(i)) + 540) % 360) - 180)),
      0.95,
    );
  };
  expect(await turnOf('frostbite')).toBeLessThan(5);
  expect(await turnOf('agx')).toBeGreaterThan(12);
});
