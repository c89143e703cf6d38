import { DepthStencilFormat, DepthTexture, RedFormat, UnsignedInt248Type, WebGLRenderTarget } from 'three';
import type { Texture, WebGLRenderer } from 'three';
import { blitDepth } from './internals.js';

/** A depth texture in the format that the target's depth has now, as a blit demands. */
function matchingDepth(target: WebGLRenderTarget): DepthTexture {
  const texture = new DepthTexture(target.width, target.height, target.depthTexture?.type);
  if (target.stencilBuffer) texture.format = DepthStencilFormat;
  if (target.stencilBuffer && !target.depthTexture) texture.type = UnsignedInt248Type;
  texture.name = 'hdr.depth';
  return texture;
}

/** Makes the depth of someone else's target readable: by giving it a depth texture, or by copying. */
export class DepthKeeper {
  private copy: WebGLRenderTarget | null = null;
  private readonly attached = new Map<WebGLRenderTarget, DepthTexture>();

  /** Null if the target keeps no depth. */
  save(renderer: WebGLRenderer, source: WebGLRenderTarget): Texture | null {
    if (!source.depthBuffer || (source.samples > 0 && !source.resolveDepthBuffer)) return null;
    const width = Math.floor(source.width);
    const height = Math.floor(source.height);
    const { copy: old } = this;
    const type = source.depthTexture?.type ?? old?.depthTexture?.type;
    if (old?.depthTexture?.type !== type || old?.stencilBuffer !== source.stencilBuffer) this.dropCopy();
    const copy = (this.copy ??= new WebGLRenderTarget(width, height, {
      format: RedFormat,
      stencilBuffer: source.stencilBuffer,
      depthTexture: matchingDepth(source),
    }));
    copy.setSize(width, height);
    blitDepth(renderer, source, copy);
    return copy.depthTexture;
  }

  /** Call when the target has been read: its contents are lost. */
  attach(target: WebGLRenderTarget): void {
    if (target.depthTexture || !target.depthBuffer) return;
    target.dispose();
    target.depthTexture = matchingDepth(target);
    this.attached.set(target, target.depthTexture);
    // ANGLE on Direct3D resolves a stencil through the CPU.
    target.resolveStencilBuffer &&= target.resolveDepthBuffer;
    Object.assign(target, { resolveDepthBuffer: true, storeMultisampledDepthBuffer: true });
  }

  dropCopy(): void {
    this.copy?.dispose();
    this.copy = null;
  }

  dispose(): void {
    for (const [target, texture] of this.attached) {
      if (target.depthTexture === texture) target.depthTexture = null;
      texture.dispose();
    }
    this.attached.clear();
    this.dropCopy();
  }
}
