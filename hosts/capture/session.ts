import type { Chain, Tap } from '../../passes/chain/chain.js';
import { chainOf, type Hdr } from '../../passes/chain/members.js';
import { PASSES } from '../../passes/stage.js';
import { Grabber } from './grabber.js';

/** Waits for frames of one chain, and keeps a `Grabber` between them. */
export class Session {
  readonly chain: Chain;
  private grabber?: Grabber;
  private readonly waiting = new Map<Tap, (error: Error) => void>();

  constructor(hdr: Hdr) {
    this.chain = chainOf(hdr);
    if (this.chain.passes !== PASSES)
      throw new TypeError('Capture needs the whole chain: use HdrPass, not a single stage.');
  }

  get isWaiting(): boolean {
    return this.waiting.size > 0;
  }

  /** Runs `use` at the end of the next frame. It must draw all that it needs before its first `await`. */
  next<T>(use: (grabber: Grabber) => Promise<T>): Promise<T> {
    const { chain } = this;
    return new Promise((resolve, reject) => {
      const tap: Tap = (frame, gpu, sceneStages) => {
        chain.taps.delete(tap);
        this.waiting.delete(tap);
        try {
          // New stages mean a new renderer, or a restored context.
          if (this.grabber?.sceneStages !== sceneStages) {
            this.grabber?.dispose();
            this.grabber = new Grabber(gpu, frame, chain.store, sceneStages);
          }
          resolve(use(this.grabber));
        } catch (error) {
          reject(error as Error);
        }
      };
      chain.taps.add(tap);
      chain.closers.add(this.close);
      this.waiting.set(tap, reject);
    });
  }

  readonly close = (): void => {
    for (const [tap, reject] of this.waiting) {
      this.chain.taps.delete(tap);
      reject(
        new Error('The capture ended before another frame was drawn: the pass or meter was disposed, or its GPU lost.'),
      );
    }
    this.waiting.clear();
    this.chain.closers.delete(this.close);
    this.grabber?.dispose();
    this.grabber = undefined;
  };
}
