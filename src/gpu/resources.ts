import type { Gpu } from './gpu.js';
import { Kernel } from './kernel.js';
import type { Shader } from './shader.js';
import { Surface } from './surface.js';

interface Disposable {
  dispose(): void;
}

/** Whatever it makes through these methods is freed with it. Nothing takes GPU memory until drawn. */
export class Resources {
  private readonly owned: Disposable[] = [];

  constructor(protected readonly gpu: Gpu) {}

  protected own<T extends Disposable>(resource: T): T {
    this.owned.push(resource);
    return resource;
  }

  protected kernel<Declared>(shader: Shader<Declared>): Kernel<Declared> {
    return this.own(new Kernel(this.gpu, shader));
  }

  protected surface(label: string, format: Surface['format'], filtered?: boolean): Surface {
    return this.own(new Surface(this.gpu, label, format, filtered));
  }

  /** Frees the surfaces while a stage is off. Its shaders stay compiled. */
  release(): void {
    for (const resource of this.owned) {
      if (resource instanceof Surface && resource.isAllocated) resource.dispose();
      else if (resource instanceof Resources) resource.release();
    }
  }

  dispose(): void {
    for (const resource of this.owned) resource.dispose();
  }
}
