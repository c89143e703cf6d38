import type { Pipeline } from '../../hosts/pipeline/pipeline.js';
import { flag, number } from '../../src/settings/schema.js';
import type { Frame } from '../frame.js';
import type { OptInStage } from '../stage.js';
import { Refiner } from './refiner.js';

const settings = {
  refinement: {
    /** Refines the picture while it is still. */
    enabled: flag(true),
    /** How many frames make the finished picture. */
    samples: number(32, 4, 256),
  },
};

const NO_PIPELINE = 'refinement is off. It needs HdrPipeline.';

const refiners = /* @__PURE__ */ new WeakMap<Frame, Refiner>();

/** Takes exposed light after the lens, and while the picture is still gives the mean of many shifted pictures instead. */
export const refinement: OptInStage<typeof settings> = {
  name: 'refinement',
  joinsAt: 'focused',
  settings,
  needsDepth: (_, frame) => !!refiners.get(frame)?.camera.isSlowing,
  isIdle: (frame) => !refiners.get(frame)?.isRefining && !frame.stills.size,
  isOn: ({ refinement }) => refinement.enabled,
  create() {
    let own: Frame;
    return {
      get state() {
        return refiners.get(own);
      },
      draw({ refinement }, context) {
        const { frame } = context;
        if (!frame.pipeline) return context.warn(NO_PIPELINE);
        const refiner = refiners.get((own = frame)) ?? new Refiner(frame.pipeline as Pipeline);
        refiners.set(frame, refiner);
        refiner.draw(Math.round(refinement.samples), context);
      },
      release: () => refiners.get(own)?.release(),
      dispose() {
        refiners.get(own)?.dispose();
        refiners.delete(own);
      },
    };
  },
};
