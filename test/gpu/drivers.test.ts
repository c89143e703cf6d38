// What other drivers do, emulated on this one.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as THREE from 'three';
import { RenderTarget } from 'three/webgpu';
import { LOOKS } from 'three-hdr-pipeline';
import { barScene, expectFocused, FOCUS } from '../support/bars.ts';
import { expectNanToBeBlack } from '../support/nan.ts';
import { lutOf, warm } from '../support/numbers.ts';
import { Pixels } from '../support/pixels.ts';
import { expectWithin } from '../support/plain.ts';
import { createRig, NODE_HOSTS, PLAIN } from '../support/rig.ts';
import { floatTexture, imageScene, litScene, perspective } from '../support/scenes.ts';

const SIDE = 96;
const eyes = (step) =>
  new THREE.ArrayCamera(
    [0, 1].map((i) => Object.assign(perspective(), { viewport: new THREE.Vector4(i * step, 0, SIDE, SIDE) })),
  );

test('every NaN is black on a driver that keeps it apart from an overflow', async () => {
  const { getParameter } = WebGL2RenderingContext.prototype;
  vi.spyOn(WebGL2RenderingContext.prototype, 'getParameter').mockImplementation(function (name) {
    return name === this.RENDERER ? 'NVIDIA' : getParameter.call(this, name);
  });
  await expectNanToBeBlack();
});

test('with all effects on, no WGSL has more than 6144 bytes of private variables, and no varying is flat', async () => {
  const wgsl = [];
  const { createShaderModule } = GPUDevice.prototype;
  vi.spyOn(GPUDevice.prototype, 'createShaderModule').mockImplementation(function (descriptor) {
    wgsl.push(descriptor.code);
    return createShaderModule.call(this, descriptor);
  });
  const sources = vi.spyOn(WebGL2RenderingContext.prototype, 'shaderSource');
  const texture = Object.assign(new THREE.DataTexture(new Uint8Array(4)), { needsUpdate: true });
  for (const host of ['webgl', ...NODE_HOSTS]) {
    const view = litScene();
    view.scene.fog = new THREE.Fog(view.scene.background);
    const rig = await createRig(host, {
      view,
      samples: 4,
      fresh: true,
      settings: { quality: 'low', ui: { texture }, nightVision: { enabled: true } },
    });
    rig.set({
      depthOfField: { enabled: true, autofocus: true },
      exposure: { local: 0.5 },
      lens: { vignette: 1, fringe: 1, grain: 1 },
    });
    rig.set({ grade: { ...LOOKS.keepRed.grade, lut: lutOf(warm, 'pq', 2) } }).hdr.renderScale = 0.5;
    rig.hdr.mark(view.scene.children.at(-1), { glow: 1, exact: true, depth: true });
    // The text is all that this needs, and drawing would have the software GPU compile it.
    const draws = [
      vi.spyOn(WebGL2RenderingContext.prototype, 'drawArrays'),
      vi.spyOn(GPURenderPassEncoder.prototype, 'draw'),
    ];
    for (const draw of draws) draw.mockImplementation(() => undefined);
    rig.render();
  }
  const bytesOf = (type) => (/mat/.test(type) ? 48 : /vec[34]/.test(type) ? 16 : /vec2/.test(type) ? 8 : 4);
  const bytes = wgsl.map((code) =>
    [...code.matchAll(/var<private> \w+ : (.*);/g)].reduce((sum, [, type]) => sum + bytesOf(type), 0),
  );
  expect(Math.max(...bytes)).toBeGreaterThan(500);
  expect(Math.max(...bytes)).toBeLessThan(6144);
  const glsl = sources.mock.calls.map(([, code]) => code).filter((code) => /hdr[._]/.test(code));
  expect(glsl.length).toBeGreaterThan(40);
  expect(glsl.filter((code) => /\bflat\s+(in|out)\b/.test(code))).toEqual([]);
});

test('on Adreno, whose structs hold 16 bits, a picture 1920 pixels wide is the same', async () => {
  const stripes = (x) => [(x & 1) * 0.5, (x % 3) * 0.3, 0.2];
  const texture = floatTexture(1920, 1, (x) => [...stripes(x + 1), x > 1700 ? 1 : 0]);
  const draw = async () => {
    const settings = { ...PLAIN, ui: { texture }, lens: { fringe: 1, grain: 0.3 } };
    const rig = await createRig('webgl', {
      width: 1920,
      height: 4,
      view: imageScene(1920, 1, stripes),
      settings,
      fresh: true,
    });
    rig.hdr.addEffect({ readsNeighbors: true, glsl: 'vec4 effect(vec4 color, vec2 uv) { return colorAt(uv); }' });
    return rig.frame();
  };
  const expected = await draw();
  const HALF = `float half1(float x){return unpackHalf2x16(packHalf2x16(vec2(x))).x;}
    vec2 half1(vec2 v){return vec2(half1(v.x),half1(v.y));} vec3 half1(vec3 v){return vec3(half1(v.xy),half1(v.z));}
    vec4 half1(vec4 v){return vec4(half1(v.xy),half1(v.zw));}`;
  let rounded = 0;
  const { shaderSource } = WebGL2RenderingContext.prototype;
  vi.spyOn(WebGL2RenderingContext.prototype, 'shaderSource').mockImplementation(function (shader, source) {
    const withHalves = source.replace(/struct Pixel\{(.*?)\};/, (struct, members) => {
      const steps = members
        .split(';')
        .filter(Boolean)
        .map((member) => member.replace(/\w+ (\w+)/, 'p.$1=half1(p.$1);'));
      return `${HALF}${struct}Pixel halves(Pixel p){${steps.join('')}return p;}`;
    });
    shaderSource.call(
      this,
      shader,
      withHalves.replace(/readPixel\(\w+,\w+,\w+\)/g, (call) => (rounded++, `halves(${call})`)),
    );
  });
  expectWithin(1, await draw(), expected);
  expect(rounded).toBeGreaterThan(0);
});

test.each(['webgl', 'webgpu-webgl2'])(
  '%s: no stencil is resolved, which Direct3D would do on the CPU',
  async (host) => {
    const view = barScene();
    Object.assign(view.scene.children[0].material, {
      stencilWrite: true,
      stencilFunc: THREE.NotEqualStencilFunc,
      stencilRef: 1,
      stencilZPass: THREE.ReplaceStencilOp,
    });
    const rig = await createRig(host, { view, settings: FOCUS, samples: 4, parameters: { stencil: true } });
    rig.hdr.mark(view.scene.children[0], { exact: true });
    const blit = vi.spyOn(WebGL2RenderingContext.prototype, 'blitFramebuffer');
    rig.render();
    const { DEPTH_BUFFER_BIT, STENCIL_BUFFER_BIT } = WebGL2RenderingContext;
    const resolves = (bit) => blit.mock.calls.filter((parts) => parts[8] & bit).length;
    expect([resolves(DEPTH_BUFFER_BIT), resolves(STENCIL_BUFFER_BIT)]).toEqual([2, 0]);
  },
);

describe('on Quest', () => {
  function emulateQuest() {
    vi.spyOn(navigator, 'userAgent', 'get').mockReturnValue('OculusBrowser');
    // What is invalidated is really lost.
    vi.spyOn(WebGL2RenderingContext.prototype, 'invalidateFramebuffer').mockImplementation(function (kind) {
      // This driver would put the resolve off until after the clear.
      this.flush();
      const drawn = this.getParameter(this.DRAW_FRAMEBUFFER_BINDING);
      this.bindFramebuffer(
        this.DRAW_FRAMEBUFFER,
        this.getParameter(
          kind === this.READ_FRAMEBUFFER ? this.READ_FRAMEBUFFER_BINDING : this.DRAW_FRAMEBUFFER_BINDING,
        ),
      );
      this.clearBufferfv(this.COLOR, 0, [1, 0, 1, 1]);
      this.bindFramebuffer(this.DRAW_FRAMEBUFFER, drawn);
    });
  }

  test.each(['webgl', 'webgpu-webgl2'])('%s: both eyes reach a multisampled target', async (host) => {
    emulateQuest();
    const rig = await createRig(host, {
      width: 2 * SIDE,
      height: SIDE,
      view: { ...barScene(), camera: eyes(SIDE) },
      settings: FOCUS,
      samples: 4,
      fresh: true,
    });
    const target = new THREE.WebGLRenderTarget(2 * SIDE, SIDE, { samples: 4 });
    rig.renderer.setRenderTarget(target);
    rig.render();
    let data = new Uint8Array(8 * SIDE * SIDE);
    if (host === 'webgl') rig.renderer.readRenderTargetPixels(target, 0, 0, 2 * SIDE, SIDE, data);
    else data = await rig.renderer.readRenderTargetPixelsAsync(target, 0, 0, 2 * SIDE, SIDE);
    for (const left of [0, SIDE]) expectFocused(new Pixels(2 * SIDE, SIDE, data, true), { left });
  });

  /** Gives the attachments that are multisampled by rendering to a texture. A depth texture gets no depth that way. */
  function emulateRenderToTexture() {
    const attachments = [];
    const { getExtension, getSupportedExtensions } = WebGL2RenderingContext.prototype;
    const NAME = 'WEBGL_multisampled_render_to_texture';
    vi.spyOn(WebGL2RenderingContext.prototype, 'getSupportedExtensions').mockImplementation(function () {
      return [...getSupportedExtensions.call(this), NAME];
    });
    vi.spyOn(WebGL2RenderingContext.prototype, 'getExtension').mockImplementation(function (name) {
      if (name !== NAME) return getExtension.call(this, name);
      return {
        renderbufferStorageMultisampleEXT: (kind, _, ...rest) => this.renderbufferStorage(kind, ...rest),
        framebufferTexture2DMultisampleEXT: (...parts) => {
          attachments.push(parts[1] === this.COLOR_ATTACHMENT0 ? 'colour' : 'depth');
          if (parts[1] === this.COLOR_ATTACHMENT0) this.framebufferTexture2D(...parts.slice(0, 5));
        },
      };
    });
    return attachments;
  }

  test.each(['webgl', 'webgpu-webgl2'])(
    '%s: a frame of one draw that needs no depth renders to a texture',
    async (host) => {
      const attachments = emulateRenderToTexture();
      const rig = await createRig(host, { width: SIDE, height: SIDE, view: barScene(), samples: 4, fresh: true });
      const blit = vi.spyOn(WebGL2RenderingContext.prototype, 'blitFramebuffer');
      expect((await rig.frame()).at(90, 90)).toEqual([0x3a, 0x7b, 0xd5, 255]);
      expect([attachments.splice(0).includes('colour'), blit.mock.calls]).toEqual([true, []]);
      expectFocused(await rig.set(FOCUS).frame());
      expect(attachments).toEqual([]);
    },
  );

  test('samples are discarded after a frame of one draw, and kept for a second draw', async () => {
    emulateQuest();
    const { invalidateFramebuffer } = WebGL2RenderingContext.prototype;
    const rig = await createRig('webgl', { width: SIDE, height: SIDE, view: barScene(), samples: 4, fresh: true });
    const expected = await rig.frame();
    expect(invalidateFramebuffer).toHaveBeenCalled();
    rig.renderer.autoClear = false;
    rig.hdr.renderScene = () =>
      [rig.scene, new THREE.Scene()].forEach((scene) => rig.renderer.render(scene, rig.camera));
    expectWithin(0, await rig.frame(0), expected);
  });

  test.each(['webgl', 'three'])('%s: depth is not taken from multisampling that renders to a texture', async (host) => {
    const attachments = emulateRenderToTexture();
    const rig = await createRig(host, {
      width: SIDE,
      height: SIDE,
      view: barScene(),
      settings: FOCUS,
      samples: 4,
      fresh: true,
    });
    for (let frame = 0; frame < 3; frame++) expectFocused(await rig.frame());
    expect(attachments).not.toContain('depth');
  });
});

test("WebXR on WebGPU: each eye reaches its own layer of the headset's target", async () => {
  const view = { ...barScene(), camera: eyes(0) };
  view.camera.cameras[1].rotateY(Math.PI).updateMatrixWorld();
  const rig = await createRig('webgpu', { width: SIDE, height: SIDE, view, settings: FOCUS, samples: 4 });
  const target = new RenderTarget(SIDE, SIDE, { depth: 2, depthBuffer: false });
  target.texture.isArrayTexture = true;
  onTestFinished(() => (rig.renderer.setOutputRenderTarget(null), target.dispose()));
  rig.renderer.setOutputRenderTarget(target);
  rig.render();
  const layer = async (i) =>
    new Pixels(SIDE, SIDE, await rig.renderer.readRenderTargetPixelsAsync(target, 0, 0, SIDE, SIDE, 0, i));
  expectFocused(await layer(0));
  expect((await layer(1)).at(10, 48).map((code, i) => Math.abs(code - [0x3a, 0x7b, 0xd5, 255][i]) <= 1)).toEqual(
    Array(4).fill(true),
  );
  expect(view.camera.cameras[1].viewport.x).toBe(0);
});
