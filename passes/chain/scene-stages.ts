import type { Feedback } from '../../src/gpu/feedback.js';
import type { Gpu } from '../../src/gpu/gpu.js';
import type { Linkable } from '../../src/gpu/part.js';
import { View } from '../frame.js';
import type { Stage, StageState } from '../stage.js';
import { Layers } from './layers.js';
import { StageInstances, type OpenContext } from './stage-instances.js';
import { ViewInputs } from './view-inputs.js';

/** The stages of one view, and the picture that they leave. */
class ViewStages extends StageInstances {
  readonly inputs: ViewInputs;
  readonly context: OpenContext;

  constructor(gpu: Gpu) {
    super(gpu);
    this.inputs = new ViewInputs(gpu);
    this.context = { parts: [] as Linkable[], handOn: (color) => this.inputs.handOn(color) } as OpenContext;
  }
}

/** What the chain knows of a frame before any stage has run. */
export type FrameInfo = Pick<
  OpenContext,
  'frame' | 'plan' | 'request' | 'deltaSeconds' | 'seconds' | 'resumed' | 'frameNumber' | 'warn'
>;

/** The reduced-size half of the frame: what the eye and the lens do to the scene's light, in each view. */
export class SceneStages {
  readonly perView: ViewStages[] = [];
  /** Takes all views as one picture, for the stages that they share. */
  private readonly shared: ViewStages;
  private readonly everything = new View();
  readonly layers: Layers;

  constructor(
    private readonly gpu: Gpu,
    warn: FrameInfo['warn'],
  ) {
    this.shared = new ViewStages(gpu);
    this.layers = new Layers(gpu, warn);
  }

  update(info: FrameInfo): void {
    const { perView, shared, everything } = this;
    const { frame } = info;
    const { views } = frame;
    while (perView.length > views.length) perView.pop()?.dispose();
    for (let i = 0; i < views.length; i++) this.start((perView[i] ??= new ViewStages(this.gpu)), info, views[i]);
    everything.set(views[0].camera, 0, 0, frame.width, frame.height);
    const together = this.start(shared, info, everything);

    for (const stage of info.plan.store.stages) {
      if (stage.per === 'picture') continue;
      if (stage.per !== 'frame') {
        for (const stages of perView) stages.run(stage, stages.context);
        continue;
      }
      const known = together.parts.length;
      shared.run(stage, together);
      for (const { context } of perView)
        for (let i = known; i < together.parts.length; i++) context.parts.push(together.parts[i]);
    }
  }

  /** What the stages that are on carry from frame to frame. */
  get states(): StageState[] {
    return [this.shared, ...this.perView].flatMap(({ active }) => [...active].flatMap(({ state }) => state ?? []));
  }

  /** The state of a stage that all views share. */
  stateOf(stage: object): Feedback | undefined {
    return this.shared.instances.get(stage as Stage)?.state as Feedback | undefined;
  }

  /** Frees the targets, and keeps the shaders. */
  release(): void {
    for (const stages of [this.shared, ...this.perView]) stages.release();
  }

  dispose(): void {
    for (const resource of [this.shared, ...this.perView, this.layers]) resource.dispose();
  }

  private start({ context, inputs }: ViewStages, info: FrameInfo, view: View): OpenContext {
    Object.assign(context, info);
    context.view = view;
    context.parts.length = 0;
    inputs.addTo(context.parts, info.frame, view, this.layers);
    return context;
  }
}
