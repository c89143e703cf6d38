import { gamutToGamut, type Gamut } from '../../src/color/gamut.js';
import { lutIndex, type LutIndex } from '../../src/color/lut-index.js';
import { invert } from '../../src/color/matrix.js';
import { PQ_PEAK_NITS, sceneToScreen, screenGamma } from '../../src/color/transfer.js';
import type { Kernel } from '../../src/gpu/kernel.js';
import { Resources } from '../../src/gpu/resources.js';
import { Watch } from '../../src/gpu/watch.js';
import { Grade, type GradePart } from '../grade/grade.js';
import type { HdrSettings, SettingsStore } from '../settings.js';
import { bindAtlas } from './atlas.js';
import bakeSource from './bake.frag';
import { bindFrostbite } from './frostbite.js';
import type { Output } from './output.js';
import { bindToneCurve } from './tone-curves.js';

/** Nodes along an axis of the baked LUT. */
export const BAKED_SIZES = { low: 33, medium: 56, high: 64 };

/** Bakes the grade and the display mapping into one LUT, again only when something that feeds it has changed. */
export class DisplayMap extends Resources {
  private readonly bake = this.kernel(bakeSource);
  private readonly baked = this.surface('bakedLut', 'half', true);
  private readonly grade = this.own(new Grade());
  private readonly inputs = new Watch();
  private index?: LutIndex;

  /** The grade comes from `gradeStore`, which is another pass's when the stages run one by one. */
  update(store: SettingsStore, gradeStore: SettingsStore, part: GradePart, output: Output, working: Gamut): void {
    const { inputs } = this;
    inputs.see(store.revision).see(gradeStore).see(gradeStore.revision).see(part).see(working);
    if (!inputs.see(output.peakNits).see(output.gamut).see(output.sceneToScreen).changed()) return;

    const { display, quality } = store.values;
    const { paperWhiteNits, sdrPeakNits } = display;
    const bake = bindAtlas(this.bake, this.baked, BAKED_SIZES[quality]);
    this.grade.bind(bake, gradeStore.values.grade, paperWhiteNits, part);
    bindToneCurve(bindFrostbite(bake, display.hueShift), display);

    
    const tv = output.sceneToScreen;
    this.index = lutIndex(display.lutIndex, working);
    bake
      .option('INDEX_AXES', display.lutIndex !== 'rgb')
      .option('SCENE_TO_SCREEN', tv === 'none' ? 0 : tv.startsWith('rec709') ? 1 : 2)
      .matrix('indexCones', invert(this.index.cones))
      .matrix('indexAxes', invert(this.index.axes))
      .matrix('toScene', gamutToGamut(working, 'rec709'), output.peakNits / paperWhiteNits)
      .matrix('toDisplay', gamutToGamut('rec709', output.gamut))
      .set('mapTerms', paperWhiteNits / sdrPeakNits, output.peakNits / sdrPeakNits, sdrPeakNits / PQ_PEAK_NITS, screenGamma(tv));
    if (bake.changed) bake.draw(this.baked);
  }

  /** Sets the inputs of look-up.glsl. Returns the primaries of its result. */
  bind(kernel: Kernel, { display, quality }: HdrSettings, output: Output): Gamut {
    const headroom = output.peakNits / display.sdrPeakNits;
    const { cones, axes } = this.index as LutIndex;
    const clips = display.mapper !== 'frostbite';
    bindAtlas(kernel, this.baked, BAKED_SIZES[quality])
      .option('TRILINEAR', display.lutFilter === 'trilinear')
      .option('INDEX_AXES', display.lutIndex !== 'rgb')
      .option('CLIP_CHANNELS', clips)
      .texture('bakedLut', this.baked)
      .matrix('indexCones', cones)
      .matrix('indexAxes', axes)
      .set('lookUpTerms', display.paperWhiteNits / output.peakNits, headroom, sceneToScreen(headroom, output.sceneToScreen));
    return clips ? 'rec709' : output.gamut;
  }
}
