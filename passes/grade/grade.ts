import type { DataTexture } from 'three';
import { gradeMatrix, hueAxis, hueWindow } from '../../src/color/grade.js';
import { isLegacy } from '../../src/color/lut-space.js';
import { PQ_PEAK_NITS } from '../../src/color/transfer.js';
import type { Kernel } from '../../src/gpu/kernel.js';
import type { Lut } from '../../src/lut/lut.js';
import type { HdrSettings } from '../settings.js';
import { createLutTexture } from './lut-texture.js';

/** Which part of a grade a kernel applies: what comes before the mapper, the legacy looks after it, or both. */
export type GradePart = 'scene' | 'display' | 'both';

/** Holds the textures of the two LUT slots, and sets the inputs of grade.glsl. */
export class Grade {
  private readonly textures = new Map<Lut, DataTexture>();

  bind(kernel: Kernel, grade: HdrSettings['grade'], paperWhiteNits: number, part: GradePart): void {
    const { lut, nextLut, fade, intensity, cdl, keepColor } = grade;
    for (const held of this.textures.keys()) if (held !== lut && held !== nextLut) this.drop(held);
    this.bindSlot(kernel, 'FIRST_LOOK', 'firstLut', lut, part);
    this.bindSlot(kernel, 'SECOND_LOOK', 'secondLut', nextLut, part);
    kernel.set('lookTerms', intensity * (1 - fade), intensity * fade, paperWhiteNits / PQ_PEAK_NITS);

    kernel.option('GRADE', part !== 'display');
    if (part === 'display') return;
    kernel
      .matrix('gradeMatrix', gradeMatrix(grade))
      .vector('cdlSlope', cdl.slope)
      .vector('cdlOffset', cdl.offset)
      .vector('cdlPower', cdl.power)
      .vector('shadows', grade.shadows)
      .vector('midtones', grade.midtones)
      .vector('highlights', grade.highlights)
      .set('gradeTerms', cdl.saturation, grade.contrast, grade.saturation, grade.vibrance)
      .vector('keptHue', hueAxis(keepColor.hueDegrees))
      .vector('keptTerms', [...hueWindow(keepColor.widthDegrees), keepColor.amount]);
  }

  private bindSlot(kernel: Kernel, option: string, sampler: string, lut: Lut | null, part: GradePart): void {
    const legacy = isLegacy(lut);
    if (!lut || part === (legacy ? 'scene' : 'display')) return void kernel.option(option, 0).texture(sampler, null);
    const texture = this.textures.get(lut) ?? createLutTexture(lut);
    // Named, the format keeps three from warning of an extension that only render targets need.
    if (kernel.options.PACKED) texture.internalFormat = 'RGBA32F';
    this.textures.set(lut, texture);
    kernel.option(option, legacy ? 2 : 1).texture(sampler, texture);
  }

  private drop(lut: Lut): void {
    this.textures.get(lut)?.dispose();
    this.textures.delete(lut);
  }

  dispose(): void {
    for (const lut of this.textures.keys()) this.drop(lut);
  }
}
