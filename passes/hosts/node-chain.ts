import type { Object3D, Scene, WebGPURenderer } from 'three/webgpu';
import { watchDeviceLoss } from '../../src/gpu/node-canvas.js';
import type { NodeGpu } from '../../src/gpu/node-gpu.js';
import { Chain } from '../chain.js';
import { Frame } from '../frame.js';
import type { HdrOptions } from '../settings.js';
import { ALL_STAGES } from '../stages.js';
import type { HdrStatus } from '../status.js';
import { createNodeGpu } from './node-kernels.js';

/** The chain as `HdrPipeline` and the node run it. */
export class NodeChain extends Chain {
  readonly frame = new Frame();
  /** Why the device is gone, once it is. */
  lost = '';
  private gpu?: NodeGpu;
  private stopWatching?: () => void;

  constructor(
    options: HdrOptions | undefined,
    private readonly onLost: (message: string) => void,
  ) {
    super(ALL_STAGES, options);
  }

  override get status(): HdrStatus {
    return this.lost ? { ...super.status, reason: this.lost } : super.status;
  }

  connect(renderer: WebGPURenderer): NodeGpu {
    if (this.gpu?.renderer === renderer) return this.gpu;
    this.release();
    this.gpu = createNodeGpu(renderer);
    this.stopWatching = watchDeviceLoss(renderer, (message) => {
      this.lost = message;
      for (const close of this.closers) close();
      this.onLost(message);
    });
    return this.gpu;
  }

  run(renderer: WebGPURenderer, scene: Object3D | undefined, outputColorSpace: string): void {
    const gpu = this.connect(renderer);
    gpu.outputColorSpace = outputColorSpace;
    this.frame.hasBackground = !!((scene as Scene)?.background ?? (scene as Scene)?.backgroundNode);
    if (!this.lost) this.render(gpu, this.frame);
  }

  override dispose(): void {
    super.dispose();
    this.release();
  }

  private release(): void {
    this.stopWatching?.();
    this.gpu?.dispose();
    this.gpu = undefined;
    this.lost = '';
  }
}
