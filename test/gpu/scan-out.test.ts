import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { linearToSrgb, pqToNits, srgbToLinear } from '../../src/color/transfer.ts';
import { largestGap, percentile, sum } from '../support/numbers.ts';
import { createRig, HOSTS, PLAIN } from '../support/rig.ts';
import { grey, imageScene, panoramaScene, textureScene } from '../support/scenes.ts';

const LINEAR = { ...PLAIN, display: { mapper: 'none', dither: false } };

function canvasTexture(width, height, colorAt, properties = {}) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const data = Uint8ClampedArray.from(
    Array.from({ length: width * height }, (_, i) => colorAt(i % width, Math.floor(i / width))).flat(),
  );
  canvas.getContext('2d').putImageData(new ImageData(data, width), 0, 0);
  return Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace, ...properties });
}

describe.each(HOSTS)('%s', (host) => {
  test('opaque UI comes out code for code, whatever the scene and the grade do', async () => {
    const codes = (x, y) => [x, 255 - x, 60 * y, 255];
    const settings = { exposure: { compensation: 4 }, grade: { saturation: 0 } };
    const rig = await createRig(host, { width: 256, height: 4, settings });
    const expected = { data: Array.from({ length: 1024 }, (_, i) => codes(i % 256, i >> 8)).flat() };
    for (const [colorSpace, sdrCurve] of [
      ['srgb', 'srgb'],
      ['', 'srgb'],
      ['srgb', 'bt1886'],
      ['', 'rec709'],
    ]) {
      rig.set({ ui: { texture: canvasTexture(256, 4, codes, { colorSpace }) }, display: { sdrCurve } });
      expect((await rig.frame()).agreement(expected, 0), `${colorSpace} ${sdrCurve}`).toBe(1);
    }
  });

  test('UI blends in linear light, has its own nits on HDR, and keeps to its rectangle', async () => {
    const rig = await createRig(host, { settings: LINEAR });
    for (const premultiplyAlpha of [false, true]) {
      rig.set({
        ui: { texture: canvasTexture(64, 48, (x) => [255, 255, 255, x < 32 ? 255 : 102], { premultiplyAlpha }) },
      });
      expect((await rig.signal()).at(50, 10)[0]).toBeCloseTo(linearToSrgb(0.4 + 0.6 * 0.18), 2);
    }
    const signal = await rig.set({ display: { output: 'hdr10' }, ui: { nits: 300, rect: [0, 0, 0.25, 0.5] } }).signal();
    expect(
      [
        [15, 23],
        [16, 23],
        [15, 24],
      ].map(([x, y]) => Math.round(pqToNits(signal.at(x, y)[1]))),
    ).toEqual([300, 36, 36]);
  });

  test('UI from a render target is the right way up', async () => {
    const rig = await createRig(host, { settings: LINEAR });
    const target = new THREE.WebGLRenderTarget(64, 48);
    const { scene, camera } = imageScene(1, 2, (x, y) => (y ? [0, 0, 0, 0] : [1, 0, 0, 1]));
    rig.renderer.setRenderTarget(target);
    rig.renderer.render(scene, camera);
    rig.renderer.setRenderTarget(null);
    const pixels = await rig.set({ ui: { texture: target.texture } }).frame();
    expect([pixels.at(9, 5), pixels.at(9, 40)]).toEqual([
      [255, 0, 0, 255],
      [118, 118, 118, 255],
    ]);
  });

  test('a scene drawn smaller keeps the energy of a highlight, with no dark ring', async () => {
    const view = imageScene(32, 32, (x, y) => grey(x === 15 && y === 12 ? 40 : 0.25));
    const rig = await createRig(host, {
      width: 64,
      height: 64,
      view,
      settings: { ...LINEAR, exposure: { auto: false, compensation: -6 } },
    });
    const light = (await rig.setRenderScale(0.5).signal()).data
      .filter((_, i) => i % 4 === 1)
      .map((v) => 64 * srgbToLinear(v));
    const background = light[0];
    expect(Math.min(...light)).toBeGreaterThan(0.995 * background);
    expect(sum(light.map((v) => v - background)) / (4 * 39.75)).toBeCloseTo(1, 1.5);
    expect(light.filter((v) => v > 1).length).toBeGreaterThan(12);
  });

  test('the resampling is sharper than bilinear', async () => {
    const wave = (x) => 0.3 + 0.08 * Math.cos((2 * Math.PI * x) / 6);
    const rig = await createRig(host, {
      width: 64,
      height: 64,
      view: imageScene(32, 32, (x) => grey(wave(x))),
      settings: LINEAR,
    });
    const row = (await rig.setRenderScale(0.5).signal()).row(32).map(srgbToLinear).slice(8, 56);
    // Bilinear would be 0.008 away.
    expect(
      largestGap(
        row,
        row.map((_, x) => wave((x + 8.5) / 2 - 0.5)),
      ),
    ).toBeLessThan(0.004);
  });

  test('an SDR video follows its frames', async () => {
    const { image } = canvasTexture(16, 16, () => [0, 0, 0, 255]);
    const video = Object.assign(document.createElement('video'), { muted: true, srcObject: image.captureStream() });
    const rig = await createRig(host, { settings: PLAIN });
    const map = Object.assign(new THREE.VideoTexture(video), { colorSpace: THREE.SRGBColorSpace });
    const source = new rig.entry.SdrSource(rig.renderer, map, rig.settings);
    rig.show(textureScene(source.texture));
    source.update();
    void video.play();
    for (const [top, bottom] of [
      [200, 60],
      [90, 240],
    ]) {
      const gap = async () => {
        const context = image.getContext('2d');
        [top, bottom].forEach((code, i) =>
          Object.assign(context, { fillStyle: `rgb(${grey(code)})` }).fillRect(0, 8 * i, 16, 8),
        );
        source.update();
        const pixels = await rig.frame();
        return largestGap([pixels.at(30, 8)[1], pixels.at(30, 40)[1]], [top, bottom]);
      };
      await expect.poll(gap, { timeout: 20_000 }).toBeLessThanOrEqual(2);
    }
  });

  // Untagged, it is decoded by the shader, as video is on WebGL.
  test.each(['srgb', ''])(
    'an SDR source tagged "%s" comes out as it went in, and gains highlights on HDR',
    async (colorSpace) => {
      const rig = await createRig(host, {
        width: 64,
        height: 64,
        settings: PLAIN,
        view: await panoramaScene('workshop'),
      });
      // A grey ramp, then a photograph that another tone mapper made.
      const photo = await rig.set({ display: { mapper: 'aces' } }).frame();
      rig.set({ display: { mapper: 'frostbite' } });
      const codes = Array.from({ length: 4096 }, (_, i) => [...(i < 256 ? grey(i) : photo.rgb(i)), 255]);
      const source = new rig.entry.SdrSource(
        rig.renderer,
        canvasTexture(64, 64, (x, y) => codes[64 * y + x], { colorSpace }),
        rig.settings,
      );
      source.update();
      const shown = await rig.show(textureScene(source.texture)).frame();
      const errors = codes.map((c, i) => largestGap(shown.rgb(i), c));
      expect(Math.max(...errors.slice(0, 256))).toBeLessThanOrEqual(1);
      expect(percentile(errors, 0.95)).toBeLessThanOrEqual(2);

      const hdr = await rig.set({ display: { output: 'hdr10' } }).signal();
      expect(pqToNits(hdr.rgb(255)[1])).toBeGreaterThan(600);
      expect(pqToNits(hdr.rgb(118)[1])).toBeCloseTo(200 * srgbToLinear(118 / 255), 0);
      source.dispose();
    },
  );
});
