import type { Chain, FrameListener } from '../../passes/chain/chain.js';
import { chainOf, type Hdr } from '../../passes/chain/members.js';
import { EVERY_STAGE } from '../../passes/stage.js';
import { Grabber } from './grabber.js';

/** Waits for frames of one chain, and keeps a `Grabber` between them. */
export class Session {
  readonly chain: Chain;
  private grabber?: Grabber;
  private readonly waiting = new Map<FrameListener, (error: Error) => void>();

  constructor(hdr: Hdr) {
    this.chain = chainOf(hdr);
    if (this.chain.selection !== EVERY_STAGE)
      throw new TypeError('Capture needs the whole chain: use HdrPass, not a single stage.');
  }

  get isWaiting(): boolean {
    return this.waiting.size > 0;
  }

  /** Runs `use` at the end of the next frame. It must draw all that it needs before its first `await`. */
  next<T>(use: (grabber: Grabber) => Promise<T>): Promise<T> {
    const { chain } = this;
    return new Promise((resolve, reject) => {
      const listener: FrameListener = (frame, gpu, sceneStages) => {
        chain.afterFrame.delete(listener);
        this.waiting.delete(listener);
        frame.stills.delete(this);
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
      chain.afterFrame.add(listener);
      chain.closers.add(this.close);
      this.waiting.set(listener, reject);
    });
  }

  readonly close = (): void => {
    for (const [listener, reject] of this.waiting) {
      this.chain.afterFrame.delete(listener);
      reject(
        new Error('The capture ended before another frame was drawn: the pass or meter was disposed, or its GPU lost.'),
      );
    }
    this.waiting.clear();
    this.chain.frame.stills.delete(this);
    this.chain.closers.delete(this.close);
    this.grabber?.dispose();
    this.grabber = undefined;
  };
}
