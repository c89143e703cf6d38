// All that we know of WebGLRenderer beyond its documented API. Whatever is wrapped here is restored.
import { NoToneMapping, Scene } from 'three';
import type { Camera, Material, RenderTarget, Texture, WebGLRenderer, WebGLRenderTarget } from 'three';
import { intercept } from '../intercept.js';

/**
 * Until its first draw, a transparent renderer clears to opaque black, and a composer clears before it draws.
 * This sets it right, and returns whether it had to.
 */
export function mendFirstClear(renderer: WebGLRenderer): boolean {
  const gl = renderer.getContext();
  const alpha = renderer.getClearAlpha();
  const stale =
    alpha < 1 && renderer.info.render.frame <= 1 && `${gl.getParameter(gl.COLOR_CLEAR_VALUE)}` === '0,0,0,1';
  if (stale) renderer.setClearAlpha(alpha);
  return stale;
}

export interface SceneListener {
  /** Returns whether it has seen enough. */
  sceneDrawn(renderer: WebGLRenderer, scene: Scene, camera: Camera): boolean;
}

const listeners = new Set<WeakRef<SceneListener>>();
let stopListening: (() => void) | undefined;

/**
 * three's composer shows a pass the renderer only after the first scene is drawn. Until then this listens to all scenes.
 * It holds the listener weakly, and returns the function that stops it.
 */
export function listenForScenes(listener: SceneListener): () => void {
  const own = new WeakRef(listener);
  const forget = (reference: WeakRef<SceneListener>): void => {
    listeners.delete(reference);
    if (listeners.size) return;
    stopListening?.();
    stopListening = undefined;
  };
  listeners.add(own);
  stopListening ??= intercept(
    Scene.prototype,
    'onBeforeRender',
    (original) =>
      function (this: Scene, renderer, scene, camera, ...rest) {
        if ('isWebGLRenderer' in renderer)
          for (const each of listeners) if (each.deref()?.sceneDrawn(renderer, scene, camera) !== false) forget(each);
        original.call(this, renderer, scene, camera, ...rest);
      },
  );
  return () => forget(own);
}

export function afterSceneIsDrawn(scene: Scene, callback: () => void): void {
  const undo = intercept(scene, 'onAfterRender', (original) => (...parts) => {
    undo();
    callback();
    original.apply(scene, parts);
  });
}

/** The one that holds the target's textures. A multisampled target is drawn to another, and resolved to this. */
export const framebufferOf = (renderer: WebGLRenderer, target: RenderTarget): WebGLFramebuffer | undefined =>
  (renderer.properties.get(target) as { __webglFramebuffer?: WebGLFramebuffer }).__webglFramebuffer;

export const glTextureOf = (renderer: WebGLRenderer, texture: Texture): WebGLTexture =>
  (renderer.properties.get(texture) as { __webglTexture: WebGLTexture }).__webglTexture;

interface MaterialProperties {
  __version?: number;
  currentProgram?: {
    fragmentShader: WebGLShader;
    getUniforms(): { setValue(gl: WebGL2RenderingContext, name: string, value: unknown): void };
  };
}

/** The program that the material was last drawn with. */
export const programOf = (renderer: WebGLRenderer, material: Material): MaterialProperties['currentProgram'] =>
  (renderer.properties.get(material) as MaterialProperties).currentProgram;

/** Has three look for the material's program again at its next draw. That compiles nothing that it has compiled. */
export function forgetProgram(renderer: WebGLRenderer, material: Material): void {
  (renderer.properties.get(material) as MaterialProperties).__version = undefined;
}

/** Copies depth between targets of one size and format. */
export function blitDepth(renderer: WebGLRenderer, source: WebGLRenderTarget, copy: WebGLRenderTarget): void {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const { width, height } = copy;
  const current = renderer.getRenderTarget();
  renderer.setRenderTarget(copy);
  const from = framebufferOf(renderer, source);
  if (from) {
    renderer.state.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
    // three's cache may skip that call, as it does not see the read binding follow its other binds.
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.DEPTH_BUFFER_BIT, gl.NEAREST);
    renderer.state.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  }
  renderer.setRenderTarget(current);
}

/** Sets the alpha of a target's texture to 1, and leaves its colour. */
export function makeOpaque(renderer: WebGLRenderer, target: WebGLRenderTarget): void {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const current = renderer.getRenderTarget();
  renderer.setRenderTarget(target);
  renderer.state.bindFramebuffer(gl.FRAMEBUFFER, framebufferOf(renderer, target) ?? null);
  renderer.state.buffers.color.setMask(true);
  gl.colorMask(false, false, false, true);
  gl.clearBufferfv(gl.COLOR, 0, [0, 0, 0, 1]);
  gl.colorMask(true, true, true, true);
  renderer.setRenderTarget(current);
}

type Multisampled = { __useRenderToTexture?: boolean };

export const rendersToTexture = (renderer: WebGLRenderer): boolean =>
  renderer.extensions.has('WEBGL_multisampled_render_to_texture');

/** With that extension, as on Quest, a target's depth may be undefined after the resolve. */
export const losesDepth = (renderer: WebGLRenderer, target: WebGLRenderTarget): boolean =>
  target.samples > 0 && rendersToTexture(renderer);

/** Whether three may use that extension for a target of ours. Call it before each draw, as a resize forgets it. */
export function allowRenderToTexture(renderer: WebGLRenderer, target: RenderTarget, isAllowed: boolean): void {
  (renderer.properties.get(target) as Multisampled).__useRenderToTexture = isAllowed;
}

/** Makes materials tone map, encode and fog for this target as they do for the canvas. */
export function drawAsCanvas(target: RenderTarget, colorSpace: string): void {
  (target as RenderTarget & { isXRRenderTarget: boolean }).isXRRenderTarget = true;
  target.texture.colorSpace = colorSpace;
}

/** `setEffects` ends with an output pass of its own. It is known by its depthless buffer, and by naming no mask. */
export const isSetEffects = (output: WebGLRenderTarget, maskActive: boolean | undefined): boolean =>
  maskActive === undefined && !output.depthBuffer;

/** After its effects, the renderer reads `toneMapping` and then turns to the canvas. This hides the setting until then. */
export function skipRendererToneMapping(renderer: WebGLRenderer): void {
  const { toneMapping } = renderer;
  if (toneMapping === NoToneMapping) return;
  renderer.toneMapping = NoToneMapping;
  const undo = intercept(renderer, 'setRenderTarget', (setRenderTarget) => (target, ...rest) => {
    if (!target || 'isXRRenderTarget' in target) {
      renderer.toneMapping = toneMapping;
      undo();
    }
    setRenderTarget.call(renderer, target, ...rest);
  });
}
