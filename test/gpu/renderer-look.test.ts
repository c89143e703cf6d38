// display.mapper: 'renderer'. Whole apps are compared in test/apps/package.test.ts.
import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { pass } from 'three/tsl';
import { RenderPipeline } from 'three/webgpu';
import { hdr } from 'three-hdr-pipeline/webgpu';
import { linearToSrgb, pqToNits, srgbToLinear } from '../../src/color/transfer.ts';
import { largestGap, randomColors } from '../support/numbers.ts';
import { BARE, expectWithin, KEPT, plainFrame } from '../support/plain.ts';
import { COMPOSERS, createRig, nextAnimationFrame, PIPELINES, readCanvas, takeLogs } from '../support/rig.ts';
import { card, disc, grey, imageScene, sceneOf } from '../support/scenes.ts';

const CURVES = ['Linear', 'Reinhard', 'Cineon', 'ACESFilmic', 'AgX', 'Neutral'].map(
  (name) => THREE[`${name}ToneMapping`],
);
const COLORS = randomColors(256);
const swatches = () => imageScene(16, 16, (x, y) => COLORS[16 * y + x]);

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
    const lamp = (color, background = '#202020') =>
      sceneOf(background, (camera) => [
        disc(camera, 5, [0.5, 0.5], 0.15, color),
        disc(camera, 5, [0, 0], 0.1, grey(0.18)),
      ]);
    const rig = await createRig(host, { width: 96, height: 96, settings: KEPT });
    rig.renderer.toneMapping = THREE.ACESFilmicToneMapping;
    const halo = async (view) => {
      const plain = (await plainFrame(rig.show(view))).at(66, 48);
      return (await rig.frame()).at(66, 48).map((code, i) => code - plain[i]);
    };
    expect((await halo(lamp(grey(4))))[1]).toBeGreaterThan(10);
    // Over black, the codes that are added are the glow's own.
    const [red, green, blue] = await halo(lamp([50, 15, 2], '#000000'));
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
    const rig = await createRig(host, { width: 96, height: 96, view, settings: KEPT });
    const before = await rig.frame();
    const look = { blending: THREE.AdditiveBlending, transparent: true, depthWrite: false };
    for (let i = 0; i < 40; i++) view.scene.add(disc(view.camera, 5, [0.75, 0.5], 0.02 + 0.002 * i, grey(0.2), look));
    const after = await rig.frame(5);
    expect(after.at(72, 48)[1]).toBe(255);
    expect(largestGap(before.at(5, 48), after.at(5, 48))).toBeLessThanOrEqual(1);
    expect(after.at(40, 5)[1]).toBeLessThan(5);
  });

  test('a custom curve gets one warning', async () => {
    const rig = await createRig(host, { settings: KEPT });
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

test('additive light over a transparent canvas stays in a composer, and hdr() draws it as the renderer does', async () => {
  const additive = { transparent: true, blending: THREE.AdditiveBlending, opacity: 0.5 };
  const view = () => sceneOf(null, (camera) => [disc(camera, 5, [0.5, 0.5], 0.3, grey(0.4), additive)]);
  const options = { parameters: { alpha: true }, settings: BARE };
  for (const host of COMPOSERS) {
    const [red] = (await (await createRig(host, { ...options, view: view() })).frame()).at(32, 24);
    expect(Math.abs(red - 255 * linearToSrgb(0.2)), host).toBeLessThanOrEqual(1);
  }
  const rig = await createRig('webgpu', { ...options, view: view() });
  const plain = await plainFrame(rig);
  const node = hdr(pass(rig.scene, rig.camera), BARE);
  await nextAnimationFrame();
  new RenderPipeline(rig.renderer, node).render();
  expectWithin(1, await readCanvas(rig.renderer), plain);
  node.dispose();
});

describe('the light beside the picture', () => {
  const underAces = async (view, options, host = 'webgl') => {
    const rig = await createRig(host, { width: 96, height: 96, view, settings: BARE, ...options });
    rig.renderer.toneMapping = THREE.ACESFilmicToneMapping;
    return rig;
  };
  const asAces = { exposure: { auto: false }, display: { mapper: 'aces' } };
  const lampOn = (background, color, more = () => []) =>
    sceneOf(background, (camera) => [disc(camera, 5, [0.5, 0.5], 0.15, color), ...more(camera)]);

  test.each(['gold', 'skyblue', 'hotpink'])(
    "a %s lamp has the glow and the bokeh that 'aces' gives it",
    async (emissive) => {
      const view = lampOn('#000000', grey(0));
      view.scene.children[0].material = new THREE.MeshStandardMaterial({ color: 0, emissive, emissiveIntensity: 6 });
      const rig = await underAces(view);
      for (const enabled of [false, true]) {
        rig.set({ bloom: { enabled: true }, depthOfField: { enabled, focusDistance: 2, maxBlur: 0.05 } });
        const kept = await rig.set(KEPT).frame();
        expectWithin(1, kept, await rig.set(asAces).frame());
        expect(Math.max(...kept.at(65, 48).slice(0, 3))).toBeGreaterThan(30);
      }
    },
  );

  test.each([
    ['a vignette', { lens: { vignette: 1 } }],
    ['less exposure', { exposure: { compensation: -2 } }],
    ['far less exposure', { exposure: { compensation: -7 } }],
    ['a higher SDR peak', { display: { sdrPeakNits: 600 } }],
    ['local exposure', { exposure: { local: 0.6 } }],
  ])('a warm ramp from 2 to 40 follows the curve under %s', async (_, change) => {
    const rig = await underAces(imageScene(96, 1, (x) => [1, 0.8, 0.5].map((v) => v * 2 * 20 ** (x / 95))));
    const kept = await rig
      .set(change)
      .set({ exposure: { auto: false } })
      .frame();
    expectWithin(1, kept, await rig.set(asAces).frame());
  });

  test('a dark ramp that is lifted by 5 stops has no bands', async () => {
    const rig = await underAces(imageScene(96, 1, (x) => [1, 0.8, 0.5].map((v) => (v * x) / 4000)));
    const kept = await rig.set({ exposure: { auto: false, compensation: 5 } }).frame();
    expectWithin(1, kept, await rig.set(asAces).frame());
  });

  test('a 70% black panel over a lamp of 30 is 76', async () => {
    const panel = (camera) => [disc(camera, 4, [0.5, 0.5], 0.3, grey(0), { transparent: true, opacity: 0.7 })];
    const rig = await underAces(lampOn('#000000', grey(30), panel));
    const pixels = await rig.frame();
    expect(Math.abs(pixels.at(48, 48)[1] - 76)).toBeLessThanOrEqual(1);
    expectWithin(1, pixels, await plainFrame(rig));
  });

  test('a white lamp of 10 on white has no rim with MSAA, and on black its glow leaves none', async () => {
    const rig = await underAces(lampOn('#ffffff', grey(10)), { samples: 4, settings: KEPT });
    expect(Math.min(...(await rig.frame()).data)).toBeGreaterThanOrEqual(253);
    const pixels = await rig.show(lampOn('#000000', grey(50))).frame();
    for (let y = 40; y < 56; y++)
      pixels
        .row(y)
        .slice(48)
        .forEach((code, x, row) => expect(code - (row[x - 1] ?? 255)).toBeLessThanOrEqual(1));
  });

  test('a raw shader that writes an alpha of 2 shows as on the canvas', async () => {
    const view = lampOn('#3a7bd5', grey(0));
    view.scene.children[0].material = new THREE.RawShaderMaterial({
      transparent: true,
      vertexShader: 'attribute vec3 position; void main() { gl_Position = vec4(position, 1.0); }',
      fragmentShader: 'void main() { gl_FragColor = vec4(1.0, 0.2, 0.1, 2.0); }',
    });
    const rig = await underAces(view, { settings: KEPT });
    expectWithin(1, await rig.frame(), await plainFrame(rig));
  });

  test.each(PIPELINES)('%s: with no curve, a colour of 3, 0.9, 0.1 clips as the renderer clips it', async (host) => {
    const rig = await createRig(host, { view: lampOn('#000000', [3, 0.9, 0.1]), settings: BARE });
    expect((await rig.frame()).at(32, 24)).toEqual([255, 243, 89, 255]);
  });

  test('what skips the curve keeps its colour out of focus and at another renderScale, and fades with the exposure', async () => {
    const view = sceneOf('#3a7bd5', (camera) => [
      card(camera, 9, [0, 0, 0.3, 1], grey(1)),
      card(camera, 9, [0.3, 0, 0.6, 1], [0, 1, 0]),
    ]);
    for (const { material } of view.scene.children) material.toneMapped = false;
    const rig = await underAces(view, { samples: 4 });
    const middles = (pixels) => [8, 43, 85].flatMap((x) => pixels.at(x, 48));
    const plain = middles(await plainFrame(rig));
    for (const scale of [1, 0.5]) {
      rig.setRenderScale(scale).set({ depthOfField: { enabled: scale === 1, focusDistance: 1, maxBlur: 0.05 } });
      expect(largestGap(plain, middles(await rig.frame())), `${scale}`).toBeLessThanOrEqual(1);
    }
    rig.setRenderScale(1).set({ exposure: { compensation: -16 } });
    expect(middles(await rig.frame())).toEqual([0, 0, 0, 255, 0, 0, 0, 255, 0x3a, 0x7b, 0xd5, 255]);
  });

  test.each(['#ffffff', '#404850'])('a lamp deep in a fog of %s does not glow', async (color) => {
    const view = lampOn(color, grey(50), (camera) => [card(camera, 1, [0.66, 0, 1, 1], grey(0))]);
    view.scene.fog = new THREE.Fog(color, 1, 4);
    const rig = await underAces(view, { settings: KEPT });
    expectWithin(1, await rig.frame(), await plainFrame(rig));
  });

  test("the renderer's exposure counts in the light, and a NaN or an infinity harms no other pixel", async () => {
    const rig = await underAces(lampOn('#000000', grey(0.9)), { settings: KEPT });
    const halo = async () => (await rig.frame()).at(65, 48)[1];
    expect(await halo()).toBe(0);
    rig.renderer.toneMappingExposure = 8;
    expect(await halo()).toBeGreaterThan(30);
    rig.scene.children[0].material.color.setRGB(NaN, Infinity, 0);
    expect((await rig.frame()).at(2, 2)).toEqual([0, 0, 0, 255]);
  });
});

test.each([
  ['renderer', '#000000'],
  ['renderer', '#405060'],
  ['frostbite', '#101418'],
  ['frostbite', '#8090ff'],
])("%s on %s: the pixels that skip the tone mapper meet a glow's tail with no step", async (mapper, background) => {
  const view = sceneOf(background, (camera) => [
    disc(camera, 5, [0.1, 0.1], 0.02, [30, 20, 5]),
    card(camera, 6, [0, 0.3, 1, 0.4], swatches().material.map),
  ]);
  const rig = await createRig('webgl', {
    width: 192,
    height: 192,
    view,
    settings: { display: { mapper, dither: false } },
  });
  rig.renderer.toneMapping = THREE.ACESFilmicToneMapping;
  const skipping = await rig.signal(0);
  // Any further stage has every pixel take the long way.
  const whole = await rig.set({ lens: { vignette: 1e-9 } }).signal(0);
  expect(255 * largestGap(skipping.data, whole.data)).toBeLessThan(0.5);
});
