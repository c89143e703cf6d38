import type { Camera, Object3D } from 'three';
import { withHdr } from '../../passes/chain/members.js';
import { precompile } from '../../passes/chain/precompile.js';
import type { HdrOptions } from '../../passes/chain/settings.js';
import { intercept } from '../../src/gpu/intercept.js';
import type { SceneBuffer } from './scene-buffer.js';

/** The buffer behind each pipeline, kept here so that it is no part of the API. */
export const buffers = new WeakMap<Pipeline, SceneBuffer>();

/** Draws a scene through the whole chain. Call `render` in place of `renderer.render`. */
export abstract class Pipeline extends /* @__PURE__ */ withHdr(class {}) {
  /**
   * For an app that draws more than once a frame: its own calls of `renderer.clear` and `renderer.render`. What they
   * would draw to the screen goes through the chain. Null draws `scene` with `camera`.
   */
  renderScene: (() => void) | null = null;
  /** Called if the GPU device or the WebGL context is lost. */
  onDeviceLost: ((message: string) => void) | null = null;
  readonly #buffer: SceneBuffer;
  #isCatching = false;
  #stopCatching: (() => void)[] = [];

  /** @internal */
  constructor(
    buffer: SceneBuffer,
    public scene: Object3D,
    public camera: Camera,
  ) {
    super(buffer.chain);
    buffers.set(this, (this.#buffer = buffer));
    buffer.onLost = (message) => this.onDeviceLost?.(message);
  }

  /** The size that the scene is drawn at, as a fraction of the output's: 0.1 to 2. The UI stays at full size. */
  get renderScale(): number {
    return this.#buffer.renderScale;
  }

  set renderScale(scale: number) {
    if (!(scale >= 0.1 && scale <= 2))
      throw new RangeError(`renderScale must be a number from 0.1 to 2; got ${scale}.`);
    this.#buffer.renderScale = scale;
  }

  /**
   * Draws to the viewport of the renderer's current target, or to the headset. Without `deltaSeconds`, it uses the time
   * since the last call.
   */
  render(deltaSeconds?: number): void {
    const buffer = this.#buffer;
    if (!buffer.begin(this.scene, this.camera, !!this.renderScene)) return;
    if (this.renderScene) this.#catchDraws(this.renderScene);
    else buffer.draw(this.scene, this.camera);
    buffer.present(deltaSeconds);
  }

  /** Compiles the shaders of the scene and of the chain in the background. With `settings`, also those that they would need. */
  async compileAsync(settings?: HdrOptions): Promise<void> {
    const buffer = this.#buffer;
    await (buffer.renderer as { init?(): Promise<unknown> }).init?.();
    if (buffer.connect()) await precompile(buffer.chain, buffer.gpu, () => this.render(0), settings);
  }

  override dispose(): void {
    super.dispose();
    for (const stop of this.#stopCatching.splice(0)) stop();
    this.#buffer.dispose();
  }

  #catchDraws(renderScene: () => void): void {
    const buffer = this.#buffer;
    const { renderer } = buffer;
    const target = renderer.getRenderTarget();
    if (!this.#stopCatching.length) {
      const isCaught = (): boolean => this.#isCatching && buffer.isAimedAtOutput;
      this.#stopCatching = [
        intercept(
          renderer,
          'render',
          (render) =>
            (...parts) =>
              isCaught() ? buffer.draw(...parts) : render.apply(renderer, parts),
        ),
        intercept(
          renderer,
          'clear',
          (clear) =>
            (...parts) =>
              isCaught() ? buffer.clear(...parts) : clear.apply(renderer, parts),
        ),
      ];
    }
    this.#isCatching = true;
    try {
      renderScene();
    } finally {
      this.#isCatching = false;
      renderer.setRenderTarget(target);
    }
  }
}
