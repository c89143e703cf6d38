import type { RenderTarget } from 'three';
import type { Format, Gpu } from './gpu.js';

/** A render target of our own. Kernels read it with the functions of kernel.glsl, which hide the packing. */
export class Surface {
  readonly target: RenderTarget;
  readonly packed: boolean;
  width = 1;
  height = 1;
  /** Whether it holds a picture, and whether it takes memory. */
  drawn = false;
  isAllocated = false;

  constructor(
    private readonly gpu: Gpu,
    label: string,
    readonly format: Exclude<Format, 'byte'>,
    filtered = false,
  ) {
    this.packed = gpu.packs(format === 'float' ? format : 'half');
    this.target = gpu.createTarget(`hdr.${label}`, this.packed ? 'byte' : format, filtered && !this.packed);
  }

  resize(width: number, height: number): this {
    this.drawn &&= width === this.width && height === this.height;
    this.width = width;
    this.height = height;
    this.target.setSize(this.packed ? 2 * width : width, height);
    return this;
  }

  /** The fourth channel of each texel of a `float` surface. */
  async readScalars(): Promise<number[]> {
    const values = await this.gpu.read(this.target);
    return Array.from({ length: this.width * this.height }, (_, texel) => {
      if (!this.packed) return values[4 * texel + 3];
      const [high, middle, low, exponent] = values.subarray(8 * texel + 4);
      return ((65536 * high + 256 * middle + low) / 2 ** 22 - 1) * 2 ** (exponent - 128);
    });
  }

  dispose(): void {
    this.target.dispose();
    this.drawn = this.isAllocated = false;
  }
}
