import type { Gpu } from './gpu.js';
import type { Kernel } from './kernel.js';
import { Resources } from './resources.js';
import type { Surface } from './surface.js';

type Carried = { previous: 'sampler2D'; keep: 'float' };

/**
 * Values that a kernel carries from frame to frame, in the fourth channel. It reads them as `previous`, and `keep` is 0
 * on a fresh start. The last texel is above 0 while they are still on their way.
 */
export class Feedback extends Resources {
  current: Surface;
  private spare: Surface;
  private fresh = true;
  private moving = false;
  /** Counts the steps since the start, and says which of them `moving` speaks of. */
  private step = 0;
  private answered = 0;
  /** The first step since the app last stopped drawing. An answer from before it says nothing of what has changed since. */
  private wokenAt = 0;
  private lastMs = 0;
  private lastGapMs = 0;
  private asking?: Promise<void>;

  constructor(gpu: Gpu, label: string, width: number, height = 1) {
    super(gpu);
    this.current = this.surface(label, 'float').resize(width, height);
    this.spare = this.surface(label, 'float').resize(width, height);
  }

  reset(): void {
    this.fresh = true;
  }

  /** Whether it holds values to go on from. */
  get started(): boolean {
    return !this.fresh && this.current.drawn;
  }

  advance(kernel: { readonly declared: Carried }): void {
    const { current, spare, started: keep } = this;
    (kernel as Kernel<Carried>).texture('previous', current).set('keep', Number(keep)).draw(spare);
    this.current = spare;
    this.spare = current;
    this.fresh = false;
    this.step++;
    this.noteGap();
    if (!keep) this.answer(this.step, false);
  }

  /** For a frame that leaves the values as they are. */
  hold(): void {
    this.answer(this.step, false);
  }

  override release(): void {
    super.release();
    this.hold();
  }

  /** The latest answer, which is a frame or two old. Asking starts the read-back of the next. */
  get settled(): boolean {
    // An answer from long ago says nothing.
    const MOST_STEPS_BEHIND = 8;
    void this.catchUp();
    return !this.moving && this.answered >= this.wokenAt && this.step - this.answered <= MOST_STEPS_BEHIND;
  }

  /** Resolves when `settled` has caught up with the steps taken so far. */
  async catchUp(): Promise<void> {
    for (const { step } = this; this.answered < step;) await (this.asking ??= this.ask());
  }

  /** A surface that is gone, or a lost device, gives none. */
  async readValues(): Promise<number[]> {
    return this.current.drawn ? this.current.readScalars().catch(() => []) : [];
  }

  private noteGap(): void {
    const LONGEST_FRAME_MS = 40;
    const now = performance.now();
    const gap = now - this.lastMs;
    if (gap > Math.max(LONGEST_FRAME_MS, 3 * this.lastGapMs)) this.wokenAt = this.step;
    this.lastGapMs = this.step > 1 ? gap : 0;
    this.lastMs = now;
  }

  private async ask(): Promise<void> {
    const { step } = this;
    const values = await this.readValues();
    this.answer(step, values[values.length - 1] > 0);
    this.asking = undefined;
  }

  private answer(step: number, moving: boolean): void {
    if (step < this.answered) return;
    this.answered = step;
    this.moving = moving;
  }
}
