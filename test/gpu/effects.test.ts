import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as THREE from 'three';
import { uniform, vec2, vec4, wgslFn } from 'three/tsl';
import { LightMeter } from 'three-hdr-pipeline/capture';
import { countDraws } from '../../bench/count.ts';
import { nitsToPq } from '../../src/color/transfer.ts';
import { largestGap } from '../support/numbers.ts';
import { expectWithin } from '../support/plain.ts';
import { HOSTS, createRig, NODE_HOSTS, PLAIN, takeLogs } from '../support/rig.ts';
import { disc, grey, imageScene, sceneOf } from '../support/scenes.ts';

const SIZE = { width: 96, height: 96 };
const glslOf = (result, head = '') => `${head}\nvec4 effect(vec4 color, vec2 uv) {\n  return ${result};\n}`;
const scaled = (stage, gain) => ({
  stage,
  uniforms: { gain },
  glsl: glslOf('vec4(color.rgb * gain, color.a)', 'uniform float gain;'),
  node: (color) => vec4(color.rgb.mul(gain), color.a),
});
const shifted = (stage) => ({
  stage,
  readsNeighbors: true,
  glsl: glslOf('colorAt(uv - vec2(0.25, 0.125))'),
  node: (_, uv, colorAt) => colorAt(uv.sub(vec2(0.25, 0.125))),
});
const drawsOf = (rig) => countDraws({ renderer: rig.renderer, render: () => rig.render() }, rig.scene, new Set()).draws;

describe.each(HOSTS)('%s', (host) => {
  test("a 'display' effect that returns its input moves no pixel of a lamp's edge by more than 2 codes", async () => {
    const rig = await createRig(host, { ...SIZE, samples: 4 });
    const effect = rig.hdr.addEffect({ stage: 'display', glsl: glslOf('color'), node: (color) => color });
    for (const background of ['#ffffff', '#3366aa']) {
      for (const lamp of [
        [0, 0, 50],
        [20, 8, 1],
      ]) {
        rig.show(sceneOf(background, (camera) => [disc(camera, 5, [0.5, 0.5], 0.15, lamp)])).hdr.reset();
        const frameWith = (enabled) => ((effect.enabled = enabled), rig.frame(0));
        expectWithin(2, await frameWith(true), await frameWith(false), `${lamp} on ${background}`);
      }
    }
  });

  test.each(['#ffffff', null])(
    'on %s, a fade gives black everywhere and no change gives the picture, with no compile or draw',
    async (background) => {
      const view = sceneOf(background, (camera) => [
        disc(camera, 5, [0.3, 0.5], 0.1, [30, 9, 2]),
        disc(camera, 5, [0.7, 0.5], 0.1, grey(0.4)),
      ]);
      const rig = await createRig(host, { ...SIZE, view, parameters: background ? {} : { alpha: true } });
      for (const stage of ['scene', 'display']) {
        if (stage === 'display') rig.hdr.mark(view.scene.children[1], { exact: true });
        const before = await rig.frame();
        const draws = drawsOf(rig);
        const gain = uniform(1);
        const effect = rig.hdr.addEffect(scaled(stage, gain));
        expect(largestGap(before.data, (await rig.frame()).data), stage).toBeLessThanOrEqual(2);
        expect(drawsOf(rig)).toBe(draws);
        const compiles = [
          vi.spyOn(WebGL2RenderingContext.prototype, 'linkProgram'),
          vi.spyOn(GPUDevice.prototype, 'createRenderPipeline'),
        ];
        gain.value = 0;
        expect(Math.max(...(await rig.frame()).data.filter((_, i) => i % 4 < 3)), stage).toBe(0);
        effect.enabled = false;
        expect((await rig.frame()).agreement(before, 0)).toBe(1);
        for (const spy of compiles) {
          expect(spy).not.toHaveBeenCalled();
          spy.mockRestore();
        }
        effect.dispose();
      }
    },
  );

  test('one that reads neighbours moves the picture with its white background, for one more draw', async () => {
    const at = (place) => sceneOf('#ffffff', (camera) => [disc(camera, 5, place, 0.15, grey(0.4))]);
    const rig = await createRig(host, { ...SIZE, view: at([0.55, 0.375]) });
    const expected = await rig.frame();
    const draws = drawsOf(rig);
    for (const stage of ['scene', 'display']) {
      const effect = rig.show(at([0.3, 0.5])).hdr.addEffect(shifted(stage));
      expect((await rig.frame()).agreement(expected, 2), stage).toBeGreaterThan(0.999);
      expect(drawsOf(rig)).toBe(draws + 1);
      effect.dispose();
    }
  });

  test('effects run in order, may share names, and at display act on HDR and on captures', async () => {
    const rig = await createRig(host, {
      view: imageScene(1, 1, () => grey(0.125)),
      settings: { ...PLAIN, display: { mapper: 'none', dither: false } },
    });
    rig.hdr.addEffect(scaled('display', uniform(4)));
    rig.hdr.addEffect({
      stage: 'scene',
      glsl: glslOf('color + lift', '#define lift vec4(0.125, 0.125, 0.125, 0.0)'),
      node: (color) => color.add(vec4(0.125, 0.125, 0.125, 0)),
    });
    rig.hdr.addEffect(scaled('scene', uniform(2)));
    expect((await rig.frame()).at(9, 9)[1]).toBe(255);
    const meter = new LightMeter(rig.hdr);
    onTestFinished(() => meter.dispose());
    const levels = meter.measure();
    // ((0.125 + 0.125) * 2) * 4 is twice SDR white.
    expect((await rig.set({ display: { output: 'hdr10' } }).frame()).at(9, 9)[1]).toBe(Math.round(255 * nitsToPq(400)));
    expect((await levels).maxNits).toBeCloseTo(400, 0);
  });

  test('a bad effect gives one error that names the cause, and the picture goes on', async () => {
    const rig = await createRig(host);
    const expected = await rig.frame();
    const onNodes = NODE_HOSTS.includes(host);
    const cases = [
      [
        { glsl: glslOf('color * gian', '// A comment.'), node: (color) => color.gian() },
        onNodes ? /gian is not a function[^]*effects\.test/ : /Line 3 .*gian[^]*return color \* gian/,
      ],
      [
        { glsl: 'float other() { return 1.0; }', node: () => 3 },
        onNodes ? /must return a vec4/ : /must define vec4 effect/,
      ],
      [onNodes ? { glsl: glslOf('color') } : { node: (color) => color }, onNodes ? /no node function/ : /no glsl/],
    ];
    if (host === 'webgpu')
      cases.push([{ node: (color) => wgslFn('fn bad(c: vec4f) -> vec4f { return c * gian; }')(color) }, /gian/]);
    for (const [options, message] of cases) {
      rig.hdr.addEffect(options);
      expect((await rig.frame()).agreement(expected, 1)).toBe(1);
      await expect.poll(() => globalThis.logged.length, { timeout: 60_000 }).toBe(1);
      expect((await rig.frame()).agreement(expected, 1)).toBe(1);
      expect(takeLogs()).toEqual([expect.stringMatching(message)]);
    }
    expect(() => rig.hdr.addEffect({ stage: 'last', glsl: 'x' })).toThrow(/effect\.stage must be one of/);
    expect(() => rig.hdr.addEffect({ glsl: 'x', uniforms: { gain: 1 } })).toThrow(/uniforms\.gain must be an object/);
  });

  test("each of an ArrayCamera's views has its own uv and neighbours", async () => {
    const view = sceneOf('#000000', (camera) => [disc(camera, 5, [0.3, 0.5], 0.15, grey(0.4))]);
    const cameras = [0, 1].map((i) =>
      Object.assign(view.camera.clone(), { viewport: new THREE.Vector4(96 * i, 0, 96, 96) }),
    );
    const rig = await createRig(host, {
      width: 192,
      height: 96,
      view: { ...view, camera: new THREE.ArrayCamera(cameras) },
      settings: PLAIN,
    });
    rig.hdr.addEffect(shifted('display'));
    const pixels = await rig.frame();
    expect([53, 149, 20, 116].map((x) => pixels.at(x, 36)[1] > 100)).toEqual([true, true, false, false]);
  });
});
