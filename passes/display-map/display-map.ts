import { gamutToGamut, type Gamut } from '../../src/color/gamut.js';
import { lutIndex, TOE } from '../../src/color/lut-index.js';
import { invert } from '../../src/color/matrix.js';
import { PQ_PEAK_NITS, sceneToScreen, screenGamma } from '../../src/color/transfer.js';
import { workingGamut } from '../../src/gpu/color-spaces.js';
import { inputsOf, Part, type Including } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import { Watch } from '../../src/gpu/watch.js';
import type { Values } from '../../src/settings/schema.js';
import type { Frame } from '../frame.js';
import { quality, type Context, type Stage } from '../stage.js';
import { setAtlas } from './atlas.js';
import bakeShader from './bake.frag';
import directShader from './direct.glsl';
import fitShader from './fit.glsl';
import { setFrostbite } from './frostbite.js';
import lookUpShader from './look-up.glsl';
import type mapShader from './map.glsl';
import { display } from './settings.js';
import { BAKED_SIZES, GT7_NODES } from './sizes.js';
import { setToneCurve } from './tone-curves.js';

const settings = { ...quality, display };
type Settings = Values<typeof settings>;

/** In nodes. It keeps the index of black from rounding to under 0. */
const ROUNDING = 1e-4;

/** How bright the tone mapper's input of 1 is shown. */
const unitNits = ({ paperWhiteNits, sdrPeakNits }: Settings['display'], { canvasPicture }: Frame): number =>
  canvasPicture ? sdrPeakNits : paperWhiteNits;

/** Of the tone mapper's light, up to the fit. In Rec.709, GT7's channels would cross 0, where a root interpolates badly. */
const primariesOf = ({ mapper }: Settings['display']): Gamut => (mapper === 'gt7' ? 'rec2020' : workingGamut());

function setMapping(part: Including<typeof mapShader>, { display }: Settings, context: Context): void {
  const { frame, request, plan } = context;
  const gamut = workingGamut();
  const { sdrPeakNits } = display;
  setFrostbite(part, display.hueShift);
  setToneCurve(part, display, frame.curve);
  inputsOf(part)
    .option('DISPLAY_LUTS', plan.hasLegacyLuts)
    .option('FOLLOWS_RENDERER', display.mapper === 'renderer')
    .option('IS_DEVELOPED', !!frame.canvasPicture)
    .matrix('workingToRec709', gamutToGamut(gamut, 'rec709'))
    .matrix('toMapped', gamutToGamut('rec709', primariesOf(display)))
    .matrix('toDisplay', gamutToGamut('rec709', request.output.gamut))
    .set('paperWhite', unitNits(display, frame) / sdrPeakNits)
    .set('headroom', request.output.peakNits / sdrPeakNits)
    .set('sdrWhiteInPq', sdrPeakNits / PQ_PEAK_NITS);
}

/** Bakes the LUTs and the tone mapper into one LUT, again only when something that feeds it has changed. */
class DisplayMap extends Resources {
  private readonly bake = this.kernel(bakeShader);
  private readonly baked = this.surface('bakedLut', 'half', true);
  private readonly lookUp = new Part(lookUpShader);
  private readonly direct = new Part(directShader);
  private readonly fit = new Part(fitShader);
  private readonly inputs = new Watch();

  draw(values: Settings, context: Context): void {
    const { parts, request, plan, frame } = context;
    const { bakesToneMapper: bakes, bakesCodes } = plan;
    this.inputs.see(values).see(context.revision).see(workingGamut()).see(bakes).see(plan.hasLegacyLuts);
    this.inputs.see(frame.curve).see(!!frame.canvasPicture);
    if (this.inputs.see(request.output.peakNits).see(request.output.gamut).changed()) {
      setMapping(bakes ? this.bake : this.direct, values, context);
      if (bakes) this.setIndex(values, context);
    }
    this.lookUp.option('STORES_CODES', bakesCodes);
    if (bakes) this.bake.set('bakesCodes', Number(bakesCodes)).after(parts).refresh(this.baked);
    else this.release();
    this.setFit(values, context);
    parts.push(bakes ? this.lookUp : this.direct, this.fit);
  }

  private setIndex({ display, quality }: Settings, { frame, request: { output } }: Context): void {
    const headroom = output.peakNits / display.sdrPeakNits;
    const { cones, axes, pivot, reach } = lutIndex(display.lutIndex, workingGamut(), display.mapper, headroom);
    const wanted = BAKED_SIZES[quality] * (display.mapper === 'gt7' ? GT7_NODES : 1);
    const nodes = Math.floor(Math.min(wanted, Math.sqrt(this.gpu.maxTextureSize)));
    setAtlas(this.bake, this.baked, nodes);
    this.bake
      .option('INDEX_AXES', display.lutIndex !== 'rgb')
      .matrix('indexCones', invert(cones))
      .matrix('indexAxes', invert(axes))
      .set('shaperPivot', pivot)
      .set('shaperReach', reach);
    setAtlas(this.lookUp, this.baked, nodes);
    // The root of the peak, in exposed light, and the node that endless light would reach.
    const unit = Math.sqrt(output.peakNits / unitNits(display, frame));
    const limit = (nodes - 1) / reach;
    this.lookUp
      .option('TRILINEAR', display.lutFilter === 'trilinear')
      .option('LOOK_UP_AXES', display.lutIndex !== 'rgb')
      .matrix('lookUpCones', cones)
      .matrix('lookUpAxes', axes)
      .texture('bakedLut', this.baked)
      .set('indexTerms', (TOE * unit) ** 2, (pivot - TOE) * unit, limit * pivot * unit, limit + ROUNDING)
      .set('squareTerms', headroom, 2 * TOE * headroom);
  }

  private setFit({ display }: Settings, { plan, request: { output } }: Context): void {
    const gamut = primariesOf(display);
    const headroom = output.peakNits / display.sdrPeakNits;
    const fitted = plan.mappedGamut;
    const tv = output.sceneToScreen;
    const unfitted = tv === 'none' ? gamut : 'rec709';
    this.fit
      .option('FITS_CODES', plan.bakesCodes)
      .option('CLIP_CHANNELS', display.mapper !== 'frostbite')
      .option('ENDS_GT7', display.mapper === 'gt7')
      .option('SCENE_TO_SCREEN', tv !== 'none')
      .option('REC709_SIGNAL', tv.startsWith('rec709'))
      .option('CHANGE_GAMUT', fitted !== unfitted)
      .matrix('mappedToRec709', gamutToGamut(gamut, 'rec709'))
      .matrix('toFitted', gamutToGamut(unfitted, fitted))
      .set('mappedCeiling', headroom)
      .set('screenGamma', screenGamma(tv))
      .set('mostLight', sceneToScreen(headroom, tv));
  }
}

/** Takes graded light, and gives display light: the tone mapper, with the LUTs baked into it. */
export const displayMap: Stage<typeof settings> = {
  settings,
  per: 'picture',
  isOn: () => true,
  create: (gpu) => new DisplayMap(gpu),
};
