// Decides, frame by frame, whether to probe the picture, to take a sample, and to show the samples' mean.
import { bufferOf, type Pipeline } from '../../hosts/pipeline/pipeline.js';
import type { SceneBuffer } from '../../hosts/pipeline/scene-buffer.js';
import { Watch } from '../../src/gpu/watch.js';
import { unproxied } from '../../src/settings/unproxied.js';
import type { Context, StageState } from '../stage.js';
import { FocusReader } from './focus-reader.js';
import { SampleMeans } from './sample-means.js';
import { Sampler } from './sampler.js';
import { SteadyCamera } from './steady-camera.js';
import { RESTLESS_RUN, Stillness } from './stillness.js';

/** A picture that changes by itself is probed once in this many frames, unless the app asks whether it has settled. */
const PROBE_PERIOD = 6;

const CANNOT_REFINE =
  'refinement is off. It needs float targets, and one view with no trails, from one draw or from renderScene.';

export class Refiner implements StageState {
  /** Whether this frame shows samples. */
  isRefining = false;
  readonly camera = new SteadyCamera();
  private readonly buffer: SceneBuffer;
  private readonly stillness: Stillness;
  private readonly means: SampleMeans;
  private readonly sampler: Sampler;
  private readonly focus: FocusReader;
  private readonly inputs = new Watch();
  /** Whether the stage ran on the last frame, and could serve it. */
  private isOn = false;
  private samples!: number;
  /** The probe of the frame that gave the first sample. */
  private firstProbe = 0;
  private draws = 0;
  private framesUnprobed = 0;
  /** Whether this frame's depth is fit to be measured. */
  private hasDepth!: boolean;
  private readonly unhook: () => void;

  constructor(private readonly pipeline: Pipeline) {
    const buffer = (this.buffer = bufferOf(pipeline));
    const { gpu, draw, present } = buffer;
    this.stillness = new Stillness(gpu);
    this.means = new SampleMeans(gpu);
    this.focus = new FocusReader(buffer.chain);
    this.sampler = new Sampler(pipeline, { draw: (_, context) => this.means.add(context) });
    buffer.draw = (scene, camera) => {
      if (!this.draws++) this.followCamera();
      this.whileHeld(draw, scene, camera);
    };
    buffer.present = (deltaSeconds) => {
      this.decide();
      this.whileHeld(present, deltaSeconds);
      // The refined picture has programs of its own.
      if (gpu.onlyCompiles && (this.isRefining = this.isOn)) present.call(buffer, deltaSeconds);
      this.draws = 0;
    };
    this.unhook = () => Object.assign(buffer, { draw, present });
  }

  get settled(): boolean {
    const { stillness, means } = this;
    this.framesUnprobed = PROBE_PERIOD;
    return !this.isOn || (stillness.settled && (means.count >= this.samples || stillness.run <= RESTLESS_RUN));
  }

  async catchUp(): Promise<void> {
    const { stillness } = this;
    await stillness.catchUp();
    for (const { probes } = stillness; stillness.heard < probes;) await stillness.hear();
  }

  reset(): void {
    this.means.count = 0;
    this.stillness.restart();
  }

  draw(samples: number, context: Context): void {
    const { stillness, means, sampler, buffer, camera } = this;
    const { frame } = context;
    const { gpu } = buffer;
    // The camera, if its frame can be drawn again.
    const drawer = buffer.startsAfresh && (this.draws < 2 || this.pipeline.renderScene) && frame.camera;
    this.samples = samples;
    if (frame.stills.size) {
      this.reset();
      this.isRefining = true;
    }
    if (drawer && this.isRefining && !means.count) sampler.setLens(context, samples, this.focus.follow(drawer));
    this.isOn = !!drawer && frame.views.length < 2 && means.prepare(context, sampler.aperture > 0);
    if (!this.isOn) return (context.warn(CANNOT_REFINE), this.release());

    const isDue = ++this.framesUnprobed >= PROBE_PERIOD;
    const isWatching = camera.isAtRest && (isDue || stillness.run > RESTLESS_RUN);
    if (!this.isRefining && !isWatching && !(this.hasDepth && !stillness.nearest)) return;
    this.framesUnprobed = 0;
    if (!means.count) this.firstProbe = stillness.probes + 1;
    const neededRun = stillness.probes + 1 - this.firstProbe;
    stillness.probe(context, neededRun, this.hasDepth);
    void this.focus.read();
    if (!this.isRefining) return;

    const last = frame.stills.size ? samples : Math.min(means.count + 1, samples);
    for (let index = means.count; index < last; index++) {
      gpu.end();
      sampler.draw(context, index, samples);
      gpu.begin();
    }
    // The first few samples would sparkle, or on the aperture show as copies, so they come in late.
    means.showIn(context, (means.count / samples) ** (sampler.aperture ? 3 : 2), stillness.current, neededRun);
  }

  release(): void {
    this.isOn = false;
    this.reset();
    this.stillness.release();
    this.means.release();
    this.sampler.release();
  }

  dispose(): void {
    this.unhook();
    this.sampler.release();
    for (const resource of [this.stillness, this.means, this.focus]) resource.dispose();
  }

  private followCamera(): void {
    const { camera, stillness, buffer } = this;
    this.hasDepth = camera.isSlowing;
    // What was measured before this motion says nothing of what is in view now.
    if (!camera.isSlowing && !camera.isAtRest) stillness.nearest = this.focus.measured = 0;
    camera.follow(unproxied(this.pipeline.camera), buffer.renderer.domElement.height, stillness.nearest);
  }

  private whileHeld<Parts extends unknown[]>(method: (...parts: Parts) => void, ...parts: Parts): void {
    if (this.isOn) this.camera.hold();
    try {
      method.apply(this.buffer, parts);
    } finally {
      this.camera.release();
    }
  }

  private decide(): void {
    const { stillness, means, buffer, inputs } = this;
    const { store } = buffer.chain;
    const isChanged = inputs.see(store.revision).see(this.focus.follow(this.pipeline.camera)).changed();
    if (isChanged || !this.camera.isAtRest || buffer.gpu.onlyCompiles) this.reset();
    if (Math.max(stillness.run, 0) < stillness.heard - this.firstProbe) means.count = 0;
    this.isRefining = this.isOn && (means.count > 0 || stillness.run > 0);
  }
}
