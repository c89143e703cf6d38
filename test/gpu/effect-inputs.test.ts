import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { vec2, vec3, vec4 } from 'three/tsl';
import { fogColor, fogDensity, fogHeight, heightFog, outline } from '../../examples/depth-effects.ts';
import { srgbToLinear } from '../../src/color/transfer.ts';
import { floor, GREY, unlit, viewOf } from '../support/corner.ts';
import { largestGap } from '../support/numbers.ts';
import { createRig, HOSTS, PLAIN, takeLogs } from '../support/rig.ts';

const [WIDTH, HEIGHT] = [64, 48];
const LINEAR = { ...PLAIN, display: { mapper: 'none', dither: false } };
const rigOf = (host, view, more) => createRig(host, { width: WIDTH, height: HEIGHT, settings: LINEAR, view, ...more });
const glslOf = (result, head = '') => `${head}\nvec4 effect(vec4 color, vec2 uv) {\n  return ${result};\n}`;
const lightOf = async (rig, x, y) => (await rig.signal()).at(x, y).slice(0, 3).map(srgbToLinear);

const GROUND = new THREE.Plane(new THREE.Vector3(0, 1, 0));
/** The point of the floor that a pixel shows. */
function floorAt(camera, x, y, width = WIDTH) {
  const caster = new THREE.Raycaster();
  caster.setFromCamera({ x: (2 * x + 1) / width - 1, y: 1 - (2 * y + 1) / HEIGHT }, camera);
  return caster.ray.intersectPlane(GROUND, new THREE.Vector3());
}

/** Shows x, z and the distance, each over 32. */
const PLACES = {
  stage: 'display',
  readsDepth: true,
  glsl: glslOf('vec4(vec3(worldPositionAt(uv).xz + 16.0, distanceAt(uv)) / 32.0, 1.0)'),
  node: (_, uv, __, { distanceAt, worldPositionAt }) =>
    vec4(vec3(worldPositionAt(uv).xz.add(16), distanceAt(uv)).div(32), 1),
};

function worstPlace(signal, camera, left = 0, width = WIDTH) {
  let worst = 0;
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < width; x++) {
      const point = floorAt(camera, x, y, width);
      const expected = [point.x + 16, point.z + 16, -point.applyMatrix4(camera.matrixWorldInverse).z];
      const found = signal.at(left + x, y).map((value) => 32 * srgbToLinear(value));
      worst = Math.max(worst, largestGap(expected, found));
    }
  }
  return worst;
}

describe.each(HOSTS)('%s', (host) => {
  test.each([
    ['projected depth', {}],
    ['logarithmic depth', { logarithmicDepthBuffer: true }],
    ['reversed depth', { reversedDepthBuffer: true }],
  ])('with %s, an effect knows the distance and the world position at each pixel', async (_, parameters) => {
    const rig = await rigOf(host, viewOf([floor()], [2, 6, 4]), { parameters });
    rig.hdr.addEffect(PLACES);
    for (const camera of [rig.camera, new THREE.OrthographicCamera(-4, 3, 2, -3, -1, 40)]) {
      rig.show({ camera: viewOf([floor()], [2, 6, 4], camera).camera });
      expect(worstPlace(await rig.signal(), camera), camera.type).toBeLessThan(0.01);
    }
  });

  test("each of an ArrayCamera's views has its own camera and size, and the clock adds up the frames' times", async () => {
    const cameras = [-2, 3].map((x, i) =>
      Object.assign(viewOf([floor()], [x, 6, 4]).camera, { viewport: new THREE.Vector4(32 * i, 0, 32, HEIGHT) }),
    );
    const rig = await rigOf(host, { scene: new THREE.Scene().add(floor()), camera: new THREE.ArrayCamera(cameras) });
    const places = rig.hdr.addEffect(PLACES);
    const signal = await rig.signal(0.25);
    cameras.forEach((camera, i) => expect(worstPlace(signal, camera, 32 * i, 32)).toBeLessThan(0.01));
    places.dispose();
    rig.hdr.addEffect({
      glsl: glslOf('vec4(viewSize / 100.0, seconds, 1.0)'),
      node: (_, __, ___, { viewSize, seconds }) => vec4(vec2(viewSize).div(100), seconds, 1),
    });
    rig.render(0.125);
    expect(largestGap(await lightOf(rig, 40, 9), [0.32, 0.48, 0.375 + 1 / 60])).toBeLessThan(0.001);
  });

  test("the examples' height fog is the sum along each ray, and their outline marks edges alone", async () => {
    const view = viewOf([floor(400), unlit(new THREE.BoxGeometry(1, 4, 1))], [0, 3, 6]);
    const rig = await rigOf(host, view);
    const fog = rig.hdr.addEffect(heightFog);
    for (const [x, y] of [
      [4, 12],
      [60, 44],
    ]) {
      const ray = new THREE.Line3(view.camera.position, floorAt(view.camera, x, y));
      let depth = 0;
      for (let t = 0.0005; t < 1; t += 0.001)
        depth +=
          0.001 * ray.distance() * fogDensity.value * Math.exp(-ray.at(t, new THREE.Vector3()).y / fogHeight.value);
      const expected = fogColor.value.toArray().map((light) => THREE.MathUtils.lerp(light, GREY, Math.exp(-depth)));
      expect(largestGap(await lightOf(rig, x, y), expected)).toBeLessThan(0.002);
    }
    fog.dispose();
    rig.hdr.addEffect(outline);
    const row = (await rig.frame()).row(16);
    const dark = row.flatMap((code, x) => (code < 100 && x > 0 && x < WIDTH - 1 ? Math.abs(x - 31.5) : []));
    expect([dark.length, Math.min(...dark) > 4, Math.max(...dark) < 8]).toEqual([4, true, true]);
  });

  test('without readsDepth, the error says to ask for it', async () => {
    const rig = await rigOf(host);
    rig.hdr.addEffect({ ...PLACES, readsDepth: false });
    rig.render();
    expect(takeLogs()).toEqual([expect.stringContaining('worldPositionAt needs readsDepth: true')]);
  });
});

test('where there is no depth, one warning says so, and the other effects go on', async () => {
  const rig = await rigOf('three');
  rig.composer.removePass(rig.renderPass);
  rig.hdr.addEffect(PLACES);
  rig.hdr.addEffect({ glsl: glslOf('vec4(viewSize / 100.0, 0.0, 1.0)') });
  rig.render();
  expect(largestGap(await lightOf(rig, 9, 9), [0.64, 0.48, 0])).toBeLessThan(0.001);
  expect(takeLogs()).toEqual([expect.stringContaining('readsDepth found no depth')]);
});

describe('GLSL that works in a ShaderMaterial gives the same in an effect', () => {
  const texel = (Kind, ...sides) =>
    Object.assign(new Kind(new Uint8Array([51, 102, 153, 255]), ...sides), { needsUpdate: true });
  const map = { value: texel(THREE.DataTexture, 1, 1) };
  const lamp = { tint: new THREE.Color(0.5, 0.25, 1), gain: 0.5, weights: [0.1, 0.2] };

  test.each([
    ['old look-ups', 'uniform sampler2D map;', 'texture2D(map, uv) * texture2DLodEXT(map, uv, 0.0)', { map }],
    [
      'chunks',
      '#include <common>\n  #include <packing>',
      'vec4(saturate(PI / 10.0), pow2(0.5), viewZToOrthographicDepth(-3.0, 1.0, 5.0), 1.0)',
    ],
    [
      "a struct's fields with the names of globals",
      `const int N = 2; struct Lamp { vec3 tint; /* } */ float gain, weights[N]; };
      uniform Lamp lamp; uniform vec3 tint; uniform float gain, weights;`,
      'vec4(lamp.tint * tint * (lamp.gain + gain + lamp.weights[1] + weights), 1.0)',
      { lamp: { value: lamp }, tint: { value: new THREE.Color(1, 0.5, 0.25) }, gain: { value: 0.1 } },
    ],
    [
      "three's own globals",
      '',
      'sRGBTransferEOTF(vec4(cameraPosition.x / 4.0, viewMatrix[1].y, isOrthographic ? 0.0 : luminance(vec3(1.0, 0.5, 0.0)), 1.0))',
    ],
    [
      'its own uses of our names',
      'uniform float seconds; const vec2 viewSize = vec2(0.25); float distanceAt(float x) { return x; } float colorAt(float x) { return 0.5 * x; }',
      'vec4(seconds, viewSize.x, distanceAt(colorAt(0.5)), 1.0)',
      { seconds: { value: 0.75 } },
    ],
    [
      "its own uses of three's names",
      `vec3 shade(bool isOrthographic, vec3 cameraPosition) { float luminance = 0.5; return isOrthographic ? cameraPosition * luminance : vec3(0.0); }
      #ifndef texture2D
      #define texture2D texture
      #endif
      uniform sampler2D map;`,
      'vec4(shade(true, texture2D(map, uv).rgb), 1.0)',
      { map },
    ],
    [
      'a volume, and an unrolled loop over samplers',
      `uniform sampler3D volume; uniform sampler2D maps[2];
      vec4 sum(vec2 uv) {
        vec4 total = vec4(0.0);
        #pragma unroll_loop_start
        for (int i = 0; i < 2; i++) { total += texture2D(maps[ i ], uv) * float(UNROLLED_LOOP_INDEX); }
        #pragma unroll_loop_end
        return total;
      }`,
      'sum(uv) * texture(volume, vec3(0.5))',
      { maps: { value: [map.value, map.value] }, volume: { value: texel(THREE.Data3DTexture, 1, 1, 1) } },
    ],
  ])('%s', async (_, head, result, uniforms = {}) => {
    const glsl = glslOf(result, head);
    const view = viewOf([floor()], [2, 6, 4]);
    const fragmentShader = `${glsl}\nvoid main() { gl_FragColor = effect(vec4(0.0), vec2(0.5)); }`;
    view.scene.children[0].material = new THREE.ShaderMaterial({ uniforms, fragmentShader });
    const rig = await rigOf('webgl', view);
    const expected = await lightOf(rig, 9, 9);
    expect(Math.min(...expected)).toBeGreaterThan(0.03);
    view.scene.children[0].material = floor().material;
    // Two, since they share one program.
    for (let i = 0; i < 2; i++) rig.hdr.addEffect({ glsl, uniforms, readsDepth: true, readsNeighbors: i > 0 });
    expect(largestGap(await lightOf(rig, 9, 9), expected)).toBeLessThan(0.001);
  });

  test.each([
    [glslOf('color * gian', '#include <common>\n/* Two\nlines. */'), /Line 5 of its glsl.*gian/],
    [glslOf('color', '\n#include <comon>'), /Line 2 .*no chunk comon/],
    [glslOf('color', '#include <color_fragment>\n#include <opaque_fragment>'), /a chunk that its glsl includes/],
  ])('a fault is found past its chunks: %#', async (glsl, message) => {
    const rig = await rigOf('webgl');
    rig.hdr.addEffect({ glsl });
    rig.render();
    expect(takeLogs()).toEqual([expect.stringMatching(message)]);
  });
});
