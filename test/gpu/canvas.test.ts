// What an app can do with a canvas, it can do with HdrPipeline, and gets the same picture.
import { describe, expect, test } from 'vitest';
import * as THREE from 'three';
import { Lensflare, LensflareElement } from 'three/addons/objects/Lensflare.js';
import * as forNodes from 'three/addons/objects/LensflareMesh.js';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { float, vec3 } from 'three/tsl';
import { PointsNodeMaterial } from 'three/webgpu';
import { BARE, expectWithin, runBoth } from '../support/plain.ts';
import { createRig, HOSTS, nextAnimationFrame, NODE_HOSTS, PIPELINES } from '../support/rig.ts';
import { card, disc, grey, perspective, sceneOf } from '../support/scenes.ts';

const ANTIALIASED = { parameters: { antialias: true } };
const ADDITIVE = { transparent: true, blending: THREE.AdditiveBlending, depthWrite: false };
const white = () => Object.assign(new THREE.DataTexture(new Uint8Array(4).fill(255)), { needsUpdate: true });

function lampScene(background = '#3a7bd5') {
  const build = (camera) => [
    disc(camera, 5, [0.3, 0.5], 0.2, [6, 4, 0.2]),
    disc(camera, 4, [0.5, 0.5], 0.25, [0.1, 0.6, 0.2], { transparent: true, opacity: 0.5 }),
  ];
  return sceneOf(background, build, perspective(4 / 3));
}

async function expectAsCanvas(...parts) {
  const result = await runBoth(...parts);
  expectWithin(1, result.ours, result.plain);
  return result;
}

describe.each(PIPELINES)('%s', (host) => {
  const withFlare = (background) => () => {
    const view = lampScene(background);
    const flare = host === 'webgl' ? new Lensflare() : new forNodes.LensflareMesh();
    const Element = host === 'webgl' ? LensflareElement : forNodes.LensflareElement;
    flare.addElement(new Element(white(), 24, 1, new THREE.Color(0.5, 0, 0)));
    flare.position.set(1.3, 0.7, -5);
    view.scene.add(flare);
    return view;
  };

  test("three's lens flare shows with antialiasing, and leaves no square on the background", async () => {
    const { ours } = await expectAsCanvas(host, withFlare('#204060'), ANTIALIASED);
    const without = await runBoth(host, () => lampScene('#204060'), ANTIALIASED);
    expect(ours.agreement(without.ours, 20)).toBeLessThan(0.995);
    const exposed = await runBoth(host, withFlare('#ffffff'), {
      ...ANTIALIASED,
      settings: { bloom: { enabled: false } },
    });
    expect(exposed.ours.at(50, 14)).toEqual([255, 255, 255, 255]);
  });

  // three's WebGL2 back end throws on this by itself.
  if (host !== 'webgpu-webgl2')
    test('copyFramebufferToTexture between two draws gets what was drawn', async () => {
      const build = (renderer) => {
        const view = lampScene();
        const copy = new THREE.FramebufferTexture(16, 16);
        if (host !== 'webgl') copy.type = THREE.HalfFloatType;
        const hud = sceneOf(null, (camera) => [card(camera, 1, [0.75, 0, 1, 1 / 3], copy)], perspective(4 / 3));
        renderer.autoClear = false;
        const draw = () => {
          renderer.render(view.scene, view.camera);
          renderer.copyFramebufferToTexture(copy, new THREE.Vector2(20, 12));
          renderer.render(hud.scene, hud.camera);
        };
        return { ...view, draw };
      };
      const { ours } = await expectAsCanvas(host, build, ANTIALIASED);
      expect(new Set(ours.all.filter((_, i) => i % 64 >= 48 && i < 16 * 64).map(String)).size).toBeGreaterThan(2);
    });

  test('two views by scissor both stay, each with its own background and depth', async () => {
    const build = (renderer) => {
      const views = [lampScene(), lampScene('#802040')];
      const draw = () =>
        views.forEach(({ scene, camera }, i) => {
          renderer.setViewport(32 * i, 0, 32, 48);
          renderer.setScissor(32 * i, 0, 32, 48);
          renderer.setScissorTest(true);
          renderer.render(scene, camera);
        });
      return { ...views[0], draw };
    };
    const { ours } = await expectAsCanvas(host, build, { ...ANTIALIASED, frames: 2 });
    expect([ours.at(1, 1), ours.at(62, 1)]).toEqual([
      [0x3a, 0x7b, 0xd5, 255],
      [0x80, 0x20, 0x40, 255],
    ]);
    const depthOfField = { enabled: true, focusDistance: 4.5, focusRange: 2, maxBlur: 0.1 };
    const focused = await runBoth(host, build, { ...ANTIALIASED, settings: { ...BARE, depthOfField } });
    expect(focused.ours.agreement(ours, 8)).toBeGreaterThan(0.99);
  });

  test.each(['autoClear', 'autoClearColor'])('with %s off, what moves leaves a trail', async (name) => {
    const build = (renderer) => {
      const fade = { color: 0, transparent: true, opacity: 0.2, depthTest: false };
      const view = sceneOf(null, (camera) => [
        disc(camera, 5, [0.5, 0.5], 0.1, [2, 1, 0.2]),
        disc(camera, 3, [0.5, 0.5], 2, grey(0), fade),
      ]);
      view.scene.children[1].material.depthWrite = false;
      renderer[name] = false;
      renderer.setClearColor(0x102030);
      renderer.clear();
      return { ...view, before: (frame) => (view.scene.children[0].position.x = frame - 1) };
    };
    const { ours } = await expectAsCanvas(host, build, {
      parameters: { antialias: true, preserveDrawingBuffer: true },
      frames: 3,
    });
    expect(ours.at(14, 24)[0]).toBeGreaterThan(100);
  });

  test.each(['No', 'ACESFilmic'])('additive light lies over the page as it does with %sToneMapping', async (curve) => {
    const build = (renderer) => {
      renderer.toneMapping = THREE[`${curve}ToneMapping`];
      return sceneOf(null, (camera) =>
        [0.3, 0.5, 0.7].map((x, i) =>
          disc(camera, 5, [x, 0.5], 0.3, [3 ** i / 3, 0.4, 0.1], { ...ADDITIVE, opacity: 0.4 }),
        ),
      );
    };
    const { ours } = await expectAsCanvas(host, build, { parameters: { antialias: true, alpha: true } });
    expect([ours.at(1, 1)[3], ours.at(4, 24)[3]]).toEqual([0, 102]);
  });

  test('a hole in an opaque canvas keeps its colour and its alpha', async () => {
    const hole = { blending: THREE.NoBlending, opacity: 0.4 };
    await expectAsCanvas(host, (renderer) => {
      renderer.toneMapping = THREE.ACESFilmicToneMapping;
      return sceneOf('#3a7bd5', (camera) => [disc(camera, 5, [0.5, 0.5], 0.3, [0.3, 0.1, 0.02], hole)]);
    });
  });

  test('a renderer with no depth buffer tests no depth', async () => {
    const build = () =>
      sceneOf('#3a7bd5', (camera) =>
        [4, 5].map((away) => Object.assign(disc(camera, away, [0.5, 0.5], 0.3, grey(away - 4)), { renderOrder: away })),
      );
    expect((await expectAsCanvas(host, build, { parameters: { depth: false } })).ours.at(32, 24)[0]).toBe(255);
  });

  test.each([
    ['the kept look', BARE],
    ['ours', { bloom: { enabled: false } }],
  ])('points keep their size under renderScale, with %s', async (_, settings) => {
    const point = () => {
      if (host !== 'webgl')
        return new THREE.Sprite(
          new PointsNodeMaterial({
            positionNode: vec3(0),
            sizeNode: float(12),
            sizeAttenuation: false,
            alphaToCoverage: false,
          }),
        );
      const geometry = new THREE.BufferGeometry().setFromPoints([new THREE.Vector3()]);
      return new THREE.Points(geometry, new THREE.PointsMaterial({ size: 12, sizeAttenuation: false }));
    };
    const rig = await createRig(host, { view: sceneOf('#000000', () => [point().translateZ(-5)]), settings });
    const width = async () => (await rig.frame()).row(24).filter((code) => code > 160).length;
    for (const scale of [1, 0.5, 2]) expect(await ((rig.hdr.renderScale = scale), width()), `${scale}`).toBe(12);
    // Its mask has that size too: this colour is white only where it is exact.
    rig.hdr.mark(rig.scene.children[0], { exact: true });
    rig.set({ exposure: { compensation: -5 } });
    expect(await width()).toBe(12);
  });
});

test.each(HOSTS)("%s: renderer.info describes the app's scene, and not the chain's draws", async (host) => {
  const ball = new THREE.Mesh(
    new THREE.TorusGeometry(1, 0.3, 12, 12).translate(0, 0, -5),
    new THREE.MeshBasicMaterial(),
  );
  const rig = await createRig(host, { view: sceneOf('#000000', () => [ball]) });
  rig.hdr.mark(ball, { glow: 1 });
  rig.render();
  await nextAnimationFrame();
  if (NODE_HOSTS.includes(host)) rig.renderer.info.reset();
  rig.render();
  const { triangles, calls, drawCalls = calls } = rig.renderer.info.render;
  expect([triangles, drawCalls]).toEqual([288, 1]);
});

describe('on WebGLRenderer', () => {
  test.each([
    [0xffffff, 0],
    [0x3a7bd5, 0.5],
    [0, 0],
  ])('a canvas that is not premultiplied, cleared to %i with an alpha of %f', async (color, alpha) => {
    const build = (renderer) => (renderer.setClearColor(color, alpha), lampScene(null));
    const parameters = { antialias: true, alpha: true, premultipliedAlpha: false };
    const { plain } = await expectAsCanvas('webgl', build, { parameters });
    // With our own look, the background is as it was, and glow is not multiplied by its alpha a second time.
    const { ours } = await runBoth('webgl', build, { parameters, settings: { exposure: { auto: false } } });
    const shown = (pixel) => pixel.map((code) => Math.round((code * pixel[3]) / 255));
    expect(shown(ours.at(62, 1))).toEqual(shown(plain.at(62, 1)));
    if (!alpha) expect([ours.at(7, 24)[3] > 20, ours.at(7, 24)[0] > 250]).toEqual([true, true]);
  });

  const invert = () =>
    new ShaderPass({
      uniforms: { tDiffuse: { value: null } },
      vertexShader: 'varying vec2 vUv; void main() { vUv = uv; gl_Position = vec4(position.xy, 0.0, 1.0); }',
      fragmentShader:
        'uniform sampler2D tDiffuse; varying vec2 vUv; void main() { gl_FragColor = texture2D(tDiffuse, 1.0 - vUv).bgra; }',
    });

  test.each([
    ['ACESFilmic', '#ffffff', 'no'],
    ['ACESFilmic', null, 'no'],
    ['No', '#ffffff', 'no'],
    ['ACESFilmic', '#3a7bd5', 'earlier'],
    ['No', '#3a7bd5', 'later'],
  ])('a half-float outputBufferType, with %sToneMapping over %s and %s effects', async (curve, background, effects) => {
    const build = (renderer) => {
      renderer.toneMapping = THREE[`${curve}ToneMapping`];
      renderer.setEffects(effects === 'earlier' ? [invert()] : []);
      const before = (frame) => frame && effects === 'later' && renderer.setEffects([invert()]);
      return { ...lampScene(background), before };
    };
    const parameters = { antialias: true, alpha: true, outputBufferType: THREE.HalfFloatType };
    await expectAsCanvas('webgl', build, { parameters, frames: 2 });
  });

  test('a Display P3 canvas keeps its codes', async () => {
    const { DisplayP3ColorSpace, DisplayP3ColorSpaceImpl } = await import('three/addons/math/ColorSpaces.js');
    THREE.ColorManagement.define({ [DisplayP3ColorSpace]: DisplayP3ColorSpaceImpl });
    await expectAsCanvas('webgl', (renderer) => {
      Object.assign(renderer, { outputColorSpace: DisplayP3ColorSpace, toneMapping: THREE.ACESFilmicToneMapping });
      return lampScene();
    });
  });
});
