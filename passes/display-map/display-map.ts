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
import { BAKED_SIZES } from './sizes.js';
import { bindToneCurve } from './tone-curves.js';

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
    if (!inputs.see(output.peakNits).see(output.gamut).changed()) return;

    const { display, quality } = store.values;
    const { paperWhiteNits, sdrPeakNits } = display;
    const bake = bindAtlas(this.bake, this.baked, BAKED_SIZES[quality]);
    this.grade.bind(bake, gradeStore.values.grade, paperWhiteNits, part);
    bindToneCurve(bindFrostbite(bake, display.hueShift), display);

    this.index = lutIndex(display.lutIndex, working, display.mapper, output.peakNits / sdrPeakNits);
    bake
      .option('INDEX_AXES', display.lutIndex !== 'rgb')
      .matrix('indexCones', invert(this.index.cones))
      .matrix('indexAxes', invert(this.index.axes))
      .matrix('toScene', gamutToGamut(working, 'rec709'), output.peakNits / paperWhiteNits)
      .set('shaper', this.index.pivot, this.index.reach)
      .matrix('toWorking', gamutToGamut('rec709', working))
      .matrix('toDisplay', gamutToGamut('rec709', output.gamut))
      .set('mapTerms', paperWhiteNits / sdrPeakNits, output.peakNits / sdrPeakNits, sdrPeakNits / PQ_PEAK_NITS);
    if (bake.changed) bake.draw(this.baked);
  }

  /** Sets the inputs of look-up.glsl. Returns the primaries of its result. */
  bind(kernel: Kernel, { display, quality }: HdrSettings, output: Output, working: Gamut): Gamut {
    const headroom = output.peakNits / display.sdrPeakNits;
    const { cones, axes, pivot, reach } = this.index as LutIndex;
    const clips = display.mapper !== 'frostbite';
    const fitted = clips ? 'rec709' : output.gamut;
    const tv = output.sceneToScreen;
    const unfitted = tv === 'none' ? working : 'rec709';
    bindAtlas(kernel, this.baked, BAKED_SIZES[quality])
      .option('TRILINEAR', display.lutFilter === 'trilinear')
      .option('INDEX_AXES', display.lutIndex !== 'rgb')
      .option('CLIP_CHANNELS', clips)
      .option('SCENE_TO_SCREEN', tv === 'none' ? 0 : tv.startsWith('rec709') ? 1 : 2)
      .option('CHANGE_GAMUT', fitted !== unfitted)
      .matrix('storedToRec709', gamutToGamut(working, 'rec709'))
      .matrix('toFitted', gamutToGamut(unfitted, fitted))
      .set('shaper', pivot, reach)
      .texture('bakedLut', this.baked)
      .matrix('indexCones', cones)
      .matrix('indexAxes', axes)
      .set(
        'lookUpTerms',
        display.paperWhiteNits / output.peakNits,
        headroom,
        sceneToScreen(headroom, tv),
        screenGamma(tv),
      );
    return fitted;
  }
}
