import type { Kernel } from '../../src/gpu/kernel.js';
import type { Surface } from '../../src/gpu/surface.js';

/** Sizes a surface to hold a cube, and sets the inputs of atlas.glsl. */
export function bindAtlas(kernel: Kernel, surface: Surface, size: number): Kernel {
  const columns = Math.ceil(Math.sqrt(size));
  surface.resize(size * columns, size * Math.ceil(size / columns));
  return kernel.set('atlas', size, columns, surface.width, surface.height);
}
