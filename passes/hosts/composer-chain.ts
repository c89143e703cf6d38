import {
  ColorManagement,
  SRGBTransfer,
  UnsignedByteType,
  type Camera,
  type Texture,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { SceneDepth } from '../../src/gpu/webgl-depth.js';
import { WebGlGpu } from '../../src/gpu/webgl-gpu.js';
import { Chain } from '../chain.js';
import { Frame } from '../frame.js';
import type { SettingsStore } from '../settings.js';

/** What one of our passes leaves for the next one in the same composer. */
interface Trail {
  /** The renderer's count of draws, and the buffer written, when the pass ended. */
  draws: number;
  written: WebGLRenderTarget | null;
  /** The buffer that the first of the passes read. */
  source: WebGLRenderTarget | null;
  gradedWith: SettingsStore | null;
  mapped: boolean;
}

const trails = new WeakMap<WebGLRenderer, Trail>();
const warnedOf8Bits = new WeakSet<WebGLRenderer>();

export const encodesSrgb = (renderer: WebGLRenderer): boolean =>
  ColorManagement.getTransfer(renderer.outputColorSpace as 'srgb') === SRGBTransfer;

export function checkCamera(camera: Camera): Camera {
  if (camera?.isCamera) return camera;
  throw new TypeError("The first argument must be the scene's camera. Settings come second.");
}

/** The chain as a pass of either composer runs it. */
export class ComposerChain extends Chain {
  readonly frame = new Frame();
  /** The scene's depth, where the composer offers it. */
  offeredDepth: Texture | null = null;
  private gpu?: WebGlGpu;
  private depth?: SceneDepth;

  /** `fix` says how this composer gets float buffers. */
  run(
    renderer: WebGLRenderer,
    input: WebGLRenderTarget,
    output: WebGLRenderTarget,
    toScreen: boolean,
    fix: string,
  ): void {
    if (renderer.getContext().isContextLost()) return;
    if (this.gpu && this.gpu.renderer !== renderer) this.release();
    const gpu = (this.gpu ??= new WebGlGpu(renderer));
    if (input.texture.type === UnsignedByteType && !gpu.packed && !warnedOf8Bits.has(renderer)) {
      warnedOf8Bits.add(renderer);
      console.warn(`three-hdr-pipeline: the composer's buffers are 8-bit, which clips the scene at 1.0. ${fix}`);
    }

    const trail = this.follow(renderer, input);
    const frame = this.frame.from(input);
    frame.output = toScreen ? null : output;
    frame.gradedWith = trail.gradedWith;
    frame.mapped = trail.mapped;
    frame.depth = this.findDepth(renderer, input, output, trail.source ?? input);
    frame.hasBackground = this.depth?.hasBackground ?? false;
    this.render(gpu, frame);
    // An app expects a composer to end on the canvas, and pmndrs's leaves that to its last pass.
    const target = renderer.getRenderTarget();
    if (toScreen && (target === input || target === output)) renderer.setRenderTarget(null);
    if (trail.source === input) this.depth?.attach(input);

    trail.draws = renderer.info.render.frame;
    trail.written = toScreen ? null : output;
    if (this.stages.grade) trail.gradedWith = this.store;
    if (this.stages.display) trail.mapped = true;
    if (this.stages.display || toScreen) trail.gradedWith = null;
    if (this.stages.encode || toScreen) trail.mapped = false;
  }

  /** Starts looking for depth ahead of the first frame. */
  watchDepth(renderer: WebGLRenderer, camera: Camera): void {
    this.release();
    if (this.needsDepth) this.depth = new SceneDepth(renderer, camera);
  }

  override dispose(): void {
    super.dispose();
    this.release();
  }

  private follow(renderer: WebGLRenderer, input: WebGLRenderTarget): Trail {
    const trail = trails.get(renderer) ?? { draws: -1, written: null, source: null, gradedWith: null, mapped: false };
    trails.set(renderer, trail);
    if (trail.written !== input || trail.draws !== renderer.info.render.frame) trail.source = input;
    return trail;
  }

  private findDepth(
    renderer: WebGLRenderer,
    input: WebGLRenderTarget,
    output: WebGLRenderTarget,
    guess: WebGLRenderTarget,
  ): Texture | null {
    const { camera } = this.frame;
    // setEffects does not tell its passes when it takes a depth texture away.
    const offered = this.offeredDepth?.renderTarget === null ? null : this.offeredDepth;
    if (!this.needsDepth || !camera || offered) {
      this.depth?.dispose();
      this.depth = undefined;
      return camera && offered;
    }
    return (this.depth ??= new SceneDepth(renderer, camera)).find(camera, input, output, guess);
  }

  private release(): void {
    this.depth?.dispose();
    this.gpu?.dispose();
    this.depth = this.gpu = undefined;
  }
}
