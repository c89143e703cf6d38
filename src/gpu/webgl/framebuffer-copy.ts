import type { RenderTarget, Texture, Vector2, WebGLRenderer } from 'three';
import type { Size } from '../gpu.js';
import { framebufferOf, glTextureOf } from './internals.js';
import { requireTextureInternals } from './needed-internals.js';

const scratchFramebuffers = new WeakMap<WebGLRenderer['state'], WebGLFramebuffer>();

/**
 * `copyFramebufferToTexture`, from the current target. A canvas resolves its samples for that by itself, and is never
 * of another format. `scale` is the size of one of the texture's texels, in the target's.
 */
export function copyFromTarget(
  renderer: WebGLRenderer,
  target: RenderTarget,
  texture: Texture,
  position: Vector2 | null | undefined,
  level = 0,
  scale = 1,
): void {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const { state } = renderer;
  const width = (texture.image as Size).width >> level;
  const height = (texture.image as Size).height >> level;
  const left = Math.trunc((position?.x ?? 0) * scale);
  const bottom = Math.trunc((position?.y ?? 0) * scale);
  const right = left + Math.round(width * scale);
  const top = bottom + Math.round(height * scale);
  const drawn = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) as WebGLFramebuffer;
  const read = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING) as WebGLFramebuffer;
  const resolved = framebufferOf(renderer, target) ?? drawn;
  const scissors = gl.isEnabled(gl.SCISSOR_TEST);
  // A restored context has new state, and none of the old framebuffers.
  if (!scratchFramebuffers.has(state)) scratchFramebuffers.set(state, gl.createFramebuffer());
  renderer.initTexture(texture);
  requireTextureInternals(renderer, texture);

  gl.disable(gl.SCISSOR_TEST);
  if (resolved !== drawn) {
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, drawn);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, resolved);
    gl.blitFramebuffer(left, bottom, right, top, left, bottom, right, top, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  }
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, resolved);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, scratchFramebuffers.get(state) as WebGLFramebuffer);
  gl.framebufferTexture2D(
    gl.DRAW_FRAMEBUFFER,
    gl.COLOR_ATTACHMENT0,
    gl.TEXTURE_2D,
    glTextureOf(renderer, texture),
    level,
  );
  gl.blitFramebuffer(
    left,
    bottom,
    right,
    top,
    0,
    0,
    width,
    height,
    gl.COLOR_BUFFER_BIT,
    scale === 1 ? gl.NEAREST : gl.LINEAR,
  );
  gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, null, 0);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, read);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, drawn);
  if (scissors) gl.enable(gl.SCISSOR_TEST);
}
