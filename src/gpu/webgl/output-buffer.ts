// With `outputBufferType`, WebGLRenderer draws what is meant for the canvas to a linear buffer of its own, runs the passes
// of `setEffects` on that, and ends with a quad that tone maps. It tells nothing of this, but that quad can be seen.
import { LinearToneMapping, Mesh, MeshBasicMaterial, NoBlending, NoToneMapping, Object3D } from 'three';
import { OrthographicCamera, PlaneGeometry } from 'three';
import type { Camera, ShaderMaterial, Texture, ToneMapping, WebGLRenderer, WebGLRenderTarget } from 'three';
import { DrawHooks, type DrawHook, type Render } from '../draw-hooks.js';
import { intercept } from '../intercept.js';
import { Replacements } from '../replacements.js';

/** The picture that the draw would show, if it is that last quad. */
const pictureOf = (object: Object3D): Texture | undefined =>
  (object as Partial<Mesh<never, ShaderMaterial>>).material?.uniforms?.tDiffuse?.value as Texture | undefined;

export class OutputBuffer implements DrawHook {
  private effects: { length: number } | null = null;
  /** What is done with draws to `output`: the last quad's picture is taken, or they are led past the buffer. */
  private mode: 'probes' | 'takes' | 'bypasses' | null = null;
  private output: WebGLRenderTarget | null = null;
  private detour: WebGLRenderTarget | null = null;
  private picture?: Texture;
  private isInside = false;
  private readonly replaced = new Replacements();
  private readonly camera = new OrthographicCamera(-1, 1, 1, -1, -1, 1);
  private readonly copy = new Mesh(
    new PlaneGeometry(2, 2),
    new MeshBasicMaterial({ name: 'hdr.copy', blending: NoBlending, depthTest: false, toneMapped: false }),
  );
  private readonly undo: (() => void)[];
  private readonly turnToCanvas = (): void => this.renderer.setRenderTarget(null);

  private constructor(private readonly renderer: WebGLRenderer) {
    this.undo = [
      DrawHooks.of(renderer).add(this, 'watches'),
      intercept(
        renderer,
        'setEffects',
        (setEffects) => (effects) => setEffects.call(renderer, (this.effects = effects)),
      ),
    ];
  }

  /** Null if the renderer has none. */
  static find(renderer: WebGLRenderer): OutputBuffer | null {
    if (!('setEffects' in renderer)) return null;
    const buffer = new OutputBuffer(renderer);
    // With no tone curve, only effects make three use it.
    if (buffer.isUsedWith(NoToneMapping)) buffer.effects = { length: 1 };
    else if (!buffer.isUsedWith(LinearToneMapping)) return buffer.dispose() ?? null;
    return buffer;
  }

  get hasEffects(): boolean {
    return !!this.effects?.length;
  }

  /** Whether a draw to the canvas would go through it now. */
  get isUsed(): boolean {
    return this.hasEffects || this.renderer.toneMapping !== NoToneMapping;
  }

  /** Draws a scene and its effects as the renderer would for `output`, and puts their linear result in `target`. */
  drawTo(target: WebGLRenderTarget, output: WebGLRenderTarget | null, scene: Object3D, camera: Camera): void {
    const { renderer, replaced, copy } = this;
    renderer.setRenderTarget(output);
    copy.material.map = this.run('takes', output, scene, camera) ?? null;
    renderer.setRenderTarget(target);
    replaced.replace(renderer, 'autoClear', false);
    replaced.replace(renderer.xr, 'enabled', false);
    try {
      renderer.render(copy, this.camera);
    } finally {
      replaced.restore();
    }
  }

  /** While it is given a target to start from, draws to the canvas go straight there. */
  bypass(detour: WebGLRenderTarget | null): void {
    this.detour = detour;
    this.mode = detour && 'bypasses';
  }

  render(object: Object3D, camera: Camera, next: Render): void {
    const { renderer, mode, isInside, replaced } = this;
    if (!mode) return next(object, camera);
    const target = renderer.getRenderTarget();
    if (mode === 'bypasses') {
      if (target) return next(object, camera);
      // three decides on its buffer before it calls this.
      renderer.setRenderTarget(this.detour);
      replaced.replace(object, 'onBeforeRender', this.turnToCanvas);
    } else if (isInside && target === this.output && pictureOf(object)) {
      this.picture = pictureOf(object);
      return;
    } else if (isInside && mode === 'probes') return;
    this.isInside = true;
    try {
      next(object, camera);
    } finally {
      this.isInside = isInside;
      if (mode === 'bypasses') replaced.restore();
    }
  }

  dispose(): undefined {
    for (const undo of this.undo) undo();
    this.copy.geometry.dispose();
    this.copy.material.dispose();
  }

  private run(
    mode: 'probes' | 'takes',
    output: WebGLRenderTarget | null,
    scene: Object3D,
    camera: Camera,
  ): Texture | undefined {
    Object.assign(this, { mode, output, picture: undefined });
    try {
      this.renderer.render(scene, camera);
    } finally {
      this.mode = null;
    }
    return this.picture;
  }

  /** Draws nothing, and sees whether the last quad follows. */
  private isUsedWith(toneMapping: ToneMapping): boolean {
    const { renderer, replaced } = this;
    const target = renderer.getRenderTarget();
    replaced.replace(renderer, 'toneMapping', toneMapping);
    replaced.replace(renderer, 'autoClear', false);
    replaced.replace(renderer.xr, 'enabled', false);
    replaced.replace(renderer.info, 'autoReset', false);
    renderer.setRenderTarget(null);
    try {
      return !!this.run('probes', null, new Object3D(), this.camera);
    } finally {
      replaced.restore();
      renderer.setRenderTarget(target);
    }
  }
}
