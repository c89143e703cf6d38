import { Feedback } from '../../src/gpu/feedback.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import type { Kernel } from '../../src/gpu/kernel.js';
import type { Context } from '../stage.js';
import compareShader from './compare.frag';
import fingerprintShader from './fingerprint.frag';
import foldShader from './fold.frag';

/** As in hash.glsl. */
const HASH_BLOCK = 16;
/** A picture that has changed at this many probes in a row changes by itself. */
export const RESTLESS_RUN = -3;

/** A GPU draws the same frame twice alike. So the picture is still if its hash is that of the last probe. */
export class Stillness extends Feedback {
  /** What the last read-back found: see compare.frag. */
  run = 0;
  nearest = 0;
  /** Counts the probes, and says which of them `run` speaks of, and which began the run. */
  probes = 0;
  heard = 0;
  private first = 1;
  private measures?: boolean;
  private hearing?: Promise<void>;
  private readonly fingerprint = this.kernel(fingerprintShader);
  private readonly fold = this.kernel(foldShader);
  private readonly compare = this.kernel(compareShader);
  /** Enough to bring 65,536 pixels down to one. */
  private readonly prints = [1, 2, 3, 4].map(() => this.surface('refinement.prints', 'float'));

  constructor(gpu: Gpu) {
    super(gpu, 'refinement.stillness', 4);
  }

  /** For a change that is known without a probe. */
  restart(): void {
    this.first = this.probes + 1;
    this.run = 0;
  }

  /** Without `measures`, the host may have left an older frame's depth in place. */
  probe({ parts, view, frame }: Context, neededRun: number, measures: boolean): void {
    let { width, height } = view;
    let kernel: Pick<Kernel<unknown>, 'draw'> = this.fingerprint
      .after(parts)
      .texture('hostColor', frame.color)
      .option('HAS_DEPTH', !!frame.depth);
    for (const print of this.prints) {
      kernel.draw(print.resize((width = Math.ceil(width / HASH_BLOCK)), (height = Math.ceil(height / HASH_BLOCK))));
      kernel = this.fold.texture('finerPrints', print).set('lastPrint', width - 1, height - 1);
    }
    this.compare.texture('wholePrint', this.prints[3]).set('continuesRun', Number(++this.probes > this.first));
    this.advance(this.compare.set('unsettledRuns', RESTLESS_RUN, neededRun));
    this.measures = measures;
    if (!this.gpu.onlyCompiles) void this.hear();
  }

  /** Resolves when the next read-back has come. */
  hear(): Promise<void> {
    return (this.hearing ??= this.readBack());
  }

  private async readBack(): Promise<void> {
    const { probes, measures } = this;
    const [, nearest = 0, run = 0] = await this.readValues();
    if (measures) this.nearest = nearest;
    this.run = probes >= this.first ? run : 0;
    this.heard = probes;
    this.hearing = undefined;
  }
}
