import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { chainOf } from '../../passes/chain/members.ts';
import { srgbToLinear } from '../../src/color/transfer.ts';
import { LIT_APPS } from '../support/lit-apps.ts';
import { percentile, random } from '../support/numbers.ts';
import { createRig, HOSTS, nextAnimationFrame } from '../support/rig.ts';
import { card, disc, floatTexture, grey, imageScene, panoramaScene, sceneOf } from '../support/scenes.ts';

const SIZE = { width: 96, height: 96 };
const LINEAR = { bloom: { enabled: false }, display: { mapper: 'none', dither: false } };

/** A square of the app's levels, in front of its background. */
function appScene({ background, share, luminance }) {
  const edge = (1 - Math.sqrt(share)) / 2;
  const map = floatTexture(10, 10, (x, y) => grey(luminance[(37 * (10 * y + x) + 34) % 100]));
  const flat = Array.isArray(background) ? new THREE.Color(...background) : null;
  const view = sceneOf(flat, (camera) => [card(camera, 5, [edge, edge, 1 - edge, 1 - edge], map)]);
  return { ...view, material: view.scene.children[0].material };
}

/** A matte ball of this colour. At a `light` of 1, a white one would be about paper white. */
function productScene(background, color, light) {
  const ball = new THREE.Mesh(
    new THREE.SphereGeometry(1).translate(0, 0, -5),
    new THREE.MeshLambertMaterial({ color }),
  );
  const key = new THREE.DirectionalLight('#ffffff', 3 * light);
  key.position.set(1, 2, 2);
  return sceneOf(background, () => [ball, key, new THREE.AmbientLight('#ffffff', 1.5 * light)]);
}

/** The exposure in stops that a fresh start gives the view at this scale, from its picture with and without adaptation. */
async function stopsFor(rig, view, scale = 1) {
  const brightest = async (exposure) => {
    rig.set({ exposure }).hdr.reset();
    const { data, width } = await rig.signal();
    const middle = [0, 1, 2].flatMap((y) => [0, 1, 2].map((x) => data[4 * ((47 + y) * width + 47 + x) + 1]));
    return srgbToLinear(Math.max(...middle));
  };
  rig.show(view);
  view.material.color.setScalar(1);
  const plain = await brightest({ auto: false, compensation: -4 });
  view.material.color.setScalar(scale);
  return Math.log2((await brightest({ auto: true })) / plain / scale);
}

const meterRig = (host) => createRig(host, { ...SIZE, settings: LINEAR, parameters: { alpha: true } });

describe.each(HOSTS)('%s', (host) => {
  test('apps keep the exposure that they were lit for, and come back to it from far too dark or bright', async () => {
    const rig = await meterRig(host);
    const errors = { [2 ** -7]: [], [2 ** 10]: [] };
    for (const app of LIT_APPS) {
      const view = appScene(app);
      expect.soft(Math.abs(await stopsFor(rig, view)), app.name).toBeLessThan(0.5);
      for (const scale of Object.keys(errors))
        errors[scale].push(Math.abs((await stopsFor(rig, view, +scale)) + Math.log2(scale)));
    }
    for (const [scale, stops] of Object.entries(errors)) {
      expect.soft(percentile(stops, 0.5), `${scale}: ${stops}`).toBeLessThanOrEqual(1.25);
      expect.soft(Math.max(...stops), `${scale}: ${stops}`).toBeLessThanOrEqual(4);
    }
  });

  test('so do panoramas, and one in candelas per square metre is well exposed', async () => {
    const rig = await meterRig(host);
    for (const name of ['venice', 'night', 'city', 'park', 'lobby']) {
      const view = await panoramaScene(name);
      expect(Math.abs(await stopsFor(rig, view)), name).toBeLessThan(0.5);
      if (name !== 'night')
        expect(Math.abs((await stopsFor(rig, view, 3000)) + Math.log2(3000)), name).toBeLessThan(1.25);
    }
  });

  test('a lone lamp on a dark background looks ever brighter, and glows', async () => {
    const rig = await createRig(host, SIZE);
    const seen = [];
    for (const level of [1, 4, 30]) {
      rig.show(sceneOf('#101018', (camera) => [disc(camera, 5, [0.5, 0.5], 0.08, grey(level))])).hdr.reset();
      const row = (await rig.frame()).row(48);
      seen.push({ core: row[48], halo: row[60] });
    }
    expect(seen[0].core).toBeGreaterThan(215);
    expect(seen[1].core).toBeGreaterThan(seen[0].core + 20);
    expect(seen[1].halo).toBeGreaterThan(seen[0].halo + 10);
    expect(seen[2].halo).toBeGreaterThan(seen[1].halo + 20);
  });

  test('a lamp on a white background dims neither itself nor the product beside it', async () => {
    const rig = await createRig(host, SIZE);
    const lamp = (camera) => disc(camera, 5, [0.15, 0.2], 0.1, [50, 30, 10]);
    const withProduct = productScene('#ffffff', '#c04020', 1);
    withProduct.scene.children[0].scale.set(0.4, 0.4, 1);
    withProduct.scene.add(lamp(withProduct.camera));
    for (const view of [sceneOf('#ffffff', (camera) => [lamp(camera)]), withProduct]) {
      const asLit = await rig
        .show(view)
        .set({ exposure: { auto: false } })
        .frame();
      rig.set({ exposure: { auto: true } }).hdr.reset();
      expect((await rig.frame()).agreement(asLit, 2)).toBe(1);
    }
  });

  test('a black product in usual light stays black, and comes back as black from far too dim a light', async () => {
    const rig = await meterRig(host);
    const codeOf = async (view, auto) => {
      rig.show(view).set({ exposure: { auto } }).hdr.reset();
      return srgbToLinear((await rig.signal()).at(48, 48)[1]);
    };
    for (const background of [null, '#ffffff', '#000000', '#3a7bd5']) {
      const view = productScene(background, '#202020', 1);
      const asLit = await codeOf(view, false);
      expect(Math.abs(Math.log2((await codeOf(view, true)) / asLit)), background).toBeLessThan(0.1);
      const rescued = await codeOf(productScene(background, '#202020', 2 ** -5), true);
      expect(Math.abs(Math.log2(rescued / asLit)), background).toBeLessThan(1.25);
    }
  });

  test('dark ink stays dark on a white background, and a white product stays white in strong light', async () => {
    const rig = await createRig(host, SIZE);
    const ink = sceneOf('#ffffff', (camera) => [disc(camera, 5, [0.5, 0.5], 0.3, new THREE.Color('#111111'))]);
    expect((await rig.show(ink).frame()).at(48, 48)[1]).toBeLessThan(0x11 + 3);
    rig.show(productScene('#ffffff', '#ffffff', 2)).hdr.reset();
    expect((await rig.frame()).at(48, 48)[1]).toBeGreaterThan(235);
  });

  test('a dark room stays dark when its lamp leaves the view, even after a flash, and a cave still opens up', async () => {
    const view = sceneOf(null, (camera) => [
      card(camera, 9, [0, 0, 1, 1], grey(0.012)),
      disc(camera, 5, [0.2, 0.2], 0.05, grey(6)),
    ]);
    const [wall, lamp] = view.scene.children;
    const rig = await createRig(host, { width: 32, height: 32, view, settings: LINEAR });
    const after = async (frames, seconds) => {
      for (let i = 1; i < frames; i++) rig.render(seconds);
      return srgbToLinear((await rig.signal(seconds)).at(24, 24)[1]);
    };
    expect(await after(1, 0)).toBeCloseTo(0.012, 3);
    wall.material.color.setScalar(0.5);
    await after(3, 0.02);
    wall.material.color.setScalar(0.012);
    lamp.visible = false;
    expect(await after(24, 0.4)).toBeLessThan(0.024);
    rig.hdr.reset();
    expect(await after(1, 0)).toBeGreaterThan(0.15);
    for (const level of [0.3, 0.003]) {
      wall.material.color.setScalar(level);
      expect(await after(1, 5)).toBeGreaterThan(0.15);
    }
  });

  test('zooming in on a black product does not lighten it', async () => {
    const view = productScene('#ffffff', '#202020', 1);
    const rig = await createRig(host, { ...SIZE, view });
    const far = (await rig.frame()).at(48, 48)[1];
    Object.assign(view.camera, { zoom: 5 }).updateProjectionMatrix();
    expect((await rig.frame(5)).at(48, 48)[1]).toBeLessThanOrEqual(far + 3);
  });

  test('a fire of additive sprites on a dark background is not dimmed', async () => {
    const look = { blending: THREE.AdditiveBlending, transparent: true, depthWrite: false };
    const flames = (camera) =>
      Array.from({ length: 16 }, (_, i) => disc(camera, 5, [0.5, 0.5], 0.1 + 0.015 * i, [1, 0.13, 0.016], look));
    const rig = await createRig(host, { ...SIZE, view: sceneOf('#202030', flames) });
    const metered = await rig.frame();
    expect(metered.agreement(await rig.set({ exposure: { auto: false } }).frame(), 2)).toBe(1);
  });

  test('from a tunnel into the sun, the eye is dazzled and then settles; a 12-frame flash is ignored', async () => {
    const view = imageScene(8, 8, (x, y) => grey(0.05 + 0.04 * x + 0.02 * y));
    const rig = await createRig(host, { view, settings: LINEAR, width: 16, height: 16 });
    const hold = async (level, frames, seconds = 1 / 60) => {
      view.material.color.setScalar(level);
      for (let i = 1; i < frames; i++) rig.render(seconds);
      return (await rig.frame(seconds)).at(8, 8)[1];
    };
    const inside = await hold(1, 1);
    await hold(200, 12);
    expect(await hold(1, 1)).toBe(inside);
    expect(await hold(200, 16)).toBe(255);
    const settling = [];
    for (let i = 0; i < 12; i++) settling.push(await hold(200, 1, 0.3));
    expect(settling).toEqual([...settling].sort((a, b) => b - a));
    expect(Math.abs(settling.at(-1) - inside)).toBeLessThan(15);
  });

  test('after a pause, one redraw has the right exposure and focus, unless exposure is locked', async () => {
    const view = sceneOf(null, (camera) => [
      card(camera, 3, [0, 0, 0.5, 1], grey(0.3)),
      card(camera, 30, [0, 0, 1, 1], grey(0.1)),
    ]);
    const settings = { depthOfField: { enabled: true, autofocus: true, focusPoint: [0.2, 0.5], maxBlur: 0.05 } };
    const rig = await createRig(host, { view, settings });
    rig.render();
    for (const { material } of view.scene.children) material.color.multiplyScalar(500);
    rig.set({ depthOfField: { focusPoint: [0.8, 0.5] } });
    await new Promise((resolve) => setTimeout(resolve, 600));
    const redrawn = await rig.frame(undefined);
    rig.hdr.reset();
    expect(redrawn.agreement(await rig.frame(), 1)).toBe(1);
    expect(redrawn.at(60, 20)[1]).toBeLessThan(200);

    rig.set({ exposure: { locked: true } });
    for (const { material } of view.scene.children) material.color.multiplyScalar(100);
    expect((await rig.frame(5)).at(60, 20)[1]).toBe(255);
  });

  test("the manual's loop for drawing on demand ends with the right exposure", async () => {
    const view = imageScene(1, 1, () => grey(0.25));
    const rig = await createRig(host, {
      view,
      settings: { ...LINEAR, exposure: { speed: 100 } },
      width: 16,
      height: 16,
    });
    const draw = async () => {
      const pixels = rig.frame();
      const { settled } = rig.hdr.status;
      await Promise.all([pixels, nextAnimationFrame()]);
      return settled ? pixels : draw();
    };
    await draw();
    await new Promise((resolve) => setTimeout(resolve, 100));
    view.material.color.setScalar(300);
    expect(Math.abs((await draw()).at(8, 8)[1] - 137)).toBeLessThan(4);
  });

  test('status.settled is false while the exposure moves', async () => {
    const view = imageScene(1, 1, () => grey(0.3));
    const rig = await createRig(host, { view, settings: LINEAR, width: 16, height: 16 });
    expect(rig.hdr.status.settled).toBe(false);
    rig.render();
    expect(rig.hdr.status.settled).toBe(true);
    view.material.color.setScalar(100);
    rig.render();
    // The read-back queues behind the GPU's shader compiles, which may take any time. So this waits for it, and for no clock.
    const answer = async () => (await chainOf(rig.hdr).catchUp(), rig.hdr.status.settled);
    expect(await answer()).toBe(false);
    for (let i = 0; i < 40; i++) rig.render(0.3);
    expect(await answer()).toBe(true);
  });
});

test("exposure is continuous in the scene's level", async () => {
  const rig = await meterRig('three');
  for (const app of [LIT_APPS[0], LIT_APPS[3], LIT_APPS[11]]) {
    const view = appScene(app);
    let last;
    for (let stops = -6; stops <= 9; stops += 0.125) {
      const exposure = await stopsFor(rig, view, 2 ** stops);
      expect(Math.abs(exposure - (last ?? exposure)), `${app.name} at ${stops}`).toBeLessThan(1.25);
      last = exposure;
    }
  }
});

test('apps that are not in the sample keep their exposure too', async () => {
  const rig = await meterRig('three');
  const next = random(7);
  for (let i = 0; i < 40; i++) {
    // Highlights from 0.15 to 5, over shadows up to 7 stops below, within the means that the sample shows.
    const [top, depth] = [0.15 * 33 ** next(), 1 + 6 * next()];
    const luminance = Array.from(
      { length: 100 },
      (_, rank) => Math.min(top, 2 ** (depth / 2)) * 2 ** (depth * (rank / 99 - 1)),
    );
    const app = {
      background: [null, grey(0), grey(0.9), [0.02, 0.02, 0.05]][i % 4],
      share: 0.03 + 0.97 * next(),
      luminance,
    };
    expect(Math.abs(await stopsFor(rig, appScene(app))), `${top} ${depth}`).toBeLessThan(0.5);
  }
});

test('a steady frame does not walk the scene', async () => {
  const rig = await createRig('webgl', { view: productScene('#ffffff', '#202020', 1) });
  const hidden = Object.assign(new THREE.Group(), { visible: false, updateMatrixWorld() {} });
  let visits = 0;
  Object.defineProperty(hidden, 'children', { get: () => (visits++, []) });
  rig.scene.add(hidden);
  for (let frame = 0; frame < 10; frame++) rig.render();
  expect(visits).toBe(1);
});
