// The chains that are compared. The peers' blur sizes are set to match ours: see the pictures.
import * as pmndrs from 'postprocessing';
import * as THREE from 'three';
import { LUTCubeLoader } from 'three/addons/loaders/LUTCubeLoader.js';
import { BokehPass } from 'three/addons/postprocessing/BokehPass.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { LUTPass } from 'three/addons/postprocessing/LUTPass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import type { Pass } from 'three/addons/postprocessing/Pass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { ShaderPass } from 'three/addons/postprocessing/ShaderPass.js';
import { UnrealBloomPass } from 'three/addons/postprocessing/UnrealBloomPass.js';
import { CopyShader } from 'three/addons/shaders/CopyShader.js';
import { bloom } from 'three/addons/tsl/display/BloomNode.js';
import { dof } from 'three/addons/tsl/display/DepthOfFieldNode.js';
import { lut3D } from 'three/addons/tsl/display/Lut3DNode.js';
import { float, pass, renderOutput, texture3D } from 'three/tsl';
import { RenderPipeline, type Node, type PassNode, type WebGPURenderer } from 'three/webgpu';
import {
  applySettings,
  createSettings,
  exportIdentityLut,
  parseLut,
  type HdrOptions,
  type HdrSettings,
} from 'three-hdr-pipeline';
import { HdrPass as PmndrsHdrPass } from 'three-hdr-pipeline/postprocessing';
import { HdrPass as ThreeHdrPass } from 'three-hdr-pipeline/webgl';
import { HdrPipeline } from 'three-hdr-pipeline/webgpu';
import { FOCUS_DISTANCE, type View } from './scene.ts';

export type Renderer = THREE.WebGLRenderer | WebGPURenderer;

export interface Drawer {
  renderer: Renderer;
  render(): void;
}

export interface Contender extends Drawer {
  name: string;
  dispose(): void;
}

const STEP = 1 / 60;
const CUBE = exportIdentityLut();
const peerLut = (): THREE.Data3DTexture => new LUTCubeLoader().parse(CUBE).texture3D;

function ourSettings(changes: HdrOptions = {}): HdrSettings {
  const settings = createSettings({
    depthOfField: { enabled: true, focusDistance: FOCUS_DISTANCE },
    grade: { lut: parseLut(CUBE) },
    display: { output: 'sdr' },
  });
  applySettings(settings, changes);
  return settings;
}

export function onPmndrs(renderer: THREE.WebGLRenderer, { scene, camera }: View): Contender[] {
  const chain = (name: string, last: pmndrs.Pass, before?: () => void): Contender => {
    const composer = new pmndrs.EffectComposer(renderer, { frameBufferType: THREE.HalfFloatType });
    composer.addPass(new pmndrs.RenderPass(scene, camera));
    composer.addPass(last);
    return { name, renderer, render: () => (before?.(), composer.render(STEP)), dispose: () => composer.dispose() };
  };
  const ours = (name: string, changes?: HdrOptions): Contender =>
    chain(name, new PmndrsHdrPass(camera, ourSettings(changes)));
  const effects = (): pmndrs.Effect[] => [
    new pmndrs.BloomEffect({ mipmapBlur: true, luminanceThreshold: 1, intensity: 0.3 }),
    new pmndrs.ToneMappingEffect({ mode: pmndrs.ToneMappingMode.REINHARD2_ADAPTIVE }),
    new pmndrs.LUT3DEffect(peerLut()),
  ];
  const lens = new pmndrs.DepthOfFieldEffect(camera, { focusDistance: FOCUS_DISTANCE, focusRange: 6, bokehScale: 8 });
  const fading = ourSettings({ grade: { nextLut: parseLut(CUBE) } });
  const off = { exposure: { auto: false }, bloom: { enabled: false }, depthOfField: { enabled: false } };
  return [
    chain('copy', new pmndrs.ShaderPass(new THREE.ShaderMaterial(CopyShader), 'tDiffuse')),
    ours('ours'),
    chain('peer', new pmndrs.EffectPass(camera, lens, ...effects())),
    ours('ours, no DoF', { depthOfField: { enabled: false } }),
    chain('peer, no DoF', new pmndrs.EffectPass(camera, ...effects())),
    ours('ours, low', { quality: 'low' }),
    ours('ours, high', { quality: 'high' }),
    ours('ours, mapper only', off),
    chain(
      'ours, cross-fading',
      new PmndrsHdrPass(camera, fading),
      () => (fading.grade.fade = (fading.grade.fade + 0.01) % 1),
    ),
  ];
}

export function onThree(renderer: THREE.WebGLRenderer, { scene, camera }: View): Contender[] {
  renderer.toneMapping = THREE.AgXToneMapping;
  const chain = (name: string, ...passes: Pass[]): Contender => {
    const composer = new EffectComposer(renderer);
    for (const each of [new RenderPass(scene, camera), ...passes]) composer.addPass(each);
    const dispose = (): void => [composer, ...passes].forEach((part) => part.dispose());
    return { name, renderer, render: () => composer.render(STEP), dispose };
  };
  return [
    chain('copy', new ShaderPass(CopyShader)),
    chain('ours', new ThreeHdrPass(camera, ourSettings())),
    chain(
      'peer',
      new BokehPass(scene, camera, { focus: FOCUS_DISTANCE, aperture: 0.006, maxblur: 0.028 }),
      new UnrealBloomPass(new THREE.Vector2(1280, 720), 0.1, 0.3, 1),
      new OutputPass(),
      new LUTPass({ lut: peerLut() }),
    ),
  ];
}

export function onWebGpu(renderer: WebGPURenderer, { scene, camera }: View): Contender[] {
  const chain = (name: string, build: (scenePass: PassNode) => Node): Contender => {
    const pipeline = new RenderPipeline(renderer, build(pass(scene, camera)));
    pipeline.outputColorTransform = false;
    return { name, renderer, render: () => pipeline.render(), dispose: () => pipeline.dispose() };
  };
  const ours = new HdrPipeline(renderer, scene, camera, ourSettings());
  return [
    chain('copy', (scenePass) => scenePass),
    { name: 'ours', renderer, render: () => ours.render(STEP), dispose: () => ours.dispose() },
    chain('peer', (scenePass) => {
      const lens = dof(
        scenePass.getTextureNode(),
        scenePass.getViewZNode(),
        FOCUS_DISTANCE,
        6,
        9,
      ) as unknown as Node<'vec4'>;
      const mapped = renderOutput(lens.add(bloom(lens, 0.1, 0.3, 1)), THREE.AgXToneMapping, THREE.SRGBColorSpace);
      return lut3D(mapped, texture3D(peerLut()), 33, float(1));
    }),
  ];
}
