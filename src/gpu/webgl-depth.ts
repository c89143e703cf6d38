import {
  DepthStencilFormat,
  DepthTexture,
  RedFormat,
  UnsignedInt248Type,
  WebGLRenderTarget,
  type Camera,
  type Object3D,
  type Scene,
  type Texture,
  type WebGLRenderer,
} from 'three';
import { observeRenders } from './observe-renders.js';

/** A depth texture in the format that the target's depth has now, as a blit demands. */
function matchingDepth(target: WebGLRenderTarget): DepthTexture {
  const texture = new DepthTexture(target.width, target.height, target.depthTexture?.type);
  if (target.stencilBuffer) texture.format = DepthStencilFormat;
  if (target.stencilBuffer && !target.depthTexture) texture.type = UnsignedInt248Type;
  texture.name = 'hdr.depth';
  return texture;
}

/**
 * Finds the scene's depth in a composer that offers none. It notes which of the two buffers the camera draws to
 * and gives that one a depth texture. It copies the depth only when a pass is about to draw over it.
 */
export class SceneDepth {
  /** Of the scene last seen. */
  hasBackground = false;
  /** Empty until the first frame. */
  private readonly buffers: WebGLRenderTarget[] = [];
  /** Where this frame's depth is. */
  private holder: WebGLRenderTarget | null = null;
  private copy: WebGLRenderTarget | null = null;
  private idle = false;
  private readonly attached = new Map<WebGLRenderTarget, DepthTexture>();
  private readonly stopObserving: () => void;

  constructor(
    private readonly renderer: WebGLRenderer,
    private camera: Camera,
  ) {
    this.stopObserving = observeRenders(renderer, (scene, camera) => this.beforeRender(scene, camera));
  }

  /** `guess` is the buffer to try on a frame whose scene was not seen being drawn. */
  find(camera: Camera, input: WebGLRenderTarget, output: WebGLRenderTarget, guess: WebGLRenderTarget): Texture | null {
    this.camera = camera;
    this.buffers[0] = input;
    this.buffers[1] = output;
    let holder = this.holder && Math.floor(this.holder.width) === Math.floor(input.width) ? this.holder : guess;
    this.holder = null;
    this.idle = false;
    if (!holder.depthBuffer) return null;

    if (holder === output || !holder.depthTexture) holder = this.save(holder);
    else if (holder !== this.copy) this.dropCopy();
    return holder.depthTexture;
  }

  /** Call when the input has been read: its contents are lost. */
  attach(input: WebGLRenderTarget): void {
    if (input.depthTexture || !input.depthBuffer) return;
    input.dispose();
    input.depthTexture = matchingDepth(input);
    this.attached.set(input, input.depthTexture);
    Object.assign(input, { resolveDepthBuffer: true, storeMultisampledDepthBuffer: true });
  }

  private beforeRender(scene: Object3D, camera: Camera): void {
    const target = this.renderer.getRenderTarget();
    if (!target || (this.buffers.length > 0 && !this.buffers.includes(target))) return;
    if (camera !== this.camera) {
      if (target === this.holder && target.depthBuffer) this.holder = this.save(target);
    } else if ('isScene' in scene) {
      this.hasBackground = !!(scene as Scene).background;
      // A copy that nobody came for means that the pass is disabled or removed.
      this.idle ||= this.holder !== null && this.holder === this.copy;
      if (this.idle) this.dropCopy();
      this.holder = this.idle ? null : target;
    }
  }

  private save(source: WebGLRenderTarget): WebGLRenderTarget {
    const { renderer } = this;
    const [width, height] = [Math.floor(source.width), Math.floor(source.height)];
    if (source.depthTexture && this.copy?.depthTexture?.type !== source.depthTexture.type) this.dropCopy();
    const copy = (this.copy ??= new WebGLRenderTarget(width, height, {
      format: RedFormat,
      stencilBuffer: source.stencilBuffer,
      depthTexture: matchingDepth(source),
    }));
    copy.setSize(width, height);

    const gl = renderer.getContext() as WebGL2RenderingContext;
    const current = renderer.getRenderTarget();
    renderer.setRenderTarget(copy);
    const { __webglFramebuffer: from } = renderer.properties.get(source) as { __webglFramebuffer?: WebGLFramebuffer };
    if (from) {
      renderer.state.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
      // three's cache may skip that call, as it does not see the read binding follow its other binds.
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
      gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.DEPTH_BUFFER_BIT, gl.NEAREST);
      renderer.state.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
    }
    renderer.setRenderTarget(current);
    return copy;
  }

  private dropCopy(): void {
    this.copy?.dispose();
    this.copy = null;
  }

  dispose(): void {
    this.stopObserving();
    for (const [target, texture] of this.attached) {
      if (target.depthTexture === texture) target.depthTexture = null;
      texture.dispose();
    }
    this.dropCopy();
  }
}
