import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as THREE from 'three';
import { pass, vec4 } from 'three/tsl';
import { RenderPipeline } from 'three/webgpu';
import { blendSettings } from 'three-hdr-pipeline';
import { hdr } from 'three-hdr-pipeline/webgpu';
import { countDraws } from '../../bench/count.ts';
import { lutOf, warm } from '../support/numbers.ts';
import { expectWithin } from '../support/plain.ts';
import { HOSTS, createRig, nextAnimationFrame, readCanvas } from '../support/rig.ts';
import { card, disc, grey, imageScene, sceneOf } from '../support/scenes.ts';

const DAY = { quality: 'low', lens: { vignette: 0.3 }, grade: { lut: lutOf(warm, 'pq', 3) } };
const NIGHT = { quality: 'low', depthOfField: { enabled: true }, grade: { lut: lutOf(warm, 'pq', 2) } };

/** It has a shadow, a marked object, and something behind the camera. */
function shadedScene() {
  const sun = Object.assign(new THREE.DirectionalLight(), { castShadow: true });
  sun.shadow.mapSize.setScalar(32);
  const view = sceneOf('#ffffff', (camera) => [
    disc(camera, 5, [0.5, 0.5], 0.2, grey(1)),
    card(camera, -5, [0, 0, 1, 1], grey(0.3)),
    sun,
  ]);
  Object.assign(view.scene.children[0], {
    material: new THREE.MeshLambertMaterial({ emissive: 0x806040 }),
    castShadow: true,
    receiveShadow: true,
  });
  return view;
}

function spyOnCompiles() {
  const spies = [
    vi.spyOn(WebGL2RenderingContext.prototype, 'linkProgram'),
    ...['', 'Async'].map((kind) => vi.spyOn(GPUDevice.prototype, `createRenderPipeline${kind}`)),
  ];
  return () => spies.map((spy) => spy.mock.calls.length);
}

describe.each(HOSTS)('%s', (host) => {
  test('after compileAsync no frame compiles: not the scene, an effect, other settings or a blend to them', async () => {
    const view = shadedScene();
    const rig = await createRig(host, { view, settings: DAY, fresh: true });
    if (host === 'webgl') rig.set({ display: { mapper: 'renderer' } });
    rig.renderer.shadowMap.enabled = true;
    rig.hdr.mark(view.scene.children[0], { glow: 1 });
    rig.hdr.addEffect({
      glsl: 'vec4 effect(vec4 color, vec2 uv) { return color.bgra; }',
      node: (color) => vec4(color.bgr, color.a),
    });
    const count = spyOnCompiles();
    await rig.hdr.compileAsync(...(rig.composer ? [rig.composer] : []), { ...NIGHT, lens: { vignette: 0 } });
    const compiled = count();
    expect([rig.settings.depthOfField.enabled, rig.hdr.status.backend]).toEqual([false, null]);
    // All of our own pipelines were made in the background.
    if (host === 'webgpu') expect(compiled[2]).toBeGreaterThan(4 * compiled[1]);

    const [red, , blue] = (await rig.frame()).at(32, 24);
    expect(blue).toBeGreaterThan(red + 20);
    for (const amount of [0.1, 0.6, 1]) {
      blendSettings(rig.settings, DAY, NIGHT, amount);
      view.camera.rotateY(Math.PI);
      await nextAnimationFrame();
      await rig.frame();
    }
    expect(count()).toEqual(compiled);
  });

  test('compileAsync leaves the first frame nothing to bake, and its picture as it would have been', async () => {
    const options = { view: shadedScene(), settings: { ...NIGHT, exposure: { metering: 'average' } } };
    const expected = await (await createRig(host, options)).frame();
    const rig = await createRig(host, { ...options, view: imageScene(1, 1, () => grey(40)) });
    await rig.hdr.compileAsync(...(rig.composer ? [rig.composer] : []));
    rig.show(options.view);
    const targets = new Set();
    let picture;
    countDraws({ renderer: rig.renderer, render: () => (picture = rig.frame()) }, rig.scene, targets);
    expect([...targets].map(({ texture }) => texture.name)).not.toContain('hdr.bakedLut');
    expectWithin(0, await picture, expected);
  });
});

test.each([false, true])('on WebGL it draws each program, and not to the canvas; antialias %s', async (antialias) => {
  const parameters = { antialias, preserveDrawingBuffer: true };
  const rig = await createRig('webgl', { view: shadedScene(), settings: DAY, fresh: true, parameters });
  const before = await rig.frame();
  const gl = rig.renderer.getContext();
  const used = new Set();
  for (const name of ['drawArrays', 'drawElements']) {
    const draw = gl[name];
    gl[name] = (...parts) => (used.add(gl.getParameter(gl.CURRENT_PROGRAM)), draw.apply(gl, parts));
  }
  rig.camera.rotateY(0.2);
  await rig.hdr.compileAsync(NIGHT);
  expectWithin(0, await readCanvas(rig.renderer), before);
  const drawnAhead = new Set(used);
  used.clear();
  await rig.set(NIGHT).frame();
  expect(used.size).toBeGreaterThan(12);
  expect([[...used].filter((program) => !drawnAhead.has(program)), gl.getError()]).toEqual([[], 0]);
});

test('hdr() compiles with its RenderPipeline, and a frame drawn meanwhile does no lasting harm', async () => {
  const view = shadedScene();
  const { renderer } = await createRig('webgpu', { fresh: true });
  const node = hdr(pass(view.scene, view.camera), { quality: 'low' });
  onTestFinished(() => node.dispose());
  const pipeline = new RenderPipeline(renderer, node);
  const count = spyOnCompiles();
  await expect(node.compileAsync()).rejects.toThrow(/takes the node's RenderPipeline/);
  const compiling = node.compileAsync(pipeline);
  await nextAnimationFrame();
  pipeline.render();
  await compiling;
  const compiled = count();
  await nextAnimationFrame();
  pipeline.render();
  const pixels = await readCanvas(renderer);
  expect([pixels.at(1, 1)[0], pixels.at(32, 24)[0] > 100, count()]).toEqual([255, true, compiled]);
});

test('a pass says that it wants its composer', async () => {
  const rig = await createRig('three');
  await expect(rig.hdr.compileAsync(NIGHT)).rejects.toThrow(/takes the composer/);
});
