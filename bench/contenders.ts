// The chains that are compared. The peers' blur sizes are set to match ours: see the pictures.
import { N8AOPostPass } from 'n8ao';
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
import { ambientOcclusion, HdrPass as PmndrsHdrPass } from 'three-hdr-pipeline/postprocessing';
import { HdrPass as ThreeHdrPass, HdrPipeline as WebGlPipeline } from 'three-hdr-pipeline/webgl';
import { HdrPipeline } from 'three-hdr-pipeline/webgpu';
import { FOCUS_DISTANCE, type View } from './scene.ts';

export type Renderer = THREE.WebGLRenderer | WebGPURenderer;

export interface Drawer {
  renderer: Renderer;
  render(): void;
}

export interface Contender extends Drawer {
  name: string;
  compileAsync?(): Promise<void>;
  dispose(): void;
}

const STEP = 1 / 60;
const NO_LENS = { depthOfField: { enabled: false } };
const PEER_BLOOM = { mipmapBlur: true, luminanceThreshold: 1, intensity: 0.3 };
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

/** Builds chains on pmndrs's composer. The first of a list is the plain copy that the others are measured above. */
class PmndrsChains {
  constructor(
    private readonly renderer: THREE.WebGLRenderer,
    private readonly view: View,
    private readonly multisampling = 0,
  ) {}

  chain(name: string, passes: pmndrs.Pass[], before?: () => void): Contender {
    const { renderer, view, multisampling } = this;
    const composer = new pmndrs.EffectComposer(renderer, { frameBufferType: THREE.HalfFloatType, multisampling });
    for (const each of [new pmndrs.RenderPass(view.scene, view.camera), ...passes]) composer.addPass(each);
    const compileAsync = async (): Promise<void> =>
      (passes[0] as object as Partial<PmndrsHdrPass>).compileAsync?.(composer);
    return {
      name,
      renderer,
      compileAsync,
      render: () => (before?.(), composer.render(STEP)),
      dispose: () => composer.dispose(),
    };
  }

  copy(): Contender {
    return this.chain('copy', [new pmndrs.CopyPass()]);
  }

  ours(name: string, changes?: HdrOptions): Contender {
    return this.chain(name, [new PmndrsHdrPass(this.view.camera, ourSettings(changes))]);
  }

  /** `first` come before the tone mapping and the LUT, and `last` in a pass of their own, as they read other pixels. */
  peer(name: string, first: pmndrs.Effect[], last: pmndrs.Effect[] = []): Contender {
    const { camera } = this.view;
    const mapping = new pmndrs.ToneMappingEffect({ mode: pmndrs.ToneMappingMode.REINHARD2_ADAPTIVE });
    const main = new pmndrs.EffectPass(camera, ...first, mapping, new pmndrs.LUT3DEffect(peerLut()));
    return this.chain(name, last.length ? [main, new pmndrs.EffectPass(camera, ...last)] : [main]);
  }

  lensAndBloom(): pmndrs.Effect[] {
    const lens = { focusDistance: FOCUS_DISTANCE, focusRange: 6, bokehScale: 8 };
    return [new pmndrs.DepthOfFieldEffect(this.view.camera, lens), new pmndrs.BloomEffect(PEER_BLOOM)];
  }

  withAndWithoutLens(): Contender[] {
    return [
      this.copy(),
      this.ours('ours'),
      this.peer('peer', this.lensAndBloom()),
      this.ours('ours, no DoF', NO_LENS),
      this.peer('peer, no DoF', [new pmndrs.BloomEffect(PEER_BLOOM)]),
    ];
  }
}

export function onPmndrs(renderer: THREE.WebGLRenderer, view: View): Contender[] {
  const chains = new PmndrsChains(renderer, view);
  const fading = ourSettings({ grade: { nextLut: parseLut(CUBE) } });
  const finishing = [
    new pmndrs.ChromaticAberrationEffect(),
    new pmndrs.VignetteEffect(),
    new pmndrs.NoiseEffect({ premultiply: true }),
  ];
  return [
    ...chains.withAndWithoutLens(),
    chains.ours('ours, finishing', { lens: { vignette: 0.4, fringe: 0.3, grain: 0.2 } }),
    chains.peer('peer, finishing', chains.lensAndBloom(), finishing),
    chains.ours('ours, local exposure, no DoF', { ...NO_LENS, exposure: { local: 0.5 } }),
    chains.ours('ours, low', { quality: 'low' }),
    chains.ours('ours, high', { quality: 'high' }),
    chains.ours('ours, tone mapper only', { ...NO_LENS, exposure: { auto: false }, bloom: { enabled: false } }),
    chains.chain(
      'ours, cross-fading',
      [new PmndrsHdrPass(view.camera, fading)],
      () => (fading.grade.fade = (fading.grade.fade + 0.01) % 1),
    ),
  ];
}

export const withMsaa = (renderer: THREE.WebGLRenderer, view: View): Contender[] =>
  new PmndrsChains(renderer, view, 4).withAndWithoutLens();

/** The README's first example, on a renderer with antialiasing. The peer has bloom and ACES. */
export function withKeptLook(renderer: THREE.WebGLRenderer, own: THREE.WebGLRenderer, view: View): Contender[] {
  const chains = new PmndrsChains(renderer, view, 4);
  const aces = new pmndrs.ToneMappingEffect({ mode: pmndrs.ToneMappingMode.ACES_FILMIC });
  own.toneMapping = THREE.ACESFilmicToneMapping;
  const hdr = new WebGlPipeline(own, view.scene, view.camera, { display: { mapper: 'renderer' } });
  return [
    chains.copy(),
    { name: 'ours', renderer: own, render: () => hdr.render(STEP), dispose: () => hdr.dispose() },
    chains.chain('peer', [new pmndrs.EffectPass(view.camera, new pmndrs.BloomEffect(PEER_BLOOM), aces)]),
  ];
}

/** Each with its own defaults for the occlusion. */
export function withOcclusion(renderer: THREE.WebGLRenderer, view: View): Contender[] {
  const { scene, camera } = view;
  const chains = new PmndrsChains(renderer, view);
  const ours = (name: string, quality: HdrOptions['quality']): Contender =>
    chains.chain(name, [new PmndrsHdrPass(camera, { stages: [ambientOcclusion], quality })]);
  const rest = new pmndrs.EffectPass(camera, new pmndrs.BloomEffect(PEER_BLOOM), new pmndrs.ToneMappingEffect());
  return [
    chains.copy(),
    ours('ours', 'medium'),
    chains.chain('peer', [new N8AOPostPass(scene, camera), rest]),
    ours('ours, low', 'low'),
    ours('ours, high', 'high'),
  ];
}

export function scriptTimeChains(renderer: THREE.WebGLRenderer, view: View): Contender[] {
  const chains = new PmndrsChains(renderer, view);
  return [chains.copy(), chains.ours('ours', NO_LENS), chains.peer('peer', [new pmndrs.BloomEffect(PEER_BLOOM)])];
}

/** Each makes its chain on a renderer that has compiled nothing yet. */
export const firstFrameChains = (view: View): ((renderer: THREE.WebGLRenderer) => Contender)[] =>
  [
    (chains: PmndrsChains) => chains.ours('ours'),
    (chains: PmndrsChains) => chains.peer('peer', chains.lensAndBloom()),
    (chains: PmndrsChains) => chains.ours('ours, no DoF', NO_LENS),
    (chains: PmndrsChains) => chains.peer('peer, no DoF', [new pmndrs.BloomEffect(PEER_BLOOM)]),
  ].map((build) => (renderer) => build(new PmndrsChains(renderer, view)));

/** Every hundredth object of the scene glows. */
export function withMarks(renderer: THREE.WebGLRenderer, view: View): Contender[] {
  const { scene, camera } = view;
  const chains = new PmndrsChains(renderer, view);
  const ours = new PmndrsHdrPass(camera, ourSettings({ ...NO_LENS, bloom: { markedOnly: true } }));
  const selective = new pmndrs.SelectiveBloomEffect(scene, camera, { ...PEER_BLOOM, luminanceThreshold: 0 });
  for (const object of scene.children.filter((_, i) => i % 100 === 37)) {
    ours.mark(object, { glow: 1 });
    selective.selection.add(object);
  }
  return [chains.copy(), chains.chain('ours', [ours]), chains.peer('peer', [selective])];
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
