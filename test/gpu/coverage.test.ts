// What the host knows of the frame: where the background is, and where a marked object was drawn.
import { describe, expect, onTestFinished, test } from 'vitest';
import * as pmndrs from 'postprocessing';
import * as THREE from 'three';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { color, fog, mrt, rangeFogFactor, vec4 } from 'three/tsl';
import { ClippingGroup } from 'three/webgpu';
import { HOSTS, COMPOSERS, createRig, NODE_HOSTS, PLAIN } from '../support/rig.ts';
import { card, disc, grey, sceneOf } from '../support/scenes.ts';

const SIZE = { width: 96, height: 96 };
const onWhite = (more = () => []) =>
  sceneOf('#ffffff', (camera) => [disc(camera, 5, [0.3, 0.5], 0.15, grey(0.5)), ...more(camera)]);

function passOf(host, result) {
  const shader = {
    vertexShader: 'varying vec2 vUv; void main() { vUv = uv; gl_Position = vec4(position.xy, 0.0, 1.0); }',
    uniforms: { tDiffuse: { value: null } },
    fragmentShader: `uniform sampler2D tDiffuse; varying vec2 vUv;
      void main() { vec4 here = texture2D(tDiffuse, vUv); vec4 moved = texture2D(tDiffuse, vUv - vec2(0.375, 0.0)); gl_FragColor = ${result}; }`,
  };
  return host === 'three'
    ? new ShaderPass(shader)
    : new pmndrs.ShaderPass(new THREE.ShaderMaterial(shader), 'tDiffuse');
}

describe.each(HOSTS)('%s', (host) => {
  test("the app's own target, drawn first with the same camera, is left alone and misleads nothing", async () => {
    const rig = await createRig(host, { ...SIZE, view: onWhite() });
    const { renderer, camera } = rig;
    const own = new THREE.WebGLRenderTarget(128, 128);
    onTestFinished(() => own.dispose());
    for (let frame = 0; frame < 3; frame++) {
      renderer.setRenderTarget(own);
      renderer.render(sceneOf('#0000ff', () => []).scene, camera);
      renderer.setRenderTarget(null);
      expect((await rig.frame()).at(90, 5), `frame ${frame}`).toEqual([255, 255, 255, 255]);
    }
    const pixel = NODE_HOSTS.includes(host)
      ? await renderer.readRenderTargetPixelsAsync(own, 0, 0, 1, 1)
      : new Uint8Array(4);
    if (!NODE_HOSTS.includes(host)) renderer.readRenderTargetPixels(own, 0, 0, 1, 1, pixel);
    expect([...pixel]).toEqual([0, 0, 255, 255]);
  });

  test('see-through things draw the scene once, and the white shows through them', async () => {
    const view = onWhite((camera) => [
      disc(camera, 4, [0.3, 0.15], 0.1, grey(0.1), { transparent: true, opacity: 0.9 }),
      disc(camera, 4, [0.7, 0.15], 0.1, grey(0), { transparent: true, blending: THREE.AdditiveBlending }),
      disc(camera, 4, [0.7, 0.5], 0.1, grey(1), {
        transparent: true,
        blending: THREE.MultiplyBlending,
        premultipliedAlpha: true,
      }),
    ]);
    const rig = await createRig(host, { ...SIZE, view, settings: { exposure: { compensation: -1 } } });
    let draws = 0;
    view.scene.children[0].onBeforeRender = () => draws++;
    rig.render();
    const pixels = await rig.frame();
    expect([draws, pixels.at(67, 14)[1], pixels.at(67, 48)[1]]).toEqual([2, 255, 255]);
    expect(view.scene.children[2].material.blending).toBe(THREE.AdditiveBlending);

    const glass = disc(view.camera, 4, [0.7, 0.85], 0.1, grey(1));
    glass.material = new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0, ior: 1 });
    // WebGPURenderer works out transmission only in a scene that has a light.
    view.scene.add(glass, new THREE.AmbientLight(0));
    expect((await rig.frame()).at(67, 81)[1]).toBeGreaterThanOrEqual(253);
  });

  test('what the stencil buffer or a ClippingGroup cuts from a marked object does not glow', async () => {
    const view = sceneOf(null, (camera) => [
      card(camera, 9, [0, 0, 1, 1], grey(0.25)),
      disc(camera, 5, [0.5, 0.5], 0.45, [0.5, 0.1, 0.1]),
      card(camera, 4, [0, 0, 0.15, 1], grey(0)),
    ]);
    const [, marked, opening] = view.scene.children;
    Object.assign(opening.material, {
      colorWrite: false,
      depthWrite: false,
      stencilWrite: true,
      stencilRef: 1,
      stencilZPass: THREE.ReplaceStencilOp,
    });
    Object.assign(marked.material, { stencilWrite: true, stencilRef: 1, stencilFunc: THREE.EqualStencilFunc });
    marked.renderOrder = 1;
    const rig = await createRig(host, { ...SIZE, view, stencilBuffer: true, parameters: { stencil: true } });
    // pmndrs's render pass clears the stencil only if it is asked to.
    if (host === 'pmndrs') rig.renderPass.clearPass.stencil = true;
    rig.hdr.mark(marked, { glow: 1 });
    const expectCut = (pixels) => {
      expect(Math.abs(pixels.at(70, 48)[0] - 137)).toBeLessThanOrEqual(1);
      expect(pixels.at(16, 48)[0]).toBeGreaterThan(137 + 8);
    };
    expectCut(await rig.frame());
    if (!NODE_HOSTS.includes(host)) return;
    marked.material = new THREE.MeshBasicMaterial({ color: marked.material.color });
    view.scene.add(
      Object.assign(new ClippingGroup(), { clippingPlanes: [new THREE.Plane(new THREE.Vector3(-1, 0, 0), -1.27)] }).add(
        marked,
      ),
    );
    expectCut(await rig.frame());
  });

  test.each(['#ffffff', null])(
    'with MSAA, a rim between a highlight and the background %s keeps its shade',
    async (background) => {
      const stripe = (camera, from, to, level) => card(camera, 5, [from / 96, 0, to / 96, 1], grey(level));
      const options = { ...SIZE, samples: 4, parameters: { alpha: true }, settings: PLAIN };
      const rig = await createRig(host, options);
      const rimBeside = async (level) => {
        const view = sceneOf(background, (camera) => [stripe(camera, 20, 40, level), stripe(camera, 40, 41, 1)]);
        return (await rig.show(view).frame()).at(40, 48)[1];
      };
      expect(await rimBeside(8)).toBe(await rimBeside(1));
    },
  );

  test('with MSAA, a bright lamp on white has no darker outline', async () => {
    const view = sceneOf('#ffffff', (camera) => [disc(camera, 5, [0.5, 0.5], 0.25, grey(30))]);
    const rig = await createRig(host, { ...SIZE, view, samples: 4, settings: PLAIN });
    expect(Math.min(...(await rig.frame()).data)).toBeGreaterThanOrEqual(250);
  });

  test('with MSAA and default settings, a disc at 50 times paper white keeps 70% of its edge pixels smoothed', async () => {
    const rig = await createRig(host, { ...SIZE, samples: 4, settings: { bloom: { enabled: false } } });
    const between = async (level) => {
      rig.show(sceneOf('#000000', (camera) => [disc(camera, 5, [0.5, 0.5], 0.25, grey(level))])).hdr.reset();
      const pixels = await rig.frame();
      const high = pixels.at(48, 48)[1];
      return pixels.all.filter(([, code]) => code > 0.1 * high && code < 0.9 * high).length;
    };
    expect((await between(50)) / (await between(0.5))).toBeGreaterThanOrEqual(0.7);
  });
});

describe.each(COMPOSERS)('%s', (host) => {
  test.each([
    ['keeps alpha', 'moved'],
    ['overwrites alpha', 'vec4(moved.rgb, 1.0)'],
  ])('a pass that moves the picture and %s leaves no ghost', async (_, result) => {
    const passes = (entry, camera, settings) => [passOf(host, result), new entry.HdrPass(camera, settings)];
    const rig = await createRig(host, { ...SIZE, view: onWhite(), passes });
    const expected = await (
      await createRig(host, {
        ...SIZE,
        view: sceneOf('#ffffff', (camera) => [disc(camera, 5, [0.675, 0.5], 0.15, grey(0.5))]),
      })
    ).frame();
    for (let frame = 0; frame < 3; frame++)
      expect((await rig.frame()).agreement(expected, 1), `frame ${frame}`).toBeGreaterThan(0.999);
  });

  test('a pass that reads alpha gives what it gave, also when it is turned on later or ours is turned off', async () => {
    const passes = (entry, camera, settings) => [
      passOf(host, 'vec4(here.rgb * here.a, here.a)'),
      new entry.HdrPass(camera, settings),
    ];
    const rig = await createRig(host, { ...SIZE, view: onWhite(), passes });
    for (const enabled of [true, false, false, true, true]) {
      rig.passes[0].enabled = enabled;
      expect(Math.min(...(await rig.frame()).at(90, 5))).toBeGreaterThanOrEqual(254);
    }
    rig.passes[0].enabled = false;
    rig.render();
    rig.composer.removePass(rig.hdr);
    Object.assign(rig.passes[0], { enabled: true, renderToScreen: true });
    expect((await rig.frame()).at(90, 5)).toEqual([255, 255, 255, 255]);
  });
});

describe.each(NODE_HOSTS)('%s', (host) => {
  test("a material's mrtNode changes nothing", async () => {
    const rig = await createRig(host, { ...SIZE, view: onWhite() });
    const expected = await rig.frame();
    const view = onWhite();
    view.scene.children[0].material.mrtNode = mrt({ glow: vec4(1) });
    expect((await rig.show(view).frame()).agreement(expected, 0)).toBe(1);
  });

  test("a fogNode in the background's colour meets it with no seam", async () => {
    const floor = new THREE.Mesh(
      new THREE.PlaneGeometry(200, 120).rotateX(-Math.PI / 2).translate(0, -1, 0),
      new THREE.MeshBasicMaterial({ color: 0x806040 }),
    );
    const view = sceneOf('#ffffff', () => [floor]);
    const fogNode = (view.scene.fogNode = fog(color('#ffffff'), rangeFogFactor(3, 25)));
    const pixels = await (await createRig(host, { ...SIZE, view })).frame();
    for (let y = 44; y < 53; y++) expect(pixels.at(48, y)[2], `row ${y}`).toBeGreaterThanOrEqual(254);
    expect(pixels.at(48, 95)[2]).toBeLessThan(80);
    expect(view.scene.fogNode).toBe(fogNode);
  });
});
