// One small app on each of the four hosts, behind one interface.
import * as pmndrs from 'postprocessing';
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { WebGPURenderer } from 'three/webgpu';
import { afterEach, beforeEach, expect, onTestFinished, vi } from 'vitest';
import { applySettings, createSettings } from 'three-hdr-pipeline';
import * as forPmndrs from 'three-hdr-pipeline/postprocessing';
import * as forThree from 'three-hdr-pipeline/webgl';
import * as forNodes from 'three-hdr-pipeline/webgpu';
import { imageScene } from './scenes.ts';

export const COMPOSERS = ['pmndrs', 'three'];
export const NODE_HOSTS = ['webgpu', 'webgpu-webgl2'];
export const HOSTS = [...COMPOSERS, ...NODE_HOSTS];

/** Only the colour path. */
export const PLAIN = { exposure: { auto: false }, bloom: { enabled: false }, display: { dither: false } };

/** Any warning or error that a test does not take fails it: that is how shaders report. */
const logged = [];
export const takeLogs = () => logged.splice(0);
beforeEach(() => {
  for (const level of ['warn', 'error']) vi.spyOn(console, level).mockImplementation((...parts) => logged.push(parts.join(' ')));
});
afterEach(() => {
  vi.restoreAllMocks();
  // three says this of its own textures when a device is shut down, or when a software GPU lacks an extension.
  expect(takeLogs().filter((line) => !/KHR_parallel_shader_compile/.test(line))).toEqual([]);
});

export const nextAnimationFrame = () => new Promise(requestAnimationFrame);

/** Values with the top row first. */
export class Pixels {
  constructor(width, height, data, bottomFirst = false) {
    this.width = width;
    this.height = height;
    this.data = bottomFirst ? data.map((_, i) => data[i + 4 * width * (height - 1 - 2 * Math.floor(i / 4 / width))]) : data;
  }
  at = (x, y) => [...this.data.subarray(4 * (y * this.width + x), 4 * (y * this.width + x + 1))];
  rgb = (index) => [...this.data.subarray(4 * index, 4 * index + 3)];
  row = (y, channel = 1) => Array.from({ length: this.width }, (_, x) => this.at(x, y)[channel]);
  /** The share of values within `codes` of the other picture's. */
  agreement = (other, codes) => this.data.filter((value, i) => Math.abs(value - other.data[i]) <= codes).length / this.data.length;
}

export async function readWebGpuCanvas(canvas) {
  const context = canvas.getContext('webgpu');
  const { device, format } = context.getConfiguration();
  const { width, height } = canvas;
  const half = format === 'rgba16float';
  const bytesPerRow = Math.ceil((width * (half ? 8 : 4)) / 256) * 256;
  const buffer = device.createBuffer({ size: bytesPerRow * height, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  const encoder = device.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture: context.getCurrentTexture() }, { buffer, bytesPerRow }, [width, height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const raw = new (half ? Uint16Array : Uint8Array)(buffer.getMappedRange());
  const data = new Float32Array(4 * width * height).map((_, i) => {
    const swapped = format === 'bgra8unorm' && i % 2 === 0 ? i ^ 2 : i;
    const value = raw[(Math.floor(i / 4 / width) * bytesPerRow) / raw.BYTES_PER_ELEMENT + (swapped % (4 * width))];
    return half ? 255 * THREE.DataUtils.fromHalfFloat(value) : value;
  });
  buffer.destroy();
  return new Pixels(width, height, data);
}

/** The canvas as presented, premultiplied, in codes of 255. Call it in the same task as the draw. */
export async function readCanvas(renderer) {
  const gl = renderer.getContext();
  if (!gl.readPixels) return readWebGpuCanvas(renderer.domElement);
  const { width, height } = renderer.domElement;
  const half = gl.drawingBufferFormat === gl.RGBA16F;
  const data = new (half ? Float32Array : Uint8Array)(4 * width * height);
  const bound = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  gl.readPixels(0, 0, width, height, gl.RGBA, half ? gl.FLOAT : gl.UNSIGNED_BYTE, data);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound);
  return new Pixels(width, height, Float32Array.from(data, (value) => (half ? 255 * value : value)), true);
}

export async function createRenderer(host, parameters = {}) {
  const renderer = COMPOSERS.includes(host)
    ? new THREE.WebGLRenderer(parameters)
    : await new WebGPURenderer({ alpha: false, ...parameters, forceWebGL: host === 'webgpu-webgl2' }).init();
  if (host === 'webgpu') expect(renderer.backend.isWebGPUBackend).toBe(true);
  onTestFinished(async () => {
    await renderer.dispose();
    renderer.forceContextLoss?.();
    takeLogs();
  });
  return renderer;
}

class Rig {
  constructor(host, renderer, { width = 64, height = 48, settings, view, samples = 0, bufferType, passes }) {
    Object.assign(this, { host, renderer }, view ?? imageScene(1, 1, () => [0.18, 0.18, 0.18]));
    renderer.setSize(width, height, false);
    const { scene, camera } = this;
    const type = bufferType ?? THREE.HalfFloatType;
    this.entry = { pmndrs: forPmndrs, three: forThree }[host] ?? forNodes;
    if (NODE_HOSTS.includes(host)) {
      this.hdr = new forNodes.HdrPipeline(renderer, scene, camera, settings);
      this.settings = this.hdr.settings;
      return;
    }
    this.composer =
      host === 'pmndrs'
        ? new pmndrs.EffectComposer(renderer, { frameBufferType: type, multisampling: samples })
        : new EffectComposer(renderer, new THREE.WebGLRenderTarget(width, height, { type, samples }));
    this.renderPass = new (host === 'pmndrs' ? pmndrs.RenderPass : RenderPass)(scene, camera);
    this.settings = createSettings(settings);
    this.passes = passes?.(this.entry, camera, this.settings) ?? [new this.entry.HdrPass(camera, this.settings)];
    this.hdr = this.passes.find((pass) => pass.settings);
    for (const pass of [this.renderPass, ...this.passes]) this.composer.addPass(pass);
  }

  set(changes) {
    applySettings(this.settings, changes);
    return this;
  }

  show({ scene = this.scene, camera = this.camera }) {
    Object.assign(this, { scene, camera });
    if (this.host === 'pmndrs') {
      this.composer.setMainScene(scene);
      this.composer.setMainCamera(camera);
    } else {
      Object.assign(this.renderPass ?? this.hdr, { scene, camera });
      this.hdr.camera = camera;
    }
    return this;
  }

  resize(width, height, pixelRatio = 1) {
    this.renderer.setPixelRatio(pixelRatio);
    this.renderer.setSize(width, height, false);
    this.composer?.setPixelRatio?.(pixelRatio);
    this.composer?.setSize(width, height, false);
    return this;
  }

  setRenderScale(scale) {
    const { width, height } = this.renderer.domElement;
    if (this.host === 'pmndrs') this.composer.inputBuffer.setSize(width * scale, height * scale);
    else if (this.composer) this.composer.setPixelRatio(scale);
    else this.hdr.renderScale = scale;
    return this;
  }

  render(...time) {
    (this.composer ?? this.hdr).render(time.length ? time[0] : 1 / 60);
  }

  /** Draws a frame, and reads the canvas. */
  frame(...time) {
    this.render(...time);
    return readCanvas(this.renderer);
  }

  /** Draws a frame into a float target: the signal before quantisation, from 0 to 1. */
  async signal() {
    const { renderer, composer, host } = this;
    const { width, height } = renderer.domElement;
    const target = (this.floatTarget ??= new THREE.WebGLRenderTarget(1, 1, { type: THREE.FloatType }));
    target.setSize(width, height);
    if (composer) {
      // What would go to the canvas goes to the target.
      const { setRenderTarget } = renderer;
      renderer.setRenderTarget = (to, ...rest) => setRenderTarget.call(renderer, to ?? target, ...rest);
      this.render();
      renderer.setRenderTarget = setRenderTarget;
      renderer.setRenderTarget(null);
      const data = new Float32Array(4 * width * height);
      renderer.readRenderTargetPixels(target, 0, 0, width, height, data);
      return new Pixels(width, height, data, true);
    }
    renderer.setRenderTarget(target);
    this.render();
    renderer.setRenderTarget(null);
    expect(width % 16, 'WebGPU pads other widths').toBe(0);
    return new Pixels(width, height, await renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height), host !== 'webgpu');
  }
}

export async function createRig(host, options = {}) {
  const antialias = NODE_HOSTS.includes(host) && options.samples > 0;
  return new Rig(host, options.renderer ?? (await createRenderer(host, { antialias, ...options.parameters })), options);
}
