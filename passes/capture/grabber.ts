import type { Picture } from '../../src/capture/picture.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import { Resources } from '../../src/gpu/resources.js';
import { Compositor, type Job } from '../compositor.js';
import { fixedOutput } from '../display-map/output.js';
import type { Frame } from '../frame.js';
import type { Optics } from '../optics.js';
import type { SettingsStore } from '../settings.js';
import { ALL_STAGES } from '../stages.js';
import levelsSource from './levels.frag';

/** Of the brightest channel of each pixel, in a frame mapped for `hdrPeakNits`. */
export interface LightLevels {
  minNits: number;
  averageNits: number;
  maxNits: number;
}

const BLOCK = 32;

/** Draws a frame again, into a float surface of its own, and reads it back. The screen and the adaptation are untouched. */
export class Grabber extends Resources {
  private readonly compositor = this.own(new Compositor(this.gpu));
  private readonly picture = this.surface('capture', 'float');
  private readonly blocks = this.surface('capture.levels', 'float');
  private readonly reduce = this.kernel(levelsSource);

  constructor(
    gpu: Gpu,
    private readonly frame: Frame,
    private readonly store: SettingsStore,
    readonly optics: Optics,
  ) {
    super(gpu);
    if (gpu.packed) throw new Error('Capture needs float render targets, which this GPU does not have.');
  }

  async grab(job: Job): Promise<Picture> {
    const { width, height, target } = this.draw(job);
    return { width, height, rgba: await this.gpu.read(target) };
  }

  async measure(): Promise<LightLevels> {
    const { display } = this.store.values;
    const { sdrPeakNits } = display;
    const { width, height } = this.draw({ stages: ALL_STAGES, output: fixedOutput('linear', display), dither: false });
    this.blocks.resize(Math.ceil(width / BLOCK), Math.ceil(height / BLOCK));
    this.reduce.texture('source', this.picture).set('sourceSize', width, height).set('block', BLOCK).draw(this.blocks);

    const blocks = await this.gpu.read(this.blocks.target);
    let [least, sum, most] = [Infinity, 0, 0];
    for (let at = 0; at < blocks.length; at += 4) {
      least = Math.min(least, blocks[at]);
      sum += blocks[at + 1];
      most = Math.max(most, blocks[at + 2]);
    }
    return {
      minNits: least * sdrPeakNits,
      averageNits: (sum * sdrPeakNits) / (width * height),
      maxNits: most * sdrPeakNits,
    };
  }

  private draw(job: Job): Grabber['picture'] {
    const { width, height } = this.frame.output ?? this.gpu.canvas;
    this.picture.resize(Math.floor(width), Math.floor(height));
    this.compositor.draw(this.frame, this.store, this.optics, job, this.picture);
    return this.picture;
  }
}
