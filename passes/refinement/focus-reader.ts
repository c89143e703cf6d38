import type { Camera } from 'three';
import type { Feedback } from '../../src/gpu/feedback.js';
import type { Chain, FrameListener } from '../chain/chain.js';
import { depthOfField } from '../depth-of-field/depth-of-field.js';
import { distanceTo } from '../depth-of-field/focus.js';
import type { Stage } from '../stage.js';

/** A focus that moves by less than this share of its distance is still. */
const STILL_FOCUS = 0.002;

/** Where the chain's lens is focused. Only the GPU knows that of the autofocus. */
export class FocusReader {
  /** The autofocus's distance, or 0 where it is not known. */
  measured = 0;
  private distance = 0;
  private autofocus?: Feedback;
  private isReading?: boolean;

  constructor(private readonly chain: Chain) {
    chain.afterFrame.add(this.findAutofocus);
  }

  follow(camera: Camera): number {
    const { enabled, focusTarget, autofocus, focusDistance } = this.chain.store.values.depthOfField;
    const now = !enabled
      ? 0
      : focusTarget
        ? distanceTo(focusTarget, camera)
        : autofocus
          ? this.measured
          : focusDistance;
    if (Math.abs(now - this.distance) > STILL_FOCUS * Math.abs(now)) this.distance = now;
    return this.distance;
  }

  async read(): Promise<void> {
    if (this.isReading || !this.autofocus) return;
    this.isReading = true;
    [this.measured = 0] = await this.autofocus.readValues();
    this.isReading = false;
  }

  dispose(): void {
    this.chain.afterFrame.delete(this.findAutofocus);
  }

  private readonly findAutofocus: FrameListener = (_, __, { perView }) => {
    this.autofocus = perView[0].instances.get(depthOfField as object as Stage)?.state as Feedback | undefined;
  };
}
