import type { Gpu } from './gpu.js';
import type { Kernel } from './kernel.js';
import { Resources } from './resources.js';
import type { Surface } from './surface.js';

/** A row of values that a kernel carries from frame to frame. It reads them as `previous`; `keep` is 0 on a fresh start. */
export class Feedback extends Resources {
  current: Surface;
  private spare: Surface;
  private fresh = true;

  constructor(gpu: Gpu, label: string, length: number) {
    super(gpu);
    this.current = this.surface(label, 'float').resize(length, 1);
    this.spare = this.surface(label, 'float').resize(length, 1);
  }

  reset(): void {
    this.fresh = true;
  }

  advance(kernel: Kernel): void {
    const { current, spare } = this;
    kernel
      .texture('previous', current)
      .set('keep', Number(!this.fresh && current.drawn))
      .draw(spare);
    this.current = spare;
    this.spare = current;
    this.fresh = false;
  }
}
