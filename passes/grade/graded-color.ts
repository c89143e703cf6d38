import { gamutToGamut } from '../../src/color/gamut.js';
import { applyLut, takesCameraLog } from '../../src/color/lut-space.js';
import { clamp, mapRgb, transform, type Rgb } from '../../src/color/matrix.js';
import { applyLuts, createSceneGrade } from '../../src/color/reference.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import { Watch } from '../../src/gpu/watch.js';
import type { Values } from '../../src/settings/schema.js';
import type { grade } from './settings.js';

type Grade = Values<typeof grade>;

function applyLegacyLuts(grade: Grade, color: Rgb): Rgb {
  const shown = mapRgb(color, (value) => clamp(value, 0, 1));
  return applyLuts(grade, true, shown, (lut) => applyLut(lut, takesCameraLog(lut) ? color : shown, 1));
}

/** One colour, graded on the CPU, again only when something has changed. */
export class GradedColor {
  private readonly inputs = new Watch();
  private graded: Rgb = [0, 0, 0];

  /** `scene` gives the live grade and the scene LUTs, and `legacy` the others. `revision` changes with either. */
  of(color: Readonly<Rgb>, scene: Grade | null, legacy: Grade | null, revision: number, paperWhiteNits: number): Rgb {
    const gamut = workingGamut();
    this.inputs.see(scene).see(legacy).see(revision).see(gamut).see(paperWhiteNits);
    if (!this.inputs.see(color[0]).see(color[1]).see(color[2]).changed()) return this.graded;
    let graded = transform(gamutToGamut(gamut, 'rec709'), color);
    if (scene) graded = createSceneGrade(scene, paperWhiteNits)(graded);
    if (legacy) graded = applyLegacyLuts(legacy, graded);
    return (this.graded = transform(gamutToGamut('rec709', gamut), graded));
  }
}
