import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { color, uniform } from 'three/tsl';
import { TONE_MAPPERS } from '../../src/color/tone-curves.ts';
import { largestGap } from '../support/numbers.ts';
import { COMPOSERS, createRig, HOSTS, NODE_HOSTS } from '../support/rig.ts';
import { card, disc, floatTexture, grey, sceneOf } from '../support/scenes.ts';

const SIZE = { width: 96, height: 96 };
const COLORS = ['#ffffff', '#3a7bd5', '#202030'];
const codesOf = (css) => [1, 3, 5].map((at) => parseInt(css.slice(at, at + 2), 16));
const ball = (css, level = 0.4, distance = 5) =>
  sceneOf(css, (camera) => [disc(camera, distance, [0.5, 0.5], 0.25, [level, 0.5 * level, 0.2 * level])]);

function expectBackground(pixels, css, label = css) {
  for (const [x, y] of [
    [0, 0],
    [3, 5],
    [90, 7],
    [95, 95],
  ])
    expect(largestGap(codesOf(css), pixels.at(x, y)), `${label}: ${pixels.at(x, y)}`).toBeLessThanOrEqual(1);
}

/** How far any pixel lies outside the span between the object's colour and the background's. */
function fringeOf(pixels) {
  const [inside, outside] = [pixels.at(48, 48), pixels.at(0, 0)];
  const beyond = (code, i) => Math.max(code - Math.max(inside[i], outside[i]), Math.min(inside[i], outside[i]) - code);
  return Math.max(...pixels.all.flatMap((pixel) => pixel.map(beyond)));
}

describe.each(HOSTS)('%s', (host) => {
  test('a background or clear colour comes out as typed, from the first frame and at any exposure', async () => {
    for (const css of COLORS) {
      const rig = await createRig(host, { ...SIZE, view: ball(css) });
      expectBackground(await rig.frame(), css);
      for (const compensation of [-4, 1]) expectBackground(await rig.set({ exposure: { compensation } }).frame(), css);
      rig.scene.background = null;
      rig.renderer.setClearColor(css, 1);
      for (let frame = 0; frame < 2; frame++) expectBackground(await rig.frame(), css, `cleared to ${css}`);
    }
  });

  test('so does a clear colour that the page shows through', async () => {
    const rig = await createRig(host, { ...SIZE, view: ball(null), parameters: { alpha: true } });
    for (const css of COLORS) {
      for (const [opacity, enabled] of [
        [0.5, false],
        [0.8, true],
      ]) {
        rig.renderer.setClearColor(css, opacity);
        const pixels = await rig.set({ exposure: { compensation: -1 }, depthOfField: { enabled } }).frame();
        const premultiplied = [...codesOf(css), 255].map((code) => code * opacity);
        expect(largestGap(premultiplied, pixels.at(3, 5)), `${css} at ${opacity}`).toBeLessThanOrEqual(1);
        expect(fringeOf(pixels), `${css} at ${opacity}`).toBeLessThanOrEqual(3);
      }
    }
  });

  test('edges have no fringe, and blurred objects no rim', async () => {
    const rig = await createRig(host, { ...SIZE, samples: 4, settings: { bloom: { enabled: false } } });
    for (const css of COLORS) {
      for (const [scale, compensation] of [
        [1, 0],
        [1 / 16, 4],
        [16, -4],
      ]) {
        rig.show(ball(css, 0.4 * scale)).set({ exposure: { auto: false, compensation } });
        for (const [enabled, focusDistance] of [
          [false, 5],
          [true, 1],
          [true, 40],
        ]) {
          const pixels = await rig.set({ depthOfField: { enabled, focusDistance, maxBlur: 0.05 } }).frame();
          expectBackground(pixels, css);
          expect.soft(fringeOf(pixels), `${css} ${compensation} ${enabled} ${focusDistance}`).toBeLessThanOrEqual(3);
        }
      }
    }
  });

  test('an object that passes through the colour of the background gets no specks', async () => {
    const shading = floatTexture(96, 1, (x) => grey(0.6 + x / 80));
    const view = sceneOf('#ffffff', (camera) => [card(camera, 5, [0, 0.2, 1, 0.8], shading)]);
    const rig = await createRig(host, { ...SIZE, view, samples: 4, settings: { exposure: { compensation: -1 } } });
    const row = (await rig.frame()).row(48);
    for (let x = 1; x < 96; x++) expect(Math.abs(row[x] - row[x - 1]), `column ${x}`).toBeLessThanOrEqual(3);
  });

  test('fog of that colour meets it with no seam, and a contact shadow fades into it', async () => {
    const rig = await createRig(host, SIZE);
    const fade = new THREE.DataTexture(
      Uint8Array.from({ length: 4 * 64 }, (_, i) => (i % 4 < 3 ? 255 : Math.max(0, 200 - i))),
      64,
      1,
    );
    Object.assign(fade, { needsUpdate: true, magFilter: THREE.LinearFilter });
    for (const css of COLORS) {
      for (const fog of [new THREE.Fog(css, 3, 25), new THREE.FogExp2(css, 0.12)]) {
        const floor = new THREE.Mesh(
          new THREE.PlaneGeometry(200, 120).rotateX(-Math.PI / 2).translate(0, -1, 0),
          new THREE.MeshBasicMaterial({ color: 0x806040 }),
        );
        const view = sceneOf(css, () => [floor]);
        view.scene.fog = fog;
        const pixels = await rig.show(view).frame();
        for (let y = 44; y < 53; y++)
          expect(largestGap(codesOf(css), pixels.at(48, y)), `${css}, row ${y}`).toBeLessThanOrEqual(1);
      }
      const view = sceneOf(css, (camera) => [
        card(camera, 5, [0, 0.3, 0.9, 0.7], fade),
        disc(camera, 4, [0.5, 0.1], 0.1, grey(0.5)),
      ]);
      Object.assign(view.scene.children[0].material, { transparent: true, color: new THREE.Color(0) });
      const row = (await rig.show(view).frame()).row(48, 2);
      expect(row[0]).toBeLessThan(0.6 * row[95]);
      for (let x = 0; x < 95; x++)
        expect(Math.abs(row[x + 1] - row[x] - 1.5), `${css}, column ${x}`).toBeLessThanOrEqual(3.5);
      expect(Math.abs(row[80] - codesOf(css)[2])).toBeLessThanOrEqual(1);
    }
  });

  test('a grade acts on it, glow falls on it, and it can be turned off', async () => {
    const rig = await createRig(host, { ...SIZE, view: ball('#3a7bd5'), settings: { grade: { saturation: 0 } } });
    const [red, , blue] = (await rig.frame()).at(0, 0);
    expect(Math.abs(red - blue)).toBeLessThanOrEqual(1);
    const lit = await rig
      .set({ grade: { saturation: 1 } })
      .show(ball('#202030', 12))
      .frame();
    expect(lit.at(76, 48)[0]).toBeGreaterThan(2 * 0x20);
    rig
      .show(ball('#ffffff'))
      .set({ display: { exactBackground: false } })
      .hdr.reset();
    expect((await rig.frame()).at(0, 0)[0]).toBeLessThan(230);
  });

  test('on a transparent canvas, glow and additive sprites never dim a white page, and look right over black', async () => {
    const lights = (camera) => [
      disc(camera, 5, [0.3, 0.5], 0.06, [1, 8, 14]),
      disc(camera, 5, [0.75, 0.5], 0.1, [0.05, 0.3, 0.5], {
        blending: THREE.AdditiveBlending,
        transparent: true,
        opacity: 0.6,
        depthWrite: false,
      }),
    ];
    const clear = await (
      await createRig(host, { ...SIZE, view: sceneOf(null, lights), parameters: { alpha: true } })
    ).frame();
    const opaque = await (await createRig(host, { ...SIZE, view: sceneOf('#000000', lights) })).frame();
    const overWhite = clear.all.map(([r, g, b, a]) => Math.max(r, g, b) + 255 - a);
    expect(Math.min(...overWhite)).toBeGreaterThanOrEqual(252);
    expect(clear.at(38, 48)[2]).toBeGreaterThan(40);
    expect(clear.at(72, 48)[2]).toBeGreaterThan(100);
    expect(Math.max(...clear.all.map((pixel, i) => largestGap(pixel.slice(0, 3), opaque.rgb(i))))).toBeLessThanOrEqual(
      2,
    );
  });

  test('with MSAA, a disc at 50 times paper white keeps 70% of the in-between pixels of a dim one', async () => {
    const rig = await createRig(host, {
      ...SIZE,
      samples: 4,
      settings: { exposure: { auto: false }, bloom: { enabled: false } },
    });
    for (const css of ['#000000', '#202030']) {
      const between = async (level) => {
        const pixels = await rig
          .show(sceneOf(css, (camera) => [disc(camera, 5, [0.5, 0.5], 0.3, grey(level))]))
          .frame();
        const [low, high] = [pixels.at(0, 0)[1], pixels.at(48, 48)[1]];
        return pixels.all.filter(([, code]) => code > low + 8 && code < high - 8).length;
      };
      const dim = await between(0.6);
      expect(dim).toBeGreaterThan(100);
      expect((await between(50)) / dim, css).toBeGreaterThanOrEqual(0.7);
    }
  });
});

test('the background holds under every mapper, and on HDR10 it is SDR white', async () => {
  const rig = await createRig('three', { ...SIZE, view: ball('#3a7bd5') });
  for (const mapper of TONE_MAPPERS)
    expectBackground(await rig.set({ display: { mapper } }).frame(), '#3a7bd5', mapper);
  rig.show(ball('#ffffff')).set({ display: { mapper: 'frostbite', output: 'hdr10', sdrPeakNits: 203, dither: false } });
  // ITU-R BT.2408: 203 nits are 58% in PQ.
  expect((await rig.signal()).at(0, 0)[1]).toBeCloseTo(0.5807, 3);
});

test.each(COMPOSERS)('%s: the single passes keep the background too', async (host) => {
  const passes = (entry, _, settings) =>
    ['EyeAdaptation', 'Bloom', 'Grade', 'DisplayMap', 'Encode'].map((name) => new entry[`${name}Pass`](settings));
  const rig = await createRig(host, {
    ...SIZE,
    view: ball('#ffffff'),
    passes,
    settings: { exposure: { compensation: -1 } },
  });
  for (let frame = 0; frame < 2; frame++) expectBackground(await rig.frame(), '#ffffff');
});

test.each(NODE_HOSTS)(
  'on %s, so does a plain colour in backgroundNode, and one with more in it is light',
  async (host) => {
    const rig = await createRig(host, { ...SIZE, settings: { exposure: { compensation: -2 } } });
    const frameWith = (backgroundNode) => {
      const view = ball('#00ff00');
      view.scene.backgroundNode = backgroundNode;
      return rig.show(view).frame();
    };
    expectBackground(await frameWith(color('#ffffff')), '#ffffff');
    expectBackground(await frameWith(color(uniform(new THREE.Color('#3a7bd5')))), '#3a7bd5');
    expect((await frameWith(color('#ffffff').mul(0.9))).at(0, 0)[1]).toBeLessThan(150);
  },
);
