// display.mapper: 'renderer'. Whole apps are compared in test/apps/package.test.ts.
import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { pqToNits, srgbToLinear } from '../../src/color/transfer.ts';
import { largestGap, randomColors } from '../support/numbers.ts';
import { createRig, PIPELINES, readCanvas, takeLogs } from '../support/rig.ts';
import { card, disc, grey, imageScene, sceneOf } from '../support/scenes.ts';

const FOLLOW = { display: { mapper: 'renderer' } };
const BARE = { display: { mapper: 'renderer', dither: false }, bloom: { enabled: false } };
const CURVES = ['Linear', 'Reinhard', 'Cineon', 'ACESFilmic', 'AgX', 'Neutral'].map(
  (name) => THREE[`${name}ToneMapping`],
);
const COLORS = randomColors(256);
const swatches = () => imageScene(16, 16, (x, y) => COLORS[16 * y + x]);
const plainFrame = ({ renderer, scene, camera }) => (renderer.render(scene, camera), readCanvas(renderer));

describe.each(PIPELINES)('%s', (host) => {
  test('it follows each curve and the exposure, live, over 14 stops', async () => {
    const rig = await createRig(host, { width: 16, height: 16, view: swatches(), settings: BARE });
    for (const [i, toneMapping] of CURVES.entries()) {
      Object.assign(rig.renderer, { toneMapping, toneMappingExposure: i % 2 ? 0.4 : 1.7 });
      const [plain, ours] = [await plainFrame(rig), await rig.frame(1)];
      expect.soft(largestGap(plain.data, ours.data), `curve ${toneMapping}`).toBeLessThanOrEqual(2);
      expect.soft(ours.meanGap(plain), `curve ${toneMapping}`).toBeLessThan(0.25);
    }
  });

  test('with no curve, colours up to white are untouched and brighter ones keep their hue as hueShift says', async () => {
    const view = imageScene(2, 1, (x) => (x ? [4, 2, 0.5] : [1, 0.5, 0.1]));
    view.material.blending = THREE.NormalBlending;
    const rig = await createRig(host, { width: 16, height: 16, view, settings: BARE });
    rig.renderer.toneMappingExposure = 3;
    const kept = await rig.set({ display: { hueShift: 0 } }).frame();
    expect(largestGap([255, 188, 89], kept.at(2, 8)), `${kept.at(2, 8)}`).toBeLessThanOrEqual(1);
    expect(largestGap([255, 188, 99], kept.at(12, 8)), `${kept.at(12, 8)}`).toBeLessThanOrEqual(1);
    expect(
      largestGap((await plainFrame(rig)).data, (await rig.set({ display: { hueShift: 1 } }).frame()).data),
    ).toBeLessThanOrEqual(1);
  });

  test('under a curve, a lamp glows in its colour and goes on above white on HDR, and white paint does neither', async () => {
    const lamp = (color) =>
      sceneOf('#202020', (camera) => [
        disc(camera, 5, [0.5, 0.5], 0.15, color),
        disc(camera, 5, [0, 0], 0.1, grey(0.18)),
      ]);
    const rig = await createRig(host, { width: 96, height: 96, settings: FOLLOW });
    rig.renderer.toneMapping = THREE.ACESFilmicToneMapping;
    const halo = async (view) => {
      const plain = (await plainFrame(rig.show(view))).at(66, 48);
      return (await rig.frame()).at(66, 48).map((code, i) => code - plain[i]);
    };
    expect((await halo(lamp(grey(4))))[1]).toBeGreaterThan(10);
    const [red, green, blue] = await halo(lamp([50, 15, 2]));
    expect([red > green + 20, green > blue + 20]).toEqual([true, true]);
    const paint = lamp(grey(1));
    paint.scene.children[0].material.toneMapped = false;
    expect(Math.max(...(await halo(paint)))).toBeLessThanOrEqual(1);

    const sdr = await rig
      .show(lamp(grey(4)))
      .set({ bloom: { enabled: false } })
      .frame();
    rig.set({ display: { output: 'hdr10', dither: false } });
    const hdr = await rig.frame();
    const nits = (x, y) => pqToNits(hdr.at(x, y)[1] / 255);
    expect(nits(2, 2) / (200 * srgbToLinear(sdr.at(2, 2)[1] / 255))).toBeCloseTo(1, 1);
    expect(nits(48, 48)).toBeGreaterThan(500);
  });

  test('a pile of additive particles neither floods the picture nor moves the meter', async () => {
    const view = sceneOf('#000000', (camera) => [card(camera, 9, [0, 0, 0.3, 1], grey(0.2))]);
    const rig = await createRig(host, { width: 96, height: 96, view, settings: FOLLOW });
    const before = await rig.frame();
    const look = { blending: THREE.AdditiveBlending, transparent: true, depthWrite: false };
    for (let i = 0; i < 40; i++) view.scene.add(disc(view.camera, 5, [0.75, 0.5], 0.02 + 0.002 * i, grey(0.2), look));
    const after = await rig.frame(5);
    expect(after.at(72, 48)[1]).toBe(255);
    expect(largestGap(before.at(5, 48), after.at(5, 48))).toBeLessThanOrEqual(1);
    expect(after.at(40, 5)[1]).toBeLessThan(5);
  });

  test('a custom curve gets one warning', async () => {
    const rig = await createRig(host, { settings: FOLLOW });
    rig.renderer.toneMapping = THREE.CustomToneMapping;
    rig.render();
    expect(Math.abs((await rig.frame()).at(9, 9)[1] - 118)).toBeLessThanOrEqual(1);
    expect(takeLogs()).toEqual([expect.stringContaining('custom tone curve')]);
  });

  test('renderScene keeps the main scene in focus and a weapon sharp, and renderScale keeps the picture', async () => {
    const view = sceneOf(null, (camera) => [card(camera, 30, [0, 0, 0.5, 0.5], grey(0.6))]);
    const sky = sceneOf('#3a7bd5', () => []);
    const weapon = sceneOf(null, (camera) => [card(camera, 1, [0, 0.7, 0.5, 1], grey(0.6))]);
    const rig = await createRig(host, {
      width: 96,
      height: 96,
      view,
      settings: { depthOfField: { enabled: true, focusDistance: 5, maxBlur: 0.06 } },
    });
    const { renderer, hdr } = rig;
    renderer.autoClear = false;
    hdr.renderScene = () => {
      renderer.render(sky.scene, sky.camera);
      renderer.render(view.scene, view.camera);
      renderer.clearDepth();
      renderer.render(weapon.scene, weapon.camera);
    };
    for (const scale of [1, 1, 2]) {
      hdr.renderScale = scale;
      const pixels = await rig.frame();
      const edge = (y) => pixels.row(y, 0).filter((code) => code > 70 && code < 185).length;
      expect([edge(20) > 5, edge(85) <= 1], `${edge(20)} ${edge(85)}`).toEqual([true, true]);
      expect(largestGap([0x3a, 0x7b, 0xd5], pixels.at(90, 5))).toBeLessThanOrEqual(1);
    }
  });
});

test('in a composer it gives what OutputPass gave', async () => {
  const view = () => sceneOf('#ffffff', (camera) => [card(camera, 5, [0, 0, 1, 0.5], swatches().material.map)]);
  const theirs = await createRig('three', { view: view(), passes: () => [new OutputPass()] });
  const ours = await Promise.all(['three', 'pmndrs'].map((host) => createRig(host, { view: view(), settings: BARE })));
  for (const toneMapping of CURVES) {
    for (const { renderer } of [theirs, ...ours]) Object.assign(renderer, { toneMapping, toneMappingExposure: 1.3 });
    const expected = await theirs.frame();
    for (const rig of ours)
      expect(largestGap(expected.data, (await rig.frame()).data), `curve ${toneMapping}`).toBeLessThanOrEqual(1);
  }
});

test("drawn as for the canvas, a material's own onBeforeCompile and uniforms stay live, and it is left as it was", async () => {
  const view = imageScene(1, 1, () => grey(1));
  view.material.onBeforeCompile = (shader) => {
    shader.uniforms.gain = { value: 1 };
    shader.fragmentShader = `uniform float gain;\n${shader.fragmentShader.replace('#include <opaque_fragment>', '$&\ngl_FragColor.rgb *= gain;')}`;
    view.material.userData.shader = shader;
  };
  const keys = Object.keys(view.material);
  const rig = await createRig('webgl', { view, settings: BARE });
  rig.render();
  view.material.userData.shader.uniforms.gain.value = 0.18;
  expect((await rig.frame()).at(9, 9)[1]).toBe(118);
  expect(Object.keys(view.material).filter((key) => key !== '_listeners')).toEqual(keys);
});
