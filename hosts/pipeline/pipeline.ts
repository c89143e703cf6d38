import type { Camera, Object3D } from 'three';
import { withHdr } from '../../passes/chain/members.js';
import { precompile } from '../../passes/chain/precompile.js';
import type { HdrChanges, HdrSettings, HdrStages } from '../../passes/chain/settings.js';
import { unproxied } from '../../src/settings/unproxied.js';
import { DrawCatcher } from './draw-catcher.js';
import type { SceneBuffer } from './scene-buffer.js';

/** What is behind each pipeline, kept here so that it is no part of the API. A proxy could not reach private fields. */
const catchers = new WeakMap<Pipeline, DrawCatcher>();

const catcherOf = (pipeline: Pipeline): DrawCatcher => catchers.get(unproxied(pipeline)) as DrawCatcher;

export const bufferOf = (pipeline: Pipeline): SceneBuffer => catcherOf(pipeline).buffer;

/** Draws a scene through the whole chain. Call `render` in place of `renderer.render`. */
export abstract class Pipeline<Stages extends HdrStages = HdrStages> extends /* @__PURE__ */ withHdr(class {}) {
  declare readonly settings: HdrSettings<Stages>;
  /**
   * For an app that draws more than once a frame: its own calls of `renderer.clear` and `renderer.render`. What they
   * would draw to the screen goes through the chain. Null draws `scene` with `camera`.
   */
  renderScene: (() => void) | null = null;
  /** Called if the GPU device or the WebGL context is lost. */
  onDeviceLost: ((message: string) => void) | null = null;

  /** @internal */
  constructor(
    buffer: SceneBuffer,
    public scene: Object3D,
    public camera: Camera,
  ) {
    super(buffer.chain);
    catchers.set(this, new DrawCatcher(buffer));
    buffer.chain.frame.pipeline = this;
    buffer.onLost = (message) => this.onDeviceLost?.(message);
  }

  /** The size that the scene is drawn at, as a fraction of the output's: 0.1 to 2. The UI stays at full size. */
  get renderScale(): number {
    return bufferOf(this).renderScale;
  }

  set renderScale(scale: number) {
    if (!(scale >= 0.1 && scale <= 2))
      throw new RangeError(`renderScale must be a number from 0.1 to 2; got ${scale}.`);
    bufferOf(this).renderScale = scale;
  }

  /**
   * Draws to the viewport of the renderer's current target, or to the headset. Without `deltaSeconds`, it uses the time
   * since the last call.
   */
  render(deltaSeconds?: number): void {
    const buffer = bufferOf(this);
    const scene = unproxied(this.scene);
    const camera = unproxied(this.camera);
    if (!buffer.begin(scene, camera, !!this.renderScene)) return;
    if (this.renderScene) catcherOf(this).run(this.renderScene);
    else buffer.draw(scene, camera);
    buffer.present(deltaSeconds);
  }

  /** Compiles the shaders of the scene and of the chain in the background. With `settings`, also those that they would need. */
  async compileAsync(settings?: HdrChanges<Stages>): Promise<void> {
    const buffer = bufferOf(this);
    await (buffer.renderer as { init?(): Promise<unknown> }).init?.();
    if (buffer.connect()) await precompile(buffer.chain, buffer.gpu, () => this.render(0), settings);
  }

  override dispose(): void {
    super.dispose();
    catcherOf(this).dispose();
    bufferOf(this).dispose();
  }
}
