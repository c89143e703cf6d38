import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { srgbToLinear } from '../../src/color/transfer.ts';
import { createRig, HOSTS, PLAIN } from '../support/rig.ts';
import { cardScene, grey } from '../support/scenes.ts';

const SIZE = { width: 192, height: 192 };
const LENS = { ...PLAIN, depthOfField: { enabled: true, focusDistance: 5, focusRange: 1, maxBlur: 0.06 } };
const perspective = () => new THREE.PerspectiveCamera(40, 1, 0.5, 100);

/** Three white bars on black, at the top, middle and bottom, whose right edges are at x = 96. */
const bars = (camera, distances = [2, 5, 20]) =>
  cardScene(
    camera,
    [30, [0, 0, 1, 1], grey(0)],
    ...distances.map((distance, i) => [distance, [0, 0.02 + i / 3, 0.5, 0.3 + i / 3], grey(0.2)]),
  );

/** How many pixels each bar's edge takes to fall. */
async function edgeWidths(rig, seconds) {
  const pixels = await rig.frame(seconds ?? 1 / 60);
  return [32, 96, 160].map((y) => pixels.row(y).filter((code) => code > 12 && code < 120).length);
}

function expectMiddleSharp([near, middle, far]) {
  expect(near).toBeGreaterThan(14);
  expect(middle).toBe(0);
  expect(far).toBeGreaterThan(14);
}

describe.each(HOSTS)('%s', (host) => {
  test('blur grows with defocus, on both sides, from the first frame, with one draw of the scene', async () => {
    const rig = await createRig(host, { ...SIZE, settings: LENS, view: bars(perspective()) });
    let draws = 0;
    rig.scene.children[0].onBeforeRender = () => draws++;
    for (let frame = 0; frame < 4; frame++) expectMiddleSharp(await edgeWidths(rig));
    expect(draws).toBe(4);
    const [inside, slight, more] = await edgeWidths(rig.show(bars(perspective(), [5.4, 5.9, 6.8])));
    expect(inside).toBe(0);
    expect(slight).toBeGreaterThan(2);
    expect(more).toBeGreaterThan(slight + 4);
  });

  test('a camera that WebGPU has used before is read rightly', async () => {
    const camera = Object.assign(perspective(), { coordinateSystem: THREE.WebGPUCoordinateSystem });
    camera.updateProjectionMatrix();
    expectMiddleSharp(await edgeWidths(await createRig(host, { ...SIZE, settings: LENS, view: bars(camera) })));
  });

  test('it can be turned on later, and off again', async () => {
    const rig = await createRig(host, { ...SIZE, settings: PLAIN, view: bars(perspective()) });
    expect(await edgeWidths(rig)).toEqual([0, 0, 0]);
    expectMiddleSharp(await edgeWidths(rig.set(LENS)));
    expect(await edgeWidths(rig.set({ depthOfField: { enabled: false } }))).toEqual([0, 0, 0]);
  });

  test.each([
    ['reversed depth', { parameters: { reversedDepthBuffer: true } }],
    ['logarithmic depth', { parameters: { logarithmicDepthBuffer: true } }],
    ['MSAA', { samples: 4 }],
    ['a stencil buffer', { parameters: { stencil: true }, stencilBuffer: true }],
    ['ordinary depth', {}],
  ])('%s, with changed clip planes and a swap to an orthographic camera', async (_, options) => {
    const rig = await createRig(host, { ...SIZE, ...options, settings: LENS, view: bars(perspective()) });
    for (let frame = 0; frame < 3; frame++) expectMiddleSharp(await edgeWidths(rig));
    Object.assign(rig.camera, { near: 1.5, far: 35 }).updateProjectionMatrix();
    expectMiddleSharp(await edgeWidths(rig));
    rig.show(bars(new THREE.OrthographicCamera(-2, 2, 2, -2, -3, 50)));
    for (let frame = 0; frame < 2; frame++) expectMiddleSharp(await edgeWidths(rig));
  });

  test('a sharp, bright subject does not leak into the background, and a foreground spreads over it', async () => {
    const subject = [5, [0.3, 0.3, 0.703, 0.703], [20, 0, 0]];
    const rig = await createRig(host, {
      ...SIZE,
      settings: LENS,
      view: cardScene(perspective(), [30, [0, 0, 1, 1], [0, 0, 0.2]], subject),
    });
    const reds = (await rig.frame()).row(96, 0);
    expect(reds.filter((code) => code > 1).length).toBe(77);

    rig.show(cardScene(perspective(), [5, [0, 0, 1, 1], [0, 0, 0.2]], [2, [0, 0, 0.5, 1], [0.2, 0, 0]]));
    const veiled = (await rig.frame()).row(96, 0);
    expect(veiled[102]).toBeGreaterThan(30);
    expect(veiled[115]).toBe(0);
    for (let x = 80; x < 115; x++) expect(veiled[x + 1]).toBeLessThanOrEqual(veiled[x] + 1);
  });

  test.each([2.5, 4.5])('a small disc, %f texels in radius, is round too', async (radius) => {
    const view = cardScene(
      perspective(),
      [30, [0, 0, 1, 1], grey(0)],
      [29, [96 / 192, 96 / 192, 97 / 192, 97 / 192], grey(5)],
    );
    const rig = await createRig(host, {
      ...SIZE,
      view,
      settings: { ...LENS, display: { mapper: 'none', dither: false } },
    });
    const signal = await rig.set({ depthOfField: { maxBlur: radius / 192 } }).signal();
    const light = (x, y) => srgbToLinear(signal.at(96 + x, 96 + y)[0]);
    const [straight, slanted] = radius < 3 ? [light(3, 0), light(2, 2)] : [light(5, 0), light(3, 4)];
    expect(Math.abs(straight - slanted) / light(0, 0)).toBeLessThan(0.15);
  });

  test('a highlight becomes a round, even disc with its energy', async () => {
    const view = cardScene(
      perspective(),
      [30, [0, 0, 1, 1], grey(0)],
      [29, [94 / 192, 94 / 192, 98 / 192, 98 / 192], grey(10)],
    );
    const rig = await createRig(host, {
      ...SIZE,
      view,
      settings: { ...LENS, display: { mapper: 'none', dither: false } },
    });
    const signal = await rig.set({ depthOfField: { maxBlur: 0.08 } }).signal();
    const even = (10 * 16) / (Math.PI * (0.08 * 192) ** 2);
    for (let i = 0; i < 192 * 192; i++) {
      const radius = Math.hypot((i % 192) - 95.5, Math.floor(i / 192) - 95.5);
      const light = srgbToLinear(signal.data[4 * i]) / even;
      if (radius < 9) expect(Math.abs(light - 1)).toBeLessThan(0.1);
      if (Math.abs(radius - 15.4) < 0.3) expect(Math.abs(light - 0.5)).toBeLessThan(0.2);
      if (radius > 23) expect(light).toBeLessThan(0.01);
    }
  });

  test('autofocus snaps at first, then pulls smoothly to the focus point', async () => {
    const rig = await createRig(host, { ...SIZE, settings: LENS, view: bars(perspective()) });
    rig.set({ depthOfField: { autofocus: true, focusDistance: 50, focusPoint: [0.25, 0.5] } });
    expectMiddleSharp(await edgeWidths(rig));
    rig.set({ depthOfField: { focusPoint: [0.25, 0.15] } });
    const [near, middle] = await edgeWidths(rig, 0.1);
    expect(Math.min(near, middle)).toBeGreaterThan(3);
    expect((await edgeWidths(rig, 5))[0]).toBe(0);
  });
});
