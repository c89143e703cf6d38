// All that we know of WebGLRenderer beyond its documented API. Whatever is wrapped here is restored.
import { Color, NoToneMapping, Scene } from 'three';
import type { Camera, Material, Object3D, WebGLRenderer, WebGLRenderTarget } from 'three';
import type { Mask } from '../gpu.js';
import { intercept } from '../intercept.js';

export interface RenderObserver {
  beforeRender(object: Object3D, camera: Camera): void;
  afterRender?(): void;
  beforeClear?(color: boolean, depth: boolean): void;
}

const taps = new WeakMap<WebGLRenderer, RendererTap>();

/** Tells observers of each draw and clear, for which three has no events. They share one tap, which leaves with the last. */
export class RendererTap {
  /** Whether a mask pass has locked the colour buffer. */
  colorLocked = false;
  /** What a clear would write. three sets it for one target, and a composer may then clear another. */
  readonly clearValue = new Color();
  /** Counts the calls of `render` that it has seen. */
  renders = 0;
  private readonly observers: RenderObserver[] = [];
  private undo: (() => void)[] = [];
  private state?: WebGLRenderer['state'];

  private constructor(private readonly renderer: WebGLRenderer) {}

  static join(renderer: WebGLRenderer, observer: RenderObserver): RendererTap {
    const tap = taps.get(renderer) ?? new RendererTap(renderer);
    taps.set(renderer, tap);
    if (tap.observers.push(observer) === 1) tap.wrap();
    return tap;
  }

  leave(observer: RenderObserver): void {
    const at = this.observers.indexOf(observer);
    if (at >= 0) this.observers.splice(at, 1);
    if (!this.observers.length) this.unwrap();
  }

  /** Wraps again if a restored context has new state, or if other code has put back a `render` from before ours. */
  repair(missedRender: boolean): void {
    if (missedRender || this.state !== this.renderer.state) this.wrap();
  }

  private unwrap(): void {
    for (const undo of this.undo.splice(0)) undo();
  }

  private wrap(): void {
    const { renderer, observers, clearValue } = this;
    const gl = renderer.getContext();
    const colorBuffer = renderer.state.buffers.color;
    this.unwrap();
    this.state = renderer.state;
    this.colorLocked = false;
    clearValue.fromArray((gl.getParameter(gl.COLOR_CLEAR_VALUE) as Float32Array | null) ?? [0, 0, 0]);
    this.undo = [
      intercept(renderer, 'render', (render) => (object, camera) => {
        this.renders++;
        for (const observer of observers) observer.beforeRender(object, camera);
        try {
          render.call(renderer, object, camera);
        } finally {
          for (const observer of observers) observer.afterRender?.();
        }
      }),
      intercept(renderer, 'clear', (clear) => (color = true, depth = true, stencil = true) => {
        for (const observer of observers) observer.beforeClear?.(color, depth);
        clear.call(renderer, color, depth, stencil);
      }),
      intercept(colorBuffer, 'setLocked', (setLocked) => (locked) => setLocked((this.colorLocked = locked))),
      intercept(colorBuffer, 'setClear', (setClear) => (red, green, blue, alpha, premultiplied) => {
        clearValue.setRGB(red, green, blue).multiplyScalar(premultiplied ? alpha : 1);
        setClear(red, green, blue, alpha, premultiplied);
      }),
    ];
  }
}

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

/** Copies depth between targets of one size and format. */
export function blitDepth(renderer: WebGLRenderer, source: WebGLRenderTarget, copy: WebGLRenderTarget): void {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  const { width, height } = copy;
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

const COVERS = { all: '1.', alpha: 'OUT.a', light: 'OUT.a*max(OUT.r,max(OUT.g,OUT.b))' };

/** Runs the material's own `main`, whatever it is, and then replaces its result. */
export function patchForMask(material: Material, { color, leastCoverage, cover }: Mask): Partial<Material> {
  return {
    customProgramCacheKey: () => `hdr ${cover} ${leastCoverage} ${material.customProgramCacheKey()}`,
    onBeforeCompile(shader, renderer) {
      material.onBeforeCompile(shader, renderer);
      const { fragmentShader } = shader;
      const output = /\bout\s+(?:\w+p\s+)?vec4\s+(\w+)\s*;/.exec(fragmentShader)?.[1] ?? 'gl_FragColor';
      const main = `void main(){hdrMain();lowp float cover=min(${COVERS[cover]},1.);if(cover<=float(${leastCoverage}))discard;OUT=vec4(hdrMask,cover);}`;
      shader.uniforms = { ...shader.uniforms, hdrMask: { value: color } };
      shader.fragmentShader = `#define main hdrMain\n${fragmentShader}\n#undef main\nuniform highp vec3 hdrMask;${main.replaceAll('OUT', output)}`;
    },
  };
}
