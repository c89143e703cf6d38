// A second pipeline, without multisampling, that draws the scene from a shifted camera and stops at the refinement.
// Moving the eye and shearing the projection is Paul Haeberli's and Kurt Akeley's "The Accumulation Buffer".
import { Matrix4, UVMapping, Vector2 } from 'three';
import type { Camera, PerspectiveCamera, Scene, Texture } from 'three';
import { bufferOf, Pipeline } from '../../hosts/pipeline/pipeline.js';
import type { Linkable } from '../../src/gpu/part.js';
import { Replacements } from '../../src/gpu/replacements.js';
import { SettingsStore } from '../chain/settings.js';
import { placeOf } from '../chain/stage-instances.js';
import { depthOfField } from '../depth-of-field/depth-of-field.js';
import { focalLengthOf } from '../depth-of-field/focus.js';
import { eyeAdaptation } from '../eye-adaptation/eye-adaptation.js';
import type { Context, Stage, StageInstance } from '../stage.js';
import { placeInPixel, placeOnAperture } from './sample-points.js';

/** Each sample is blurred by this share of the aperture, over the root of their number, to fill the gaps between them. */
const GAP_BLUR = 1.35;
/** That blur would widen a bokeh's rim, so the samples keep inside the aperture by this share of it. */
const GAP_OVERHANG = 0.25;
/** The sampled aperture blurs what is far away by at most this many times `maxBlur`. */
const MOST_BLUR = 1.1;

const inPixel = /* @__PURE__ */ new Vector2();
const eye = /* @__PURE__ */ new Vector2();
const shift = /* @__PURE__ */ new Matrix4();

/** A new object of the same class. */
const another = <Made extends object>(like: Made, ...parts: unknown[]): Made =>
  new (like.constructor as new (...parts: unknown[]) => Made)(...parts);

export class Sampler {
  /** The radius of the aperture that is sampled, in the camera's units. */
  aperture = 0;
  private focus!: number;
  private readonly pipeline: Pipeline;
  private readonly lensSettings = new SettingsStore();
  private readonly replaced = new Replacements();
  /** Each camera's own matrices are set aside while these stand in their place. */
  private readonly shifted = new WeakMap<Camera, Matrix4[]>();
  private context!: Context;

  constructor(
    private readonly main: Pipeline,
    accumulate: StageInstance<unknown>,
  ) {
    const mainBuffer = bufferOf(main);
    const { chain: mainChain } = mainBuffer;
    const { stages, optIns } = mainChain.store;
    const last = optIns.find(({ name }) => name === 'refinement') as Stage;
    const buffer = another(mainBuffer, mainBuffer.renderer, another(mainChain, main.settings));
    // Not of the main one's class, which may be the app's own.
    this.pipeline = new (class extends Pipeline {})(buffer, main.scene, main.camera);
    const { chain, createTarget, draw } = buffer;
    const exposeAsMain: StageInstance<unknown> = {
      draw: (_, { parts }) => {
        const isExposure = (part: Linkable): boolean => stages[placeOf.get(part) ?? -1] === (eyeAdaptation as object);
        for (const part of this.context.parts) if (isExposure(part)) parts.push(part);
      },
    };
    chain.request.selection = {
      includes: (stage) => stages.indexOf(stage) <= stages.indexOf(last),
      storeFor: (stage: object) => (stage === depthOfField ? this.lensSettings : null),
      instanceFor: (stage: object) => (stage === last ? accumulate : stage === eyeAdaptation ? exposeAsMain : null),
      drawsNothing: true,
    };
    chain.warnOnce = (message) => mainChain.warnOnce(message);
    buffer.createTarget = () => Object.assign(createTarget.call(buffer), { samples: 0 });
    buffer.draw = (scene, camera) => {
      // Or the camera's children would follow its eye.
      this.replaced.replace(scene, 'matrixWorldAutoUpdate', false);
      this.shift(camera);
      draw.call(buffer, scene, camera);
    };
  }

  /** Shares the blur between the samples' places and the depth of field of each. */
  setLens({ frame, view }: Context, samples: number, focus: number): void {
    const { quality, depthOfField: lens } = this.main.settings;
    const camera = view.camera as PerspectiveCamera;
    const changes = { ...lens, autofocus: !focus && lens.autofocus, focusDistance: focus };
    // Neither an exact object nor a flat picture behind the scene would be blurred rightly.
    const isPainted = ((frame.scene as Scene).background as Texture | null)?.mapping === UVMapping;
    this.focus = focus || 1;
    this.aperture = 0;
    if (
      lens.enabled &&
      lens.model === 'lens' &&
      camera.isPerspectiveCamera &&
      !frame.marks.any('exact') &&
      !isPainted &&
      focus
    ) {
      const focalLength = focalLengthOf(camera, lens);
      const whole = (0.5 * focalLength * focus) / (lens.fStop * Math.max(focus - focalLength, 1e-9));
      const farBlur = (0.5 * whole * camera.projectionMatrix.elements[5]) / focus;
      const sampled = Math.min((MOST_BLUR * lens.maxBlur) / farBlur, 1);
      const gap = Math.min(GAP_BLUR / Math.sqrt(samples), 1);
      this.aperture = whole * sampled * (1 - GAP_OVERHANG * gap);
      changes.fStop /= Math.max(gap * sampled, 1 - sampled);
      changes.maxBlur *= Math.min(Math.max(2 * gap, 1 - sampled), 1);
    }
    // A stop that no lens has is outside the setting's range.
    Object.assign(this.lensSettings.values, { quality, depthOfField: changes });
  }

  /** Call it with the renderer as the app left it. */
  draw(context: Context, index: number, samples: number): void {
    const { pipeline, main } = this;
    const { scene, camera } = context.frame;
    const { blades, bladeRotationDegrees } = main.settings.depthOfField;
    this.context = context;
    placeInPixel(index, samples, inPixel);
    placeOnAperture(index, samples, blades, (bladeRotationDegrees * Math.PI) / 180, eye).multiplyScalar(this.aperture);
    const { frame } = bufferOf(pipeline).chain;
    frame.sample = index;
    frame.isOnAperture = this.aperture > 0;
    Object.assign(pipeline, { scene, camera, renderScene: main.renderScene, renderScale: main.renderScale });
    try {
      pipeline.render(0);
    } finally {
      this.replaced.restore();
    }
  }

  /** The next draw starts afresh. */
  release(): void {
    this.pipeline.dispose();
  }

  private shift(camera: Camera): void {
    const { replaced, shifted, context, focus } = this;
    const matrices = shifted.get(camera) ?? [0, 1, 2, 3].map(() => new Matrix4());
    const [projection, unprojection, world, view] = matrices;
    if (camera.projectionMatrix === projection) return;
    shifted.set(camera, matrices);
    const { x, y } = camera === context.frame.camera ? eye : { x: 0, y: 0 };
    shift.makeTranslation((2 * inPixel.x) / context.view.width, (2 * inPixel.y) / context.view.height, 0);
    projection.multiplyMatrices(shift, camera.projectionMatrix);
    projection.multiply(shift.makeShear(0, 0, 0, 0, -x / focus, -y / focus));
    view.multiplyMatrices(shift.makeTranslation(-x, -y, 0), camera.matrixWorldInverse);
    // three may have left the camera's scale out of its view.
    world.copy(view).invert().multiply(camera.matrixWorldInverse).multiply(camera.matrixWorld);
    replaced.replace(camera, 'matrixWorldAutoUpdate', false);
    replaced.replace(camera, 'projectionMatrix', projection);
    replaced.replace(camera, 'projectionMatrixInverse', unprojection.copy(projection).invert());
    replaced.replace(camera, 'matrixWorld', world);
    replaced.replace(camera, 'matrixWorldInverse', view);
  }
}
