import { DepthStencilFormat, type WebGPURenderer } from 'three/webgpu';
import { Chain } from '../../passes/chain/chain.js';
import code from '../../passes/chain/chain.ts?tsl';
import type { HdrOptions } from '../../passes/chain/settings.js';
import type { HdrStatus } from '../../passes/chain/status.js';
import { watchDeviceLoss } from '../../src/gpu/node/internals.js';
import { NodeGpu } from '../../src/gpu/node/node-gpu.js';
import { nodeBackgroundOf, NodePatch } from '../../src/gpu/node/node-patch.js';
import { requireNodeThree } from '../../src/gpu/node/needed-internals.js';
import { threeIsAtLeast } from '../../src/gpu/requirements.js';
import type { Clear } from '../../src/gpu/scene-patch.js';

/** What `HdrPipeline` and the node share, in turning a `WebGPURenderer`'s state into a `Frame`. */
export class NodeChain extends Chain {
  /** Why the device is gone, once it is. */
  lost = '';
  onLost?: (message: string) => void;
  patch?: NodePatch;
  private gpu?: NodeGpu;
  private stopWatching?: () => void;

  constructor(options: HdrOptions | undefined) {
    requireNodeThree();
    super(options);
    this.frame.rendererMaps = threeIsAtLeast(185) ? 'straight' : 'premultiplied';
  }

  override get status(): HdrStatus {
    return this.lost ? { ...super.status, reason: this.lost } : super.status;
  }

  connect(renderer: WebGPURenderer): NodeGpu {
    if (this.gpu?.renderer === renderer) return this.gpu;
    this.release();
    this.gpu = new NodeGpu(renderer, code);
    this.patch = NodePatch.join(renderer);
    this.stopWatching = watchDeviceLoss(renderer, (message) => {
      this.lost = message;
      for (const close of this.closers) close();
      this.onLost?.(message);
    });
    return this.gpu;
  }

  /** `frame` must have all but its background. `outputSettings` has the renderer's output settings, and `scene` the background. */
  run(
    renderer: WebGPURenderer,
    clear: Clear,
    isUntouched: boolean,
    outputSettings: { outputColorSpace: string; toneMapping: number },
    scene = this.frame.scene,
  ): void {
    const { background } = this.frame;
    const gpu = this.connect(renderer);
    gpu.outputColorSpace = outputSettings.outputColorSpace;
    gpu.toneMapping = outputSettings.toneMapping;
    // The chain then draws a depth of its own.
    if (!gpu.readsDepthBesideStencil && this.frame.depth?.format === DepthStencilFormat) this.frame.depth = null;
    if (!clear.target) {
      renderer.getClearColor(clear.color as never);
      clear.alpha = renderer.getClearAlpha();
    }
    background.read(scene && nodeBackgroundOf(scene), clear, isUntouched);
    background.flat &&= !!scene || !!clear.target;
    if (!this.lost) this.render(gpu);
  }

  override dispose(): void {
    super.dispose();
    this.release();
  }

  private release(): void {
    this.stopWatching?.();
    this.gpu?.dispose();
    this.patch?.leave();
    this.gpu = this.patch = undefined;
    this.lost = '';
  }
}
