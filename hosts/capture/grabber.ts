import type { HdrEncoding, Mastering, Picture } from '../../src/capture/picture.js';
import { PQ_PEAK_NITS, sceneToScreen } from '../../src/color/transfer.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import { Resources } from '../../src/gpu/resources.js';
import { levelsShader } from '../../passes/chain/chain.js';
import { SecondPicture } from '../../passes/chain/second-picture.js';
import { fixedOutput } from '../../passes/display-map/output.js';
import type { Frame } from '../../passes/frame.js';
import type { SceneStages } from '../../passes/chain/scene-stages.js';
import type { SettingsStore } from '../../passes/chain/settings.js';
import { EVERY_STAGE, type OutputRequest } from '../../passes/stage.js';

/** Of the brightest channel of each pixel, in a frame mapped for `hdrPeakNits`. */
export interface LightLevels {
  minNits: number;
  averageNits: number;
  maxNits: number;
}

const BLOCK = 32;

/** Draws a frame again, into a float surface of its own, and reads it back. */
export class Grabber extends Resources {
  private readonly second = this.own(new SecondPicture(this.gpu));
  private readonly picture = this.surface('capture', 'float');
  private readonly blocks = this.surface('capture.levels', 'float');
  private readonly reduce = this.kernel(levelsShader);

  constructor(
    gpu: Gpu,
    private readonly frame: Frame,
    private readonly store: SettingsStore,
    readonly sceneStages: SceneStages,
  ) {
    super(gpu);
    if (gpu.packs('float')) throw new Error('Capture needs float render targets, which this GPU does not have.');
  }

  async grab(request: OutputRequest): Promise<Picture> {
    const { width, height, target } = this.draw(request);
    return { width, height, rgba: await this.gpu.read(target) };
  }

  /** The HDR signal, with what a file is to say of it. */
  async grabMastered(encoding: HdrEncoding, dither: boolean): Promise<[Picture, Mastering]> {
    const output = fixedOutput(encoding, this.store.values.display);
    const peak = output.sdrPeakNits * sceneToScreen(output.peakNits / output.sdrPeakNits, output.sceneToScreen);
    const [picture, levels] = await Promise.all([
      this.grab({ selection: EVERY_STAGE, output, dither }),
      this.measure(),
    ]);
    return [picture, { peak: Math.min(peak, PQ_PEAK_NITS), maxCll: levels.maxNits, maxFall: levels.averageNits }];
  }

  async measure(): Promise<LightLevels> {
    const { display } = this.store.values;
    const { sdrPeakNits } = display;
    const { width, height } = this.draw({
      selection: EVERY_STAGE,
      output: fixedOutput('linear', display),
      dither: false,
    });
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

  private draw(request: OutputRequest): Grabber['picture'] {
    const { width, height } = this.gpu.viewportSize(this.frame.output);
    return this.second.draw(this.store, this.frame, this.sceneStages, request, this.picture.resize(width, height));
  }
}
