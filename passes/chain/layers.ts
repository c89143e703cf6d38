import type { RenderTarget } from 'three';
import type { Gpu } from '../../src/gpu/gpu.js';
import { SceneLayer } from '../../src/gpu/scene-layer.js';
import type { Frame } from '../frame.js';
import { MarkLayer } from './mark-layer.js';

/** What the chain draws of the app's objects itself. Each is null, and takes no memory, while no stage needs it. */
export class Layers {
  /** Where scenes with a depth of their own lie over the picture. */
  overlays: RenderTarget | null = null;
  markMasks: RenderTarget | null = null;
  markedDepth: RenderTarget | null = null;
  private readonly depthLayer: SceneLayer;
  private readonly overlayLayer: SceneLayer;
  private readonly maskLayer: MarkLayer;
  private readonly markedDepthLayer: MarkLayer;

  constructor(gpu: Gpu, warn: (message: string) => void) {
    this.depthLayer = new SceneLayer(gpu, 'depth');
    this.overlayLayer = new SceneLayer(gpu, 'overlay');
    this.maskLayer = new MarkLayer(gpu, 'masks', warn);
    this.markedDepthLayer = new MarkLayer(gpu, 'depth', warn);
  }

  /** It also gives the frame the depth that its host could not lend. */
  draw(frame: Frame, needsDepth: boolean, needsMasks: boolean, needsMarkedDepth: boolean): void {
    const { depthLayer, overlayLayer } = this;
    const { scene, camera, overlays } = frame;
    if (needsDepth && !frame.depth && scene && camera) frame.depth = depthLayer.draw(scene, camera, frame).depthTexture;
    else depthLayer.dispose();

    this.overlays = null;
    for (let i = 0; needsDepth && i < overlays.length; i++)
      this.overlays = overlayLayer.draw(overlays[i].scene, overlays[i].camera, frame, i === 0);
    if (!this.overlays) overlayLayer.dispose();

    this.markMasks = this.maskLayer.draw(frame, needsMasks);
    this.markedDepth = this.markedDepthLayer.draw(frame, needsMarkedDepth);
  }

  dispose(): void {
    for (const layer of [this.depthLayer, this.overlayLayer, this.maskLayer, this.markedDepthLayer]) layer.dispose();
  }
}
