import { Part } from '../../src/gpu/part.js';
import { Resources } from '../../src/gpu/resources.js';
import type { Surface } from '../../src/gpu/surface.js';
import type { Context } from '../stage.js';
import accumulateShader from './accumulate.frag';
import meansShader from './means.glsl';
import showShader from './show.glsl';

const BLACK = [0, 0, 0];

/** The running means of means.glsl. */
export class SampleMeans extends Resources {
  /** Of the samples in them. */
  count = 0;
  private readonly inputs = new Part(meansShader);
  private readonly accumulate = this.kernel(accumulateShader);
  private readonly show = new Part(showShader);
  private readonly surfaces = [this.surface('refinement.means', 'half'), this.surface('refinement.means', 'half')];

  /** Returns false if they cannot be held in a texture. */
  prepare({ frame, plan, request: { output } }: Context, samplesAperture: boolean): boolean {
    const { width, height } = this.gpu.viewportSize(frame.output);
    const { transparent } = frame.background;
    const layers = 1 + Number(samplesAperture) + Number(!!frame.canvasPicture);
    if (layers * height > this.gpu.maxTextureSize || this.gpu.packs('float')) return false;
    for (const surface of this.surfaces) surface.resize(width, layers * height);
    this.accumulate.option('RESAMPLE', width !== frame.width || height !== frame.height);
    this.show.set('lightLayer', Number(samplesAperture));
    this.inputs
      .option('HAS_CANVAS_PICTURE', !!frame.canvasPicture)
      .option('MEAN_OVER_PAGE', transparent)
      .set('meanSize', width, height)
      .set('residualLayer', layers - 1)
      .rgb('meanBackground', (!transparent && plan.background) || BLACK)
      .set('meanPeak', output.peakNits / output.paperWhiteNits);
    return true;
  }

  /** `context` is the sample's. */
  add({ parts }: Context): void {
    const { surfaces, inputs } = this;
    parts.push(inputs.texture('sampleMeans', surfaces[0]));
    this.accumulate
      .after(parts)
      .set('sampleShare', 1 / ++this.count)
      .draw(surfaces[1]);
    surfaces.reverse();
  }

  showIn({ parts }: Context, share: number, stillness: Surface, neededRun: number): void {
    parts.push(
      this.inputs.texture('sampleMeans', this.surfaces[0]),
      this.show.texture('stillness', stillness).set('neededRun', neededRun).set('refinedShare', share),
    );
  }
}
