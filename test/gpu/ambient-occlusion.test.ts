import * as THREE from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { float, fog, pass, vec3 } from 'three/tsl';
import { RenderPipeline } from 'three/webgpu';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { captureExr } from 'three-hdr-pipeline/capture';
import { hdr } from 'three-hdr-pipeline/webgpu';
import { entryOf } from '../support/app.ts';
import { ballOnFloor, corner, errorAroundBall, floor, GREY, unlit, viewOf, visibilityOf } from '../support/corner.ts';
import { largestGap } from '../support/numbers.ts';
import { expectWithin, plainFrame } from '../support/plain.ts';
import { createRig, HOSTS, PLAIN, readCanvas, takeLogs } from '../support/rig.ts';
import { floatTexture } from '../support/scenes.ts';

const [WIDTH, HEIGHT] = [192, 144];
const LINEAR = { ...PLAIN, display: { mapper: 'none', dither: false } };
const BOTH = ['webgl', 'webgpu'];

const rigOf = (host, view, settings = {}, more = {}) =>
  createRig(host, {
    width: WIDTH,
    height: HEIGHT,
    view,
    settings: { ...LINEAR, stages: [entryOf(host).ambientOcclusion], ...settings },
    ...more,
  });

/** With the stage on, and with no strength, which takes the same shaders. */
async function onAndOff(rig) {
  const on = await rig.frame();
  const off = await rig.set({ ambientOcclusion: { intensity: 0 } }).frame();
  rig.set({ ambientOcclusion: { intensity: 1 } });
  return [on, off];
}

/** How many codes a pixel in the corner has lost. */
const lossAt = ([on, off], x, y = HEIGHT / 2) => off.at(x, y)[1] - on.at(x, y)[1];

/** A card in front of the corner, around this column of the picture. */
function cardAt({ camera }, column, color, look, depth = 0.96) {
  const mesh = unlit(new THREE.PlaneGeometry(0.4, 0.4), color, look);
  const ray = new THREE.Vector3((2 * column) / WIDTH - 1, 0, 0.5).unproject(camera).sub(camera.position);
  mesh.position.copy(camera.position).addScaledVector(ray, (-depth * camera.position.y) / ray.y);
  mesh.quaternion.copy(camera.quaternion);
  return mesh;
}

describe.each(HOSTS)('%s', (host) => {
  test('a ball hides as much of the sky from the floor as it should, from any side', async () => {
    const rig = await rigOf(host, undefined, { ambientOcclusion: { radius: 4 } });
    for (const eye of [
      [0, 4, 7],
      [0, 2, 8],
      [3, 8, 3],
    ]) {
      const picture = await rig.show(ballOnFloor(eye)).frame();
      expect(errorAroundBall(picture, rig.camera), `from ${eye}`).toBeLessThanOrEqual(0.05);
    }
  });

  test('it spares the background, a lamp, an exact mark, glass and smoke, from the first frame on', async () => {
    const view = corner();
    view.scene.background = new THREE.Color('#e0e8ff');
    const smoke = { transparent: true, opacity: 0.9, depthWrite: false };
    const spared = [
      [20, [2, 0.5, 0.5]],
      [50, [0.3, 0.6, 0.2]],
      [80, [0.5, 0.5, 0.5], { transparent: true, opacity: 0.3 }],
      [110, [0.5, 0.5, 0.5], smoke],
    ].map((terms) => cardAt(view, ...terms, ...(terms[2] ? [] : [{}]), terms[2] === smoke ? 0.8 : 0.97));
    const hidden = cardAt(view, 140, [0.5, 0.5, 0.5], smoke, 1.2);
    view.scene.add(...spared, hidden);
    const rig = await rigOf(host, view, {}, { samples: 4 });
    rig.hdr.mark(spared[1], { exact: true });
    const pair = await onAndOff(rig);
    expect([20, 50, 80].map((x) => lossAt(pair, x))).toEqual([0, 0, 0]);
    const bare = lossAt(pair, 170);
    expect(bare).toBeGreaterThan(30);
    expect(lossAt(pair, 110)).toBeLessThan(0.15 * bare);
    expect(lossAt(pair, 140)).toBeGreaterThan(0.9 * bare);

    view.scene.children[0].scale.setScalar(0.05);
    view.scene.children[1].scale.x = 0.05;
    expect((await rig.frame()).at(130, 80)).toEqual([0xe0, 0xe8, 0xff, 255]);
    for (const each of view.scene.children) each.scale.setScalar(1);

    // Smoke that comes later is found too.
    view.scene.add(cardAt(view, 170, [0.5, 0.5, 0.5], smoke, 0.8));
    expect(lossAt(await onAndOff(rig), 170)).toBeLessThan(0.15 * bare);
  });
});

describe.each(BOTH)('%s', (host) => {
  test('with no settings, a scene a thousand times smaller or larger looks the same', async () => {
    const rig = await rigOf(host, ballOnFloor());
    const [usual, off] = await onAndOff(rig);
    expect(largestGap(usual.data, off.data)).toBeGreaterThan(40);
    for (const scale of [0.001, 1000]) {
      const view = ballOnFloor();
      const { scene, camera } = view;
      scene.scale.setScalar(scale);
      camera.position.multiplyScalar(scale);
      Object.assign(camera, { near: 0.1 * scale, far: 100 * scale }).updateProjectionMatrix();
      expectWithin(2, await rig.show(view).frame(), usual, `times ${scale}`);
    }
  });

  test.each([
    ['an orthographic camera', {}, () => new THREE.OrthographicCamera(-4, 4, 3, -3, -5, 100)],
    ['logarithmic depth', { logarithmicDepthBuffer: true }],
    ['reversed depth', { reversedDepthBuffer: true }],
  ])('it is as right with %s', async (_, parameters, createCamera) => {
    const view = ballOnFloor(undefined, createCamera?.());
    // A ray from this camera is told apart from the ball by a copy that three has not changed.
    const camera = view.camera.clone();
    const rig = await rigOf(host, view, { ambientOcclusion: { radius: 4 } }, { parameters });
    expect(errorAroundBall(await rig.frame(), camera)).toBeLessThanOrEqual(0.05);
  });

  test('a bare floor stays as it is, out to where the depth buffer fails, and a near object leaves no halo', async () => {
    const rig = await rigOf(host);
    for (const [near, eye] of [
      [0.1, [1, 1.7, 6]],
      [0.001, [1, 60, 150]],
    ]) {
      const camera = new THREE.PerspectiveCamera(50, 4 / 3, near, 5000);
      const view = viewOf([floor(4000)], eye, camera);
      camera.rotateZ(0.2);
      camera.add(unlit(new THREE.SphereGeometry(0.1).translate(0, 0, -1)));
      view.scene.add(camera);
      expectWithin(2, ...(await onAndOff(rig.show(view))), `near ${near}`);
    }
  });

  test('fog is not shaded, whatever its colour', async () => {
    const view = corner();
    const rig = await rigOf(host, view);
    const clear = await onAndOff(rig);
    const lostIn = ([on, off]) => visibilityOf(off.at(96, 72)[1]) - visibilityOf(on.at(96, 72)[1]);
    for (const background of [new THREE.Color(0.7, 0.7, 0.7), null]) {
      // Nine tenths fog, at the corner.
      Object.assign(view.scene, { background, fog: new THREE.FogExp2(new THREE.Color(0.7, 0.7, 0.7), 0.237) });
      expect(lostIn(await onAndOff(rig)) / lostIn(clear)).toBeCloseTo(0.1, 1);
    }
  });

  test('an overlay is not shaded, and each view has the shade that it would have alone', async () => {
    const view = corner();
    const hud = new THREE.Scene().add(cardAt(view, 50, [0.5, 0.5, 0.5], {}, 0.5));
    const rig = await rigOf(host, view);
    const { renderer, scene, camera } = rig;
    const alone = await rig.frame();
    renderer.autoClear = false;
    rig.hdr.renderScene = () => {
      renderer.clear();
      renderer.render(scene, camera);
      renderer.clearDepth();
      renderer.render(hud, camera);
    };
    const pair = await onAndOff(rig);
    expect([lossAt(pair, 50), lossAt(pair, 150) > 30]).toEqual([0, true]);

    rig.resize(2 * WIDTH, HEIGHT);
    const other = ballOnFloor();
    rig.hdr.renderScene = () => {
      renderer.clear();
      for (const [i, each] of [other, view].entries()) {
        renderer.setViewport(i * WIDTH, 0, WIDTH, HEIGHT);
        renderer.render(each.scene, each.camera);
      }
    };
    const both = await rig.frame();
    for (const y of [50, 72, 90]) expect(largestGap(both.row(y).slice(WIDTH), alone.row(y))).toBeLessThanOrEqual(1);
  });

  test('with the kept look, it gives what the renderer would make of the dimmed light, also in the blur', async () => {
    const rig = await rigOf(host, corner());
    const [shaded] = await onAndOff(rig);
    const left = visibilityOf(shaded.at(96, 76)[1]);
    rig.renderer.toneMapping = THREE.ACESFilmicToneMapping;
    const kept = await rig.set({ display: { mapper: 'renderer' } }).frame();
    const lens = { enabled: true, focusDistance: 1, focusRange: 0.1, maxBlur: 0.02 };
    const blurred = await rig.set({ depthOfField: lens }).frame();
    expect(kept.at(96, 140)).toEqual((await plainFrame(rig)).at(96, 140));
    rig.scene.children[0].material.color.setScalar(GREY * left);
    const wanted = (await plainFrame(rig)).at(96, 76);
    expect(left).toBeLessThan(0.8);
    expect(largestGap(kept.at(96, 76), wanted)).toBeLessThanOrEqual(1);
    expect(largestGap(blurred.at(96, 76), wanted)).toBeLessThanOrEqual(3);
  });

  test('with MSAA, an outline against the shade is as smooth as the plain one', async () => {
    const view = corner();
    const card = cardAt(view, 96, [0.2, 0.1, 0.6], {}, 0.6).rotateZ(0.08);
    card.scale.set(8, 0.15, 1);
    view.scene.add(card.translateY(0.07));
    const [on, off] = await onAndOff(await rigOf(host, view, {}, { samples: 4 }));
    // Each column crosses the card. How much of it a pixel shows is known from the unshaded picture.
    for (let x = 60; x < 130; x++) {
      for (let y = 55; y < 85; y++) {
        const uncovered = (at) => (GREY * visibilityOf(off.at(x, at)[1]) - 0.1) / (GREY - 0.1);
        if (Math.abs(uncovered(y) - 0.5) > 0.3) continue;
        const outside = [y - 1, y + 1].find((at) => uncovered(at) > 0.95);
        const wanted = 0.1 * (1 - uncovered(y)) + GREY * visibilityOf(on.at(x, outside)[1]) * uncovered(y);
        expect(Math.abs(GREY * visibilityOf(on.at(x, y)[1]) - wanted), `at ${x}, ${y}`).toBeLessThan(0.02);
      }
    }
  });
});

test('the shade has no noise, and does not crawl as the camera moves', async () => {
  const camera = new THREE.OrthographicCamera(-4, 4, 3, -3, 0.1, 100);
  const rig = await rigOf('webgl', ballOnFloor([0, 4, 7], camera), {}, { width: 640, height: 480 });
  const rows = [];
  // One pixel a frame, so that the picture should only shift.
  for (let step = 0; step < 4; step++) {
    camera.position.x = step / 80;
    const picture = await rig.frame();
    rows.push([300, 315, 330].flatMap((y) => picture.row(y).slice(200 - step, 440 - step)));
  }
  const [first] = rows;
  expect(Math.max(...first) - Math.min(...first)).toBeGreaterThan(15);
  for (const row of rows) expect(largestGap(row, first)).toBeLessThanOrEqual(2);
  const bends = first.slice(1, -1).map((code, i) => Math.abs(code - (first[i] + first[i + 2]) / 2));
  expect(Math.max(...bends.filter((_, i) => (i + 2) % 240 > 1))).toBeLessThanOrEqual(1);
});

test('the exposure and a capture of the light follow the scene as they should', async () => {
  const rig = await rigOf('webgl', corner(), { exposure: { auto: true, metering: 'average' } });
  const pair = await onAndOff(rig);
  rig.set({ ambientOcclusion: { enabled: false } }).hdr.reset();
  expect((await rig.frame()).at(96, 140)).toEqual(pair[0].at(96, 140));
  const file = captureExr(rig.set({ ambientOcclusion: { enabled: true } }).hdr);
  rig.render();
  const { data } = new EXRLoader().setDataType(THREE.FloatType).parse(await (await file).arrayBuffer());
  // Where a wall meets a floor, half of the sky is hidden.
  expect(data[4 * (71 * WIDTH + 96)] / data[4 * (3 * WIDTH + 96)]).toBeCloseTo(0.55, 1);
});

test('a steady frame neither walks the scene nor draws an opaque object twice', async () => {
  const rig = await rigOf('webgl', corner());
  rig.scene.add(cardAt(rig, 50, [1, 1, 1], { transparent: true }));
  rig.render();
  const walk = vi.spyOn(THREE.Object3D.prototype, 'traverseVisible');
  const draws = rig.scene.children.map((mesh) => (mesh.onBeforeRender = vi.fn()));
  rig.render();
  expect(walk).not.toHaveBeenCalled();
  expect(draws.map(({ mock }) => mock.calls.length)).toEqual([1, 1, 2]);
});

test('a fogNode is spared over its own colour, and over a picture one warning says that it is not', async () => {
  const view = corner();
  Object.assign(view.scene, { background: new THREE.Color(0.7, 0.7, 0.7), fogNode: fog(vec3(0.7), float(0.9)) });
  const rig = await rigOf('webgpu', view);
  expect(lossAt(await onAndOff(rig), 96)).toBeLessThan(8);
  view.scene.background = floatTexture(1, 1, () => [0.7, 0.7, 0.7]);
  await onAndOff(rig);
  expect(takeLogs()).toEqual([expect.stringContaining('cannot read a fogNode')]);
});

test('hdr() shades as the pipeline does', async () => {
  const rig = await rigOf('webgpu', corner());
  const expected = await rig.frame();
  const node = hdr(pass(rig.scene, rig.camera), rig.settings);
  const pipeline = new RenderPipeline(rig.renderer, node);
  onTestFinished(() => [node, pipeline].forEach((each) => each.dispose()));
  pipeline.render();
  expectWithin(1, await readCanvas(rig.renderer), expected);
});
