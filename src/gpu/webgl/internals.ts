// All that we know of WebGLRenderer beyond its documented API. Whatever is wrapped here is restored.
import { NoToneMapping, Scene } from 'three';
import type { Camera, Material, WebGLRenderer, WebGLRenderTarget } from 'three';
import type { Mask } from '../gpu.js';
import { intercept } from '../intercept.js';
import { wrapMain } from './wrap-main.js';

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

const framebufferOf = (renderer: WebGLRenderer, target: WebGLRenderTarget): WebGLFramebuffer | undefined =>
  (renderer.properties.get(target) as { __webglFramebuffer?: WebGLFramebuffer }).__webglFramebuffer;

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

/** With `WEBGL_multisampled_render_to_texture`, as on Quest, a target's depth may be undefined after the resolve. */
export const losesDepth = (renderer: WebGLRenderer, target: WebGLRenderTarget): boolean =>
  target.samples > 0 && renderer.extensions.has('WEBGL_multisampled_render_to_texture');

/** Keeps three from using that extension for a target of ours. Call it before each draw, as a resize forgets it. */
export function keepDepth(renderer: WebGLRenderer, target: WebGLRenderTarget): void {
  (renderer.properties.get(target) as Multisampled).__useRenderToTexture = false;
}

/** Makes materials tone map, encode and fog for this target as they do for the canvas, or stop doing so. */
export function drawAsCanvas(target: WebGLRenderTarget, colorSpace: string | null): void {
  Object.assign(target, { isXRRenderTarget: !!colorSpace });
  target.texture.colorSpace = colorSpace ?? '';
}

/** The members of `WebGLRenderer` that we wrap or read beyond its documented API. */
export const WEBGL_INTERNALS = [
  'renderBufferDirect',
  'properties.get',
  'state.setMaterial',
  'state.setBlending',
  'state.bindFramebuffer',
  'state.buffers.color.setClear',
  'state.buffers.color.setLocked',
];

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

const COVERS = { all: '1.', alpha: 'OUT.a', light: 'OUT.a*max(OUT.r,max(OUT.g,OUT.b))' };

/** Replaces the result of the material's own shader with the mask. */
export function patchForMask(material: Material, { color, leastCoverage, cover }: Mask): Partial<Material> {
  return {
    customProgramCacheKey: () => `hdr ${cover} ${leastCoverage} ${material.customProgramCacheKey()}`,
    onBeforeCompile(shader, renderer) {
      material.onBeforeCompile(shader, renderer);
      const after = `lowp float coverage=min(${COVERS[cover]},1.);if(coverage<=float(${leastCoverage}))discard;OUT=vec4(hdrMask,coverage);`;
      shader.uniforms = { ...shader.uniforms, hdrMask: { value: color } };
      shader.fragmentShader = wrapMain(`uniform highp vec3 hdrMask;\n${shader.fragmentShader}`, after);
    },
  };
}
