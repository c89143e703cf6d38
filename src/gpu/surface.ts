import type { RenderTarget } from 'three';
import type { Format, Gpu } from './gpu.js';

/** A render target of our own. Kernels read it with `fetchSurface` and `sampleSurface`, which hide the packing. */
export class Surface {
  readonly target: RenderTarget;
  width = 1;
  height = 1;
  /** Whether it holds a picture, and so takes memory. */
  drawn = false;

  constructor(
    private readonly gpu: Gpu,
    label: string,
    format: Format,
    filtered = false,
  ) {
    this.target = gpu.createTarget(`hdr.${label}`, gpu.packed ? 'byte' : format, filtered && !gpu.packed);
  }

  resize(width: number, height: number): this {
    this.width = width;
    this.height = height;
    this.target.setSize(this.gpu.packed ? 2 * width : width, height);
    return this;
  }

  dispose(): void {
    this.target.dispose();
    this.drawn = false;
  }
}
