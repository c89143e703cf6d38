// The same settings on each of the hosts.
import * as pmndrs from 'postprocessing';
import { HalfFloatType, WebGLRenderer, WebGLRenderTarget, type Camera, type Scene } from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import type { WebGPURenderer } from 'three/webgpu';
import { createSettings, type Hdr, type HdrOptions, type HdrSettings } from 'three-hdr-pipeline';
import { HdrPass as PmndrsHdrPass } from 'three-hdr-pipeline/postprocessing';
import * as webgl from 'three-hdr-pipeline/webgl';
import * as webgpu from 'three-hdr-pipeline/webgpu';
import { showError } from './notice.ts';

export const HOST_NAMES = {
  webgpu: 'WebGPURenderer',
  'webgpu-webgl2': 'WebGPURenderer, forced to WebGL2',
  webgl: 'WebGLRenderer',
  pmndrs: 'pmndrs composer',
  three: "three's composer",
};
export type HostName = keyof typeof HOST_NAMES;

export const STAGE_NAMES = ['ambientOcclusion', 'lensFlare', 'refinement'] as const;
export type Stages = (typeof webgl)[(typeof STAGE_NAMES)[number]][];

/** A copy of the settings, with the opt-in stages of this host's renderer. */
export function settingsFor(name: HostName, options: HdrOptions = {}): HdrSettings<Stages> {
  const entry = name.startsWith('webgpu') ? webgpu : webgl;
  return createSettings<Stages>({ ...options, stages: STAGE_NAMES.map((stage) => entry[stage]) });
}

export interface Host {
  readonly renderer: WebGLRenderer | WebGPURenderer;
  readonly hdr: Hdr;
  render(scene: Scene, camera: Camera, deltaSeconds: number): void;
  setSize(width: number, height: number): void;
  dispose(): void;
}

function hostOf(hdr: webgpu.HdrPipeline | webgl.HdrPipeline, release: () => void): Host {
  const { renderer } = hdr;
  return {
    renderer,
    hdr,
    render: (scene, camera, deltaSeconds) => Object.assign(hdr, { scene, camera }).render(deltaSeconds),
    setSize: (width, height) => renderer.setSize(width, height, false),
    dispose() {
      hdr.dispose();
      release();
    },
  };
}

async function createNodeHost(forceWebGL: boolean, scene: Scene, camera: Camera, settings: HdrSettings): Promise<Host> {
  const { renderer } = await webgpu.createHdrRenderer({ forceWebGL, antialias: true });
  const hdr = new webgpu.HdrPipeline(renderer, scene, camera, settings);
  hdr.onDeviceLost = (message) => showError(`${message} Pick a host to start again.`);
  return hostOf(hdr, () => void renderer.dispose());
}

async function createWebGlHost(scene: Scene, camera: Camera, settings: HdrSettings): Promise<Host> {
  const renderer = new WebGLRenderer({ alpha: true, antialias: true });
  const hdrCanvas = await webgl.enableHdrCanvas(renderer);
  return hostOf(new webgl.HdrPipeline(renderer, scene, camera, settings), () => {
    for (const part of [hdrCanvas, renderer]) part.dispose();
    renderer.forceContextLoss();
  });
}

async function createComposerHost(
  name: HostName,
  firstScene: Scene,
  firstCamera: Camera,
  settings: HdrSettings,
): Promise<Host> {
  const renderer = new WebGLRenderer({ alpha: true });
  const hdrCanvas = await webgl.enableHdrCanvas(renderer);
  let composer: pmndrs.EffectComposer | EffectComposer;
  let scenePass: pmndrs.RenderPass | RenderPass;
  let hdr: PmndrsHdrPass | webgl.HdrPass;
  if (name === 'pmndrs') {
    composer = new pmndrs.EffectComposer(renderer, { frameBufferType: HalfFloatType, multisampling: 4 });
    composer.addPass((scenePass = new pmndrs.RenderPass(firstScene, firstCamera)));
    composer.addPass((hdr = new PmndrsHdrPass(firstCamera, settings)));
  } else {
    composer = new EffectComposer(renderer, new WebGLRenderTarget(1, 1, { type: HalfFloatType, samples: 4 }));
    composer.addPass((scenePass = new RenderPass(firstScene, firstCamera)));
    composer.addPass((hdr = new webgl.HdrPass(firstCamera, settings)));
  }
  return {
    renderer,
    hdr,
    render(scene, camera, deltaSeconds) {
      Object.assign(scenePass, { scene, camera });
      hdr.camera = camera;
      composer.render(deltaSeconds);
    },
    setSize(width, height) {
      renderer.setSize(width, height, false);
      composer.setSize(width, height);
    },
    dispose() {
      for (const part of [hdr, composer, hdrCanvas, renderer]) part.dispose();
      renderer.forceContextLoss();
    },
  };
}

export async function createHost(name: HostName, scene: Scene, camera: Camera, settings: HdrSettings): Promise<Host> {
  const host = await (name.startsWith('webgpu')
    ? createNodeHost(name === 'webgpu-webgl2', scene, camera, settings)
    : name === 'webgl'
      ? createWebGlHost(scene, camera, settings)
      : createComposerHost(name, scene, camera, settings));
  host.renderer.shadowMap.enabled = true;
  return host;
}
