// The chain draws the app's materials as they are: for the kept look, for marks, and when it compiles ahead.
import { describe, expect, onTestFinished, test } from 'vitest';
import { SparkRenderer, SplatMesh } from '@sparkjsdev/spark';
import * as THREE from 'three';
import { vec4 } from 'three/tsl';
import { NodeMaterial } from 'three/webgpu';
import CustomShaderMaterial from 'three-custom-shader-material/vanilla';
import { HdrPipeline } from 'three-hdr-pipeline/webgl';
import { Text } from 'troika-three-text';
import { largestGap } from '../support/numbers.ts';
import { BARE, expectWithin, KEPT, plainFrame } from '../support/plain.ts';
import { COMPOSERS, createRig, HOSTS, nextAnimationFrame, NODE_HOSTS, takeLogs } from '../support/rig.ts';
import { card, disc, grey, sceneOf } from '../support/scenes.ts';

const SIZE = { width: 96, height: 96 };
const WEBGL_HOSTS = [...COMPOSERS, 'webgl'];
const VERTEX = 'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }';

const compile = (rig) => rig.hdr.compileAsync(...(rig.composer ? [rig.composer] : []));

/** A disc in the middle of a black picture. Its edge is at 62 in row 48. */
function discOf(material) {
  const view = sceneOf('#000000', (camera) => [
    Object.assign(disc(camera, 5, [0.5, 0.5], 0.15, grey(1)), { material }),
  ]);
  return Object.assign(view, { mesh: view.scene.children[0] });
}
const haloOf = (pixels) => pixels.at(65, 48).slice(0, 3);

describe.each(HOSTS)('%s', (host) => {
  test('a two-sided pane blends as it did after compileAsync, and goes on following needsUpdate', async () => {
    const material = new THREE.MeshBasicMaterial({ transparent: true, opacity: 0.3, side: THREE.DoubleSide });
    const [compiled, other] = [discOf(material), discOf(material.clone())];
    const rig = await createRig(host, { ...SIZE, view: other, settings: BARE });
    const expected = await rig.frame();
    await compile(rig.show(compiled));
    expectWithin(0, await rig.frame(), expected);
    material.map = Object.assign(new THREE.DataTexture(new Uint8Array([255, 0, 0, 255])), { needsUpdate: true });
    material.needsUpdate = true;
    await nextAnimationFrame();
    expect((await rig.frame()).at(48, 48).slice(0, 3)).toEqual([expected.at(48, 48)[0], 0, 0]);
  });

  test('a material with private fields is only ever drawn as itself', async () => {
    const seen = new Set();
    class Private extends THREE.MeshBasicMaterial {
      #key = 'private';
      customProgramCacheKey() {
        seen.add(this);
        return this.#key;
      }
    }
    const view = discOf(new Private({ color: 0x802020 }));
    const { material } = view.mesh;
    view.mesh.onBeforeRender = (_, scene, __, ___, drawn) => seen.add(scene).add(drawn).add(view.mesh.material);
    const rig = await createRig(host, { ...SIZE, view, settings: KEPT });
    const before = { ...material };
    rig.hdr.mark(view.mesh, { glow: 1 });
    await compile(rig);
    expect(haloOf(await rig.frame())[0]).toBeGreaterThan(40);
    expect([...seen].filter((each) => each !== material && each !== view.scene)).toEqual([]);
    expect({ ...material, _listeners: undefined }).toEqual(before);
  });
});

describe.each(WEBGL_HOSTS)('%s', (host) => {
  test('a uniform in userData.shader stays live after a CubeCamera, a mark and a second pipeline', async () => {
    const material = new THREE.MeshBasicMaterial();
    material.onBeforeCompile = (shader) => {
      shader.uniforms.gain = { value: 1 };
      shader.fragmentShader = `uniform float gain;\n${shader.fragmentShader.replace('#include <opaque_fragment>', '$&\ngl_FragColor.rgb *= gain;')}`;
      material.userData.shader = shader;
    };
    const view = discOf(material);
    const rig = await createRig(host, { ...SIZE, view, settings: KEPT });
    const cube = new THREE.CubeCamera(0.1, 20, new THREE.WebGLCubeRenderTarget(4));
    const second = new HdrPipeline(rig.renderer, view.scene, view.camera, KEPT);
    onTestFinished(() => [cube.renderTarget, second].forEach((each) => each.dispose()));
    for (const step of [
      () => cube.update(rig.renderer, view.scene),
      () => rig.hdr.mark(view.mesh, { glow: 0 }),
      () => second.render(),
    ]) {
      rig.render();
      step();
      rig.render();
      for (const [gain, code] of [
        [0.18, 118],
        [0.5, 188],
      ]) {
        material.userData.shader.uniforms.gain.value = gain;
        expect(Math.abs((await rig.frame()).at(48, 48)[1] - code), `${step}`).toBeLessThanOrEqual(1);
      }
    }
  });

  test('outlined troika text and three-custom-shader-material can be marked and compiled ahead', async () => {
    const text = Object.assign(new Text(), {
      text: 'I',
      fontSize: 2,
      color: 0x2040ff,
      outlineWidth: 0.15,
      outlineColor: 0xff8800,
    });
    Object.assign(text, { anchorX: 'center', anchorY: 'middle', gpuAccelerateSDF: false, sdfGlyphSize: 16 });
    text.font = (await import('@pmndrs/assets/fonts/inter_bold.woff.js')).default;
    text.position.set(0, 1, -7);
    await new Promise((resolve) => text.sync(resolve));
    const view = discOf(
      new CustomShaderMaterial({
        baseMaterial: THREE.MeshBasicMaterial,
        vertexShader: 'void main() { csm_Position = position - vec3(0.0, 1.0, 0.0); }',
        fragmentShader: 'void main() { csm_DiffuseColor = vec4(0.0, 0.3, 0.0, 1.0); }',
      }),
    );
    view.scene.add(text);
    const rig = await createRig(host, { ...SIZE, view, settings: KEPT });
    const unmarked = await rig.frame();
    for (const object of [text, view.mesh]) rig.hdr.mark(object, { glow: 1, depth: true });
    await compile(rig);
    const pixels = await rig.frame();
    const outlineEnd = unmarked.row(28, 0).findLastIndex((code) => code > 0);
    expect(unmarked.at(outlineEnd - 1, 28)[0]).toBeGreaterThan(200);
    expect([pixels.at(outlineEnd + 3, 28)[0] > 30, pixels.at(65, 74)[1] > 30]).toEqual([true, true]);
    for (const object of [text, view.mesh]) rig.hdr.mark(object, null);
    expectWithin(0, await rig.frame(), unmarked);
  });

  test('Gaussian splats that are marked with depth are in every frame, and in focus', async () => {
    const view = sceneOf('#000000', (camera) => [card(camera, 40, [0, 0, 1, 1], grey(0))]);
    const rig = await createRig(host, { ...SIZE, view, settings: KEPT });
    const spark = new SparkRenderer({ renderer: rig.renderer, enableLod: false });
    const splats = new SplatMesh({
      constructSplats: (packed) =>
        packed.pushSplat(
          new THREE.Vector3(0, 0, -5),
          new THREE.Vector3(0.05, 0.5, 0.05),
          new THREE.Quaternion(),
          1,
          new THREE.Color(1, 0.5, 0),
        ),
    });
    onTestFinished(() => [splats, spark].forEach((each) => each.dispose()));
    await splats.initialized;
    view.scene.add(spark.add(splats));
    const peak = async () => (await nextAnimationFrame(), (await rig.frame()).at(48, 48)[0]);
    await expect.poll(peak, { timeout: 120_000 }).toBeGreaterThan(200);
    const sharp = await peak();
    rig.set({ depthOfField: { enabled: true, focusDistance: 5, maxBlur: 0.1 } });
    expect(await peak()).toBeLessThan(sharp - 50);
    rig.hdr.mark(spark, { depth: true });
    for (let frame = 0; frame < 6; frame++)
      expect(Math.abs((await peak()) - sharp), `frame ${frame}`).toBeLessThanOrEqual(2);
  });

  test.each([
    [
      'with "out vec4" in a comment',
      THREE.ShaderMaterial,
      null,
      '// out vec4 color;\n/* out vec4 other; */',
      'gl_FragColor',
    ],
    ['in GLSL 3', THREE.ShaderMaterial, THREE.GLSL3, '// out vec4 other;\nout vec4 color;', 'color'],
    ['that is raw', THREE.RawShaderMaterial, null, 'precision mediump float;\n#define t 1.0', 'gl_FragColor'],
    ['that is raw GLSL 3', THREE.RawShaderMaterial, THREE.GLSL3, 'layout(location = 0) out lowp vec4 color;', 'color'],
  ])(
    'a shader %s hides the light behind it, gives its own, and can be marked',
    async (_, Kind, glslVersion, head, output) => {
      const inputs = `uniform mat4 projectionMatrix, modelViewMatrix; ${glslVersion ? 'in' : 'attribute'} vec3 position;`;
      const material = new Kind({
        glslVersion,
        uniforms: { red: { value: 0.5 } },
        vertexShader: (Kind === THREE.RawShaderMaterial ? inputs : '') + VERTEX,
        fragmentShader: `${head}\nuniform highp float red; void main() { ${output} = vec4(red, 0.0, 0.0, 1.0); }`,
      });
      const view = discOf(material);
      view.scene.add(Object.assign(disc(view.camera, 6, [0.5, 0.5], 0.14, grey(50)), { renderOrder: -1 }));
      const rig = await createRig(host, { ...SIZE, view, settings: KEPT });
      // The canvas's own program comes first, and is still the canvas's afterwards.
      const plain = await plainFrame(rig);
      expect(haloOf(await rig.frame())).toEqual([0, 0, 0]);
      material.uniforms.red.value = 5;
      expect(haloOf(await rig.frame())[0]).toBeGreaterThan(40);
      material.uniforms.red.value = 0.5;
      rig.hdr.mark(view.mesh, { glow: 1 });
      const [red, green] = haloOf(await rig.frame());
      expect([red > 40, green]).toEqual([true, 0]);
      rig.renderer.autoClear = true;
      expectWithin(0, await plainFrame(rig), plain);
    },
  );
});

test.each([
  ['by its own names', 'float haze = 0.98; gl_FragColor.rgb = mix(gl_FragColor.rgb, vec3(0.2, 0.3, 0.4), haze);'],
  ['with no mix', 'gl_FragColor.rgb = 0.02 * gl_FragColor.rgb + vec3(0.0, 0.0, 0.05);'],
])("a fog_fragment of the app's own, %s, is kept, and dims a lamp's glow", async (_, chunk) => {
  const { fog_fragment } = THREE.ShaderChunk;
  THREE.ShaderChunk.fog_fragment = chunk;
  onTestFinished(() => void (THREE.ShaderChunk.fog_fragment = fog_fragment));
  const view = discOf(new THREE.MeshBasicMaterial({ color: new THREE.Color(10, 10, 10) }));
  view.mesh.material.customProgramCacheKey = () => chunk;
  view.scene.fog = new THREE.Fog(0x808080, 50, 100);
  const rig = await createRig('webgl', { ...SIZE, view, settings: KEPT });
  rig.renderer.toneMapping = THREE.ACESFilmicToneMapping;
  expectWithin(1, await rig.frame(), await plainFrame(rig));
});

test('a raw shader that cannot give its light is shown all the same, with one warning that names it', async () => {
  const texture = Object.assign(new THREE.DataTexture(new Uint8Array([10, 200, 90, 255])), { needsUpdate: true });
  const material = new THREE.RawShaderMaterial({
    name: 'old',
    uniforms: { texture: { value: texture } },
    vertexShader: `uniform mat4 projectionMatrix, modelViewMatrix; attribute vec3 position; ${VERTEX}`,
    fragmentShader: 'uniform sampler2D texture; void main() { gl_FragColor = texture2D(texture, vec2(0.5)); }',
  });
  const rig = await createRig('webgl', { ...SIZE, view: discOf(material), samples: 4, settings: BARE });
  rig.render();
  expectWithin(1, await rig.frame(), await plainFrame(rig));
  expect(takeLogs()).toEqual([expect.stringContaining('RawShaderMaterial "old"')]);
});

test.each(NODE_HOSTS)('%s: a material with a fragmentNode is marked, and its glow follows the mark', async (host) => {
  const view = discOf(Object.assign(new NodeMaterial(), { fragmentNode: vec4(0.3, 0, 0, 1) }));
  const rig = await createRig(host, { ...SIZE, view, settings: KEPT });
  const halos = [];
  for (const glow of [1, 3, 0]) {
    rig.hdr.mark(view.mesh, { glow });
    halos.push(haloOf(await rig.frame())[0]);
  }
  expect([halos[0] > 40, halos[1] > halos[0] + 30, halos[2]]).toEqual([true, true, 0]);
  expect(largestGap([149, 0, 0], (await rig.frame()).at(48, 48))).toBeLessThanOrEqual(1);
});
