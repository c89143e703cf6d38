import { Vector3, type Camera, type Mesh, type Object3D, type RenderTarget } from 'three';
import type { Gpu } from '../../src/gpu/gpu.js';
import { MaskedObjects } from '../../src/gpu/masked-objects.js';
import { isShownIn } from '../../src/gpu/scene-graph.js';
import { SceneLayer } from '../../src/gpu/scene-layer.js';
import type { Frame } from '../frame.js';
import type { Mark } from '../marks.js';
import { NO_STENCIL } from './set-up-warnings.js';

const color = /* @__PURE__ */ new Vector3();
const ONE_PIXEL = { width: 1, height: 1 };

/** Where a see-through object that is marked with `depth` starts to count as solid. */
const LEAST_SOLID_COVERAGE = 0.04;

/** Draws the marked objects, and nothing else, for marks.glsl: those that want a mask, or those that want their depth. */
export class MarkLayer {
  private readonly layer: SceneLayer;
  private readonly masked: MaskedObjects;

  constructor(
    private readonly gpu: Gpu,
    private readonly kind: 'masks' | 'depth',
    private readonly warn: (message: string) => void,
  ) {
    this.masked = new MaskedObjects(kind === 'depth' ? LEAST_SOLID_COVERAGE : 0);
    this.layer = new SceneLayer(gpu, `marks.${kind}`, kind === 'depth' ? 'byte' : 'half', this.masked);
  }

  /** Null if there is nothing to draw. */
  draw(frame: Frame, needed: boolean): RenderTarget | null {
    const { scene, camera, overlays } = frame;
    let target = needed && scene && camera ? this.drawFrom(frame, scene, camera, null) : null;
    if (needed && this.kind === 'masks')
      for (const overlay of overlays) target = this.drawFrom(frame, overlay.scene, overlay.camera, target);
    if (!target && this.layer.drawn) {
      // A renderer remembers what it last drew of a scene.
      if (camera) this.layer.draw(this.masked.scene, camera, ONE_PIXEL);
      this.layer.dispose();
    }
    return target;
  }

  dispose(): void {
    this.layer.dispose();
  }

  private drawFrom(frame: Frame, scene: Object3D, camera: Camera, earlier: RenderTarget | null): RenderTarget | null {
    const { masked, kind } = this;
    const { marks } = frame;
    try {
      for (const reference of marks.objects) {
        const object = reference.deref();
        const mark = marks.of(object);
        const wanted = mark && (kind === 'depth' ? mark.depth : mark.exact || mark.glow !== undefined);
        if (wanted && isShownIn(object as Object3D, scene))
          this.add(frame, object as Object3D, object as Object3D, scene);
      }
      if (!masked.scene.children.length) return earlier;
      if (masked.testsStencil && !this.gpu.readsDepthBesideStencil) {
        this.warn(NO_STENCIL);
        masked.testsStencil = false;
      }
      if (masked.testsStencil) masked.addStencilWriters(scene);
      const samples = kind === 'masks' && frame.antialiased && marks.any('exact') ? 4 : 0;
      return this.layer.draw(masked.scene, camera, frame, !earlier, samples, masked.testsStencil);
    } finally {
      masked.restore();
    }
  }

  /** A mark covers descendants, up to those with a mark of their own. */
  private add(frame: Frame, object: Object3D, marked: Object3D, scene: Object3D): void {
    const { marks } = frame;
    if (!object.visible || (object !== marked && marks.of(object))) return;
    for (const child of object.children) this.add(frame, child, marked, scene);
    const { glow = 0, exact } = marks.of(marked) as Mark;
    if ((object as Partial<Mesh>).material)
      this.masked.add(object, scene, color.set(glow, exact ? 1 : 0, 1), scene !== frame.scene);
  }
}
