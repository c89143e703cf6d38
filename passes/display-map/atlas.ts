import { inputsOf, type Including } from '../../src/gpu/part.js';
import type { Surface } from '../../src/gpu/surface.js';
import type atlasShader from './atlas.glsl';

/** Sizes a surface to hold a cube, and sets the inputs of atlas.glsl. */
export function setAtlas(part: Including<typeof atlasShader>, surface: Surface, size: number): void {
  surface.resize(size, size * size);
  inputsOf(part)
    .set('atlasNodes', size)
    .set('atlasEnd', size - 1.0001);
}
