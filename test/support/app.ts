// One small app on each host, behind one interface.
import * as pmndrs from 'postprocessing';
import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { WebGPURenderer } from 'three/webgpu';
import { applySettings, createSettings } from 'three-hdr-pipeline';
import * as forPmndrs from 'three-hdr-pipeline/postprocessing';
import * as forThree from 'three-hdr-pipeline/webgl';
import * as forNodes from 'three-hdr-pipeline/webgpu';
import { Pixels, readCanvas } from './pixels.ts';
import { imageScene } from './scenes.ts';

export const COMPOSERS = ['pmndrs', 'three'];
export const NODE_HOSTS = ['webgpu', 'webgpu-webgl2'];
export const PIPELINES = ['webgl', ...NODE_HOSTS];
export const HOSTS = [...COMPOSERS, ...PIPELINES];

export const entryOf = (host) => ({ pmndrs: forPmndrs, three: forThree, webgl: forThree })[host] ?? forNodes;

export const openRenderer = async (host, parameters) =>
  !NODE_HOSTS.includes(host)
    ? new THREE.WebGLRenderer(parameters)
    : new WebGPURenderer({ alpha: false, ...parameters, forceWebGL: host === 'webgpu-webgl2' }).init();

export class App {
  constructor(
    host,
    renderer,
    { width = 64, height = 48, settings, view, samples = 0, bufferType, stencilBuffer = false, passes },
  ) {
    Object.assign(this, { host, renderer }, view ?? imageScene(1, 1, () => [0.18, 0.18, 0.18]));
    renderer.setSize(width, height, false);
    const { scene, camera } = this;
    const type = bufferType ?? THREE.HalfFloatType;
    this.entry = entryOf(host);
    if (PIPELINES.includes(host)) {
      this.hdr = new this.entry.HdrPipeline(renderer, scene, camera, settings);
      this.settings = this.hdr.settings;
      return;
    }
    this.composer =
      host === 'pmndrs'
        ? new pmndrs.EffectComposer(renderer, { frameBufferType: type, multisampling: samples, stencilBuffer })
        : new EffectComposer(renderer, new THREE.WebGLRenderTarget(width, height, { type, samples, stencilBuffer }));
    this.renderPass = new (host === 'pmndrs' ? pmndrs.RenderPass : RenderPass)(scene, camera);
    this.settings = createSettings(settings);
    this.passes = passes?.(this.entry, camera, this.settings) ?? [new this.entry.HdrPass(camera, this.settings)];
    this.hdr = this.passes.find((pass) => pass.settings);
    for (const pass of [this.renderPass, ...this.passes]) this.composer.addPass(pass);
  }

  dispose() {
    for (const part of [...(this.passes ?? [this.hdr]), this.composer, this.floatTarget]) part?.dispose();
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
  async signal(...time) {
    const { renderer, composer, host } = this;
    const { width, height } = renderer.domElement;
    const target = (this.floatTarget ??= new THREE.WebGLRenderTarget(1, 1, { type: THREE.FloatType }));
    target.setSize(width, height);
    if (composer) {
      // What would go to the canvas goes to the target.
      const { setRenderTarget } = renderer;
      renderer.setRenderTarget = (to, ...rest) => setRenderTarget.call(renderer, to ?? target, ...rest);
      this.render(...time);
      renderer.setRenderTarget = setRenderTarget;
    } else {
      renderer.setRenderTarget(target);
      this.render(...time);
    }
    renderer.setRenderTarget(null);
    if (!NODE_HOSTS.includes(host)) {
      const data = new Float32Array(4 * width * height);
      renderer.readRenderTargetPixels(target, 0, 0, width, height, data);
      return new Pixels(width, height, data, true);
    }
    if (width % 16) throw new Error('WebGPU pads rows: use a multiple of 16.');
    return new Pixels(
      width,
      height,
      await renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height),
      host !== 'webgpu',
    );
  }
}
