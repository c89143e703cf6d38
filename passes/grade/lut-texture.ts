import { DataTexture, FloatType, RGBAFormat } from 'three';
import { gamutToGamut } from '../../src/color/gamut.js';
import { LUT_SPACES } from '../../src/color/lut-space.js';
import { mapRgb, type Rgb } from '../../src/color/matrix.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import type { Lut, Table } from '../../src/lut/lut.js';

const WIDTH = 4096;

const domain = (table: Table | null): Rgb[] => {
  const [min, max] = [table?.min ?? [0, 0, 0], table?.max ?? [1, 1, 1]] as Rgb[];
  return [min, mapRgb(max, (high, i) => 1 / (high - min[i]))];
};

/** The whole LUT as one list of texels, for lut.glsl. As the header is data, any LUT runs on the same shader. */
function createLutTexture({ shaper, cube, space }: Lut): DataTexture {
  const { gamut, curve, camera } = LUT_SPACES[space];
  const header = [
    [shaper?.size ?? 0, cube?.size ?? 0, curve],
    ...domain(shaper),
    ...domain(cube),
    ...gamutToGamut('rec709', gamut),
    ...gamutToGamut(camera ? 'rec709' : gamut, 'rec709'),
    camera ? [camera.cut, camera.toeSlope, camera.toeLift, camera.shift, camera.gain, camera.lift] : [0, 0, 0, 1, 0, 0],
  ].flat();
  const parts = [header, shaper?.data ?? [], cube?.data ?? []];
  const height = Math.ceil(parts.reduce((sum, part) => sum + part.length, 0) / 3 / WIDTH);

  const texels = new Float32Array(4 * WIDTH * height);
  let at = 0;
  for (const part of parts) for (let i = 0; i < part.length; i++, at += i % 3 ? 1 : 2) texels[at] = part[i];

  const texture = new DataTexture(texels, WIDTH, height, RGBAFormat, FloatType);
  texture.name = 'hdr.grade.lut';
  texture.needsUpdate = true;
  return texture;
}

/** The textures of the LUTs in use. */
export class LutTextures {
  private readonly textures = new Map<Lut, DataTexture>();

  constructor(private readonly gpu: Gpu) {}

  of(lut: Lut | null): DataTexture | null {
    if (!lut) return null;
    const texture = this.textures.get(lut) ?? createLutTexture(lut);
    // Named, the format keeps three from warning of an extension that only render targets need.
    if (this.gpu.packs('float')) texture.internalFormat = 'RGBA32F';
    this.textures.set(lut, texture);
    return texture;
  }

  /** Frees all but these. */
  keep(first?: Lut | null, second?: Lut | null): void {
    for (const lut of this.textures.keys()) {
      if (lut === first || lut === second) continue;
      this.textures.get(lut)?.dispose();
      this.textures.delete(lut);
    }
  }
}
