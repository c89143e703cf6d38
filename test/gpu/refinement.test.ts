import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { uniform } from 'three/tsl';
import { MeshBasicNodeMaterial } from 'three/webgpu';
import { describe, expect, test, vi } from 'vitest';
import { captureExr, LightMeter } from 'three-hdr-pipeline/capture';
import { countDraws as countTargets } from '../../bench/count.ts';
import { entryOf } from '../support/app.ts';
import { ballOnFloor, errorAroundBall } from '../support/corner.ts';
import { hueGap, largestGap } from '../support/numbers.ts';
import { expectWithin } from '../support/plain.ts';
import { chainCatchesUp, refine, rmsGap, shrink, wiresAndKnot } from '../support/refine.ts';
import { COMPOSERS, createRig, PIPELINES, PLAIN, takeLogs } from '../support/rig.ts';
import { card, disc, sceneOf } from '../support/scenes.ts';

const [WIDTH, HEIGHT] = [128, 96];
const FEW = { refinement: { samples: 6 } };

const rigOf = (host, view = wiresAndKnot(HEIGHT), settings = {}, more = {}) =>
  createRig(host, {
    width: WIDTH,
    height: HEIGHT,
    samples: 4,
    view,
    settings: { ...PLAIN, stages: [entryOf(host).refinement], ...settings },
    ...more,
  });

/** Counts the draws of the scene. */
const countDraws = ({ scene }) => (scene.onBeforeRender = vi.fn()).mock.calls;

async function plainPicture(rig) {
  const picture = await rig.set({ refinement: { enabled: false } }).frame();
  rig.set({ refinement: { enabled: true } });
  return picture;
}

describe.each(PIPELINES)('%s', (host) => {
  test.each(['frostbite', 'renderer'])(
    'with %s, edges come three times as close to a picture eight times the size as with MSAA, smoothly',
    async (mapper) => {
      const rig = await rigOf(host, undefined, { display: { mapper, dither: false } });
      rig.renderer.toneMapping = THREE.ACESFilmicToneMapping;
      const large = await plainPicture(rig.resize(8 * WIDTH, 8 * HEIGHT));
      // The canvas of WebGLRenderer mixes codes.
      const truth = shrink(large, 8, mapper === 'renderer' && host === 'webgl');
      const draws = countDraws(rig.resize(WIDTH, HEIGHT));
      const frames = await refine(rig);
      const errors = frames.map((frame) => rmsGap(frame, truth));
      expect(errors.at(-1)).toBeLessThanOrEqual(errors[0] / 3);
      errors.slice(1).forEach((error, i) => {
        expect(error - errors[i], `frame ${i}`).toBeLessThan(0.02 * errors[0]);
        expect(rmsGap(frames[i + 1], frames[i]), `frame ${i}`).toBeLessThan(0.2 * errors[0]);
      });
      // The background, and the middle of the lamp.
      for (const at of [
        [3, 3],
        [27, 19],
      ])
        expect(frames.at(-1).at(...at)).toEqual(frames[0].at(...at));

      // It ends, and stays.
      expect(draws.length).toBe(frames.length + 32);
      expectWithin(0, await rig.frame(), frames.at(-1));
      expect(draws.length).toBe(frames.length + 33);
    },
  );

  test('after any change, the very next frame holds no trace of the old picture', async () => {
    const rig = await rigOf(host, undefined, FEW);
    const [, knot, lamp, wire] = rig.scene.children;
    const texture = new THREE.DataTexture(new Uint8Array([255, 255, 255, 255]));
    wire.material.map = Object.assign(texture, { needsUpdate: true });
    const tint = uniform(new THREE.Color(0.2, 0.2, 0.2));
    const shaded = card(rig.camera, 5, [0.8, 0.1, 0.9, 0.2], [1, 1, 1]);
    const fragmentShader = 'uniform vec3 tint; void main() { gl_FragColor = vec4(tint, 1.0); }';
    shaded.material =
      host === 'webgl'
        ? new THREE.ShaderMaterial({ uniforms: { tint }, fragmentShader })
        : new MeshBasicNodeMaterial({ colorNode: tint });
    const video = Object.assign(new THREE.VideoFrameTexture(), { colorSpace: THREE.SRGBColorSpace });
    const film = new OffscreenCanvas(2, 2).getContext('2d');
    const play = (code) => {
      Object.assign(film, { fillStyle: `rgb(${code} 99 99)` }).fillRect(0, 0, 2, 2);
      video.setFrame(new VideoFrame(film.canvas, { timestamp: code }));
    };
    play(100);
    rig.scene.add(shaded, card(rig.camera, 5, [0.8, 0.8, 0.9, 0.9], video));
    const changes = {
      uniform: () => (tint.value.g = 0.21),
      video: () => (video.image.close(), play(104)),
      camera: () => (rig.camera.position.x += 0.01),
      lens: () => Object.assign(rig.camera, { fov: 40.1 }).updateProjectionMatrix(),
      object: () => (knot.rotation.z += 0.001),
      color: () => (lamp.material.color.b = 29),
      texture: () => ((texture.image.data[0] = 200), (texture.needsUpdate = true)),
      setting: () => rig.set({ exposure: { compensation: 0.1 } }),
    };
    for (const [name, change] of Object.entries(changes)) {
      const refined = (await refine(rig)).at(-1);
      change();
      const next = await rig.frame();
      await chainCatchesUp(rig);
      expect(rig.hdr.status.settled, name).toBe(false);
      expectWithin(0, next, await plainPicture(rig), name);
      expect(largestGap(next.data, refined.data), name).toBeGreaterThan(20);
    }
    video.image.close();
  });
});

describe.each(['webgl', 'webgpu'])('%s', (host) => {
  test('a change while it refines leaves no ghost, though no read-back has told of it', async () => {
    const rig = await rigOf(host, undefined, FEW);
    const lamp = rig.scene.children[2];
    lamp.position.x = 1;
    const expected = (await refine(rig)).at(-1);
    lamp.position.x = 0;
    for (let i = 0; i < 5; i++) await rig.frame().then(() => chainCatchesUp(rig));
    lamp.position.x = 1;
    for (let i = 0; i < 9; i++) rig.render();
    expect((await rig.frame()).at(27, 19)).toEqual(expected.at(27, 19));
    expectWithin(0, (await refine(rig)).at(-1), expected);
  });

  test('a moving camera adds no draw, and a scene that moves by itself is seldom probed, and has settled', async () => {
    const rig = await rigOf(host);
    const render = vi.spyOn(rig.renderer, 'render');
    const drawsOf = async (frames, move) => {
      render.mockClear();
      for (let i = 0; i < frames; i++) await (move(), rig.frame()).then(() => chainCatchesUp(rig));
      return render.mock.calls.length;
    };
    const [pan, spin] = [() => (rig.camera.position.x += 1e-4), () => (rig.scene.children[1].rotation.z += 0.01)];
    await drawsOf(6, pan);
    const moving = await drawsOf(12, pan);
    await drawsOf(12, spin);
    const restless = await drawsOf(12, spin);
    for (let i = 0; i < 2; i++) await (void rig.hdr.status.settled, drawsOf(1, spin));
    expect(rig.hdr.status.settled).toBe(true);
    rig.set({ refinement: { enabled: false } });
    const without = await drawsOf(12, pan);
    expect(moving).toBe(without);
    // A probe is five draws.
    expect(restless - without).toBe(2 * 5);
  });

  test('damped controls come to rest within half a second of their last visible step, at any scale', async () => {
    for (const scale of [0.001, 1000]) {
      const view = wiresAndKnot(HEIGHT);
      view.scene.scale.setScalar(scale);
      Object.assign(view.camera, {
        near: 0.01 * Math.sqrt(scale),
        far: 1000 * Math.sqrt(scale),
      }).updateProjectionMatrix();
      const rig = await rigOf(host, view, { ...FEW, lens: { grain: 0.2 }, exposure: { auto: true } });
      const controls = Object.assign(new OrbitControls(rig.camera), { enableDamping: true });
      controls.target.set(0, 0, -5 * scale);
      controls.rotateLeft(0.1);
      const draws = countDraws(rig);
      let [frame, lastVisible] = [0, 0];
      for (; draws.length === frame && frame < 200; frame++) {
        const before = controls.getAzimuthalAngle();
        controls.update();
        if (Math.abs(controls.getAzimuthalAngle() - before) * 1.37 * HEIGHT > 0.1) lastVisible = frame;
        const pose = rig.camera.position.clone();
        await rig.frame().then(() => chainCatchesUp(rig));
        expect(rig.camera.getWorldPosition(new THREE.Vector3())).toEqual(pose);
      }
      expect(frame - lastVisible).toBeGreaterThan(0);
      expect(frame - lastVisible).toBeLessThanOrEqual(30);
    }
  });

  test('a transparent canvas gets no fringe, an overlay is refined too, and the camera is left as it was', async () => {
    const view = sceneOf(null, (camera) => [disc(camera, 5, [0.3, 0.5], 0.2, [0.2, 0.1, 0.05])]);
    const hud = sceneOf(null, (camera) => [disc(camera, 5, [0.75, 0.5], 0.15, [0.2, 0.1, 0.05])]);
    view.camera.setViewOffset(100, 100, 1, 2, 98, 97);
    const rig = await rigOf(host, view, {}, { parameters: { alpha: true } });
    rig.renderer.autoClear = false;
    rig.hdr.renderScene = () => {
      rig.renderer.clear();
      rig.renderer.render(view.scene, view.camera);
      rig.renderer.clearDepth();
      rig.renderer.render(hud.scene, hud.camera);
    };
    await rig.frame();
    const { projectionMatrix } = view.camera;
    const before = JSON.stringify([view.camera.toJSON(), projectionMatrix, view.camera.projectionMatrixInverse]);
    const picture = (await refine(rig)).at(-1);
    const [red] = picture.at(38, 48);
    for (const [code, , , alpha] of picture.all) expect(Math.abs(code - (red * alpha) / 255)).toBeLessThan(1.5);
    const alphasFrom = (left) =>
      new Set(picture.all.filter((_, i) => (i % WIDTH) - left >= 0 && (i % WIDTH) - left < 50).map((c) => c[3]));
    for (const left of [10, 75]) expect(alphasFrom(left).size).toBeGreaterThan(20);
    expect(view.camera.projectionMatrix).toBe(projectionMatrix);
    expect(JSON.stringify([view.camera.toJSON(), projectionMatrix, view.camera.projectionMatrixInverse])).toBe(before);
  });

  test('adaptation is no motion, though the shade that ambient occlusion spares on a lamp follows it', async () => {
    const { ambientOcclusion, refinement } = entryOf(host);
    const view = wiresAndKnot(HEIGHT);
    view.scene.add(card(view.camera, 5.4, [0, 0, 1, 1], [3, 3, 3]));
    const exposure = { auto: true, metering: 'average', speed: 0.2 };
    const rig = await rigOf(host, view, { stages: [ambientOcclusion, refinement], exposure, ...FEW });
    await rig.frame();
    view.scene.children.at(-1).material.color.setScalar(30);
    for (let i = 0; i < 20; i++) await rig.frame().then(() => chainCatchesUp(rig));
    const draws = countDraws(rig);
    const first = await rig.frame();
    for (let i = 0; i < 20; i++) await rig.frame().then(() => chainCatchesUp(rig));
    expect(draws.length).toBe(21);
    expect(largestGap(first.data, (await rig.frame()).data)).toBeGreaterThan(1);
    // Nor has it given up, as on a picture that changes by itself.
    expect(rmsGap(await rig.frame(), await plainPicture(rig))).toBeGreaterThan(1);
  });

  test('the bokeh of the true lens has the corners of the blades, where the plain one has them', async () => {
    const view = sceneOf('#000000', (camera) => [disc(camera, 4, [0.5, 0.5], 0.02, [20, 20, 20])]);
    const lens = { enabled: true, model: 'lens', fStop: 1, unitsPerMeter: 60, focusDistance: 8, maxBlur: 0.1 };
    const depthOfField = { ...lens, blades: 3, bladeRotationDegrees: 20 };
    const frames = await refine(await rigOf(host, view, { depthOfField }, { width: 192, height: 192 }));
    // The third harmonic of the light around the middle: its share, and its angle.
    const [plain, refined] = [frames[0], frames.at(-1)].map(({ all }) => {
      const sum = new THREE.Vector3();
      all.forEach(([code], i) => {
        const angle = 3 * Math.atan2(Math.floor(i / 192) - 95.5, (i % 192) - 95.5);
        sum.addScaledVector({ x: Math.cos(angle), y: Math.sin(angle), z: 1 }, code);
      });
      return new THREE.Vector2(sum.x, sum.y).divideScalar(sum.z);
    });
    expect(refined.length()).toBeGreaterThan(0.1);
    expect(THREE.MathUtils.radToDeg(refined.angleTo(plain)) / 3).toBeLessThan(5);
  });

  test('once it has refined, its colour targets hold 24 bytes a pixel, and none when it is off', async () => {
    const rig = await rigOf(host, undefined, { refinement: { ...FEW.refinement, enabled: false } }, { fresh: true });
    const targets = new Set();
    const count = () => countTargets({ renderer: rig.renderer, render: () => rig.render() }, rig.scene, targets);
    const [before, textures] = [count().targetBytes, rig.renderer.info.memory.textures];
    rig.set({ refinement: { enabled: true } });
    for (let i = 0; i < 20; i++) await (count(), chainCatchesUp(rig));
    expect(count().targetBytes - before).toBeCloseTo(24, 0);
    await rig.set({ refinement: { enabled: false } }).frame();
    expect(rig.renderer.info.memory.textures - textures).toBeLessThanOrEqual(0);
  });

  test.each([
    [{ focusDistance: 8 }, 'frostbite'],
    [{ focusDistance: 8 }, 'renderer'],
    [{ autofocus: true, focusPoint: [0.9, 0.5] }, 'frostbite'],
  ])('the lens sees what a blurred foreground hides, with %j and %s', async (focus, mapper) => {
    const view = sceneOf('#000000', (camera) => [
      card(camera, 8, [0, 0, 1, 1], [0, 0, 0.2]),
      card(camera, 7.99, [0.49, 0, 0.51, 1], [0, 0.2, 0]),
      card(camera, 4, [0.48, 0, 0.52, 1], [0.2, 0, 0]),
    ]);
    const lens = { enabled: true, model: 'lens', fStop: 1, unitsPerMeter: 20, maxBlur: 0.1, ...focus };
    const frames = await refine(await rigOf(host, view, { depthOfField: lens, display: { mapper, dither: false } }));
    const focal = (view.camera.getFocalLength() * 20) / 1000;
    // In picture widths: the radius of the bar's blur, and the share of the aperture that it hides from the middle.
    const radius = (0.25 * focal * view.camera.projectionMatrix.elements[0]) / (8 - focal);
    const angle = Math.asin(0.02 / radius);
    const hidden = (2 * angle + Math.sin(2 * angle)) / Math.PI;
    const [red, green] = frames
      .at(-1)
      .at(64, 48)
      .map((code) => ((code / 255 + 0.055) / 1.055) ** 2.4 / 0.2);
    expect(frames[0].at(64, 48)[1]).toBe(0);
    expect(Math.abs(red - hidden)).toBeLessThan(0.08);
    expect(Math.abs(green - (1 - hidden))).toBeLessThan(0.12);
  });

  test('a still is the refined picture, from the first frame after the call', async () => {
    const rig = await rigOf(host, undefined, FEW);
    const still = async () => {
      const file = captureExr(rig.hdr);
      // Another capture that ends meanwhile must not matter.
      const meter = new LightMeter(rig.hdr);
      meter.measure().catch(() => undefined);
      meter.dispose();
      const shown = await rig.frame();
      return [shown, new EXRLoader().setDataType(THREE.FloatType).parse(await (await file).arrayBuffer()).data];
    };
    const [shown, light] = await still();
    rig.hdr.reset();
    expectWithin(0, shown, (await refine(rig)).at(-1));
    rig.set({ refinement: { enabled: false } });
    expect(largestGap(light, (await still())[1])).toBeGreaterThan(0.1);
  });

  test('after compileAsync, it refines without compiling', async () => {
    const rig = await rigOf(host, undefined, FEW, { fresh: true });
    await rig.hdr.compileAsync();
    const spies = [
      vi.spyOn(WebGL2RenderingContext.prototype, 'linkProgram'),
      vi.spyOn(GPUDevice.prototype, 'createRenderPipeline'),
    ];
    const frames = await refine(rig);
    expect(largestGap(frames[0].data, frames.at(-1).data)).toBeGreaterThan(20);
    for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  });
});

test('ambient occlusion keeps its strength, and loses its noise', async () => {
  const { ambientOcclusion, refinement } = entryOf('webgl');
  const settings = { stages: [refinement, ambientOcclusion], ambientOcclusion: { radius: 4 }, quality: 'low' };
  // Seen from above, the shade is the same all round the ball.
  const view = ballOnFloor([0, 9, 0.001]);
  const rig = await rigOf('webgl', view, { ...settings, display: { mapper: 'none', dither: false } });
  const frames = await refine(rig);
  const noiseOf = ({ data }) => rmsGap({ data }, { data: data.map((_, i) => data[data.length - 4 - i + 2 * (i & 3)]) });
  expect(errorAroundBall(frames.at(-1), view.camera)).toBeLessThan(0.05);
  expect(noiseOf(frames.at(-1))).toBeLessThan(0.7 * noiseOf(frames[0]));
});

test.each([
  ['a lower renderScale', {}, (rig) => rig.setRenderScale(0.75)],
  ['an output buffer', { outputBufferType: THREE.HalfFloatType }],
  ['logarithmic depth and a scaled camera', { logarithmicDepthBuffer: true }, (rig) => rig.camera.scale.setScalar(2)],
])('with %s, it changes the edges and nothing else', async (_, parameters, prepare) => {
  const settings = {
    ...FEW,
    display: { mapper: 'renderer' },
    bloom: { enabled: true },
    exposure: { compensation: -1 },
  };
  const rig = await rigOf('webgl', undefined, settings, { parameters });
  rig.renderer.toneMapping = THREE.AgXToneMapping;
  prepare?.(rig);
  // MSAA gets the brightness of the wires wrong.
  rig.scene.remove(...rig.scene.children.slice(3));
  const frames = await refine(rig);
  const [plain, refined] = [frames[0], frames.at(-1)];
  expect(largestGap(plain.data, refined.data)).toBeGreaterThan(20);
  for (const y of [2, 93]) expect(largestGap(plain.row(y), refined.row(y))).toBeLessThanOrEqual(1);
  expect(largestGap(plain.at(27, 19), refined.at(27, 19))).toBeLessThanOrEqual(1);
  expect(rmsGap(shrink(plain, 16), shrink(refined, 16))).toBeLessThan(2);
});

test('the least change of a colour that fills the picture is seen', async () => {
  const view = sceneOf(null, (camera) => [card(camera, 5, [-1, -1, 2, 2], [0.5, 0.5, 0.5])]);
  const rig = await rigOf('webgl', view, FEW, { width: 256, height: 256 });
  for (const red of [0.501, 0.25]) {
    await refine(rig);
    view.scene.children[0].material.color.r = red;
    await rig.frame().then(() => chainCatchesUp(rig));
    expect(rig.hdr.status.settled).toBe(false);
  }
});

test('a thin, bright line keeps its hue', async () => {
  const view = sceneOf('#000000', (camera) => [card(camera, 5, [0, 0.502, 1, 0.506], [12, 3, 0.3])]);
  const frames = await refine(await rigOf('webgl', view));
  const [plain, refined] = [frames[0], frames.at(-1)].map((frame) =>
    frame
      .at(64, 48)
      .slice(0, 3)
      .map((code) => (code / 255) ** 2.2),
  );
  expect(refined[0]).toBeGreaterThan(0.2);
  expect(hueGap(plain, refined)).toBeLessThan(10);
});

test('trails are left alone, with one warning', async () => {
  const rig = await rigOf('webgl', wiresAndKnot(HEIGHT, null), FEW, { parameters: { preserveDrawingBuffer: true } });
  rig.renderer.autoClear = false;
  await rig.frame();
  rig.scene.visible = false;
  for (let i = 0; i < 12; i++) await rig.frame().then(() => chainCatchesUp(rig));
  expect((await rig.frame()).at(27, 19)[0]).toBeGreaterThan(250);
  expect([rig.hdr.status.settled, takeLogs()]).toEqual([true, [expect.stringContaining('no trails')]]);
});

test.each(COMPOSERS)('%s: a pass says once that it cannot refine', async (host) => {
  const rig = await rigOf(host);
  expect(await refine(rig)).toHaveLength(1);
  rig.render();
  expect(takeLogs()).toEqual([expect.stringContaining('needs HdrPipeline')]);
});
