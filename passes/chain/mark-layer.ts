import { Vector3, type Camera, type Mesh, type Object3D, type RenderTarget } from 'three';
import type { Gpu } from '../../src/gpu/gpu.js';
import { isShownIn } from '../../src/gpu/scene-graph.js';
import { SceneLayer } from '../../src/gpu/scene-layer.js';
import { StandIns } from '../../src/gpu/stand-ins.js';
import type { Frame } from '../frame.js';
import type { Mark } from '../marks.js';

const color = /* @__PURE__ */ new Vector3();

/** Where a see-through object that is marked with `depth` starts to count as solid. */
const LEAST_SOLID_COVERAGE = 0.04;

/** Draws the marked objects, and nothing else, for marks.glsl: those that want a mask, or those that want their depth. */
export class MarkLayer {
  private readonly layer: SceneLayer;
  private readonly standIns: StandIns;

  constructor(
    gpu: Gpu,
    private readonly kind: 'masks' | 'depth',
  ) {
    this.layer = new SceneLayer(gpu, `marks.${kind}`, kind === 'depth' ? 'byte' : 'half');
    this.standIns = new StandIns(gpu, kind === 'depth' ? LEAST_SOLID_COVERAGE : 0);
  }

  /** Null if there is nothing to draw. */
  draw(frame: Frame, needed: boolean): RenderTarget | null {
    const { scene, camera, overlays } = frame;
    let target = needed && scene && camera ? this.drawFrom(frame, scene, camera, null) : null;
    if (needed && this.kind === 'masks')
      for (const overlay of overlays) target = this.drawFrom(frame, overlay.scene, overlay.camera, target);
    if (!target && this.layer.drawn) {
      this.layer.dispose();
      this.standIns.forgetObjects();
    }
    return target;
  }

  dispose(): void {
    this.layer.dispose();
    this.standIns.dispose();
  }

  private drawFrom(frame: Frame, scene: Object3D, camera: Camera, earlier: RenderTarget | null): RenderTarget | null {
    const { standIns, kind } = this;
    const { marks } = frame;
    try {
      for (const reference of marks.objects) {
        const object = reference.deref();
        const mark = marks.of(object);
        const wanted = mark && (kind === 'depth' ? mark.depth : mark.exact || mark.glow !== undefined);
        if (wanted && isShownIn(object as Object3D, scene))
          this.add(frame, object as Object3D, object as Object3D, scene !== frame.scene);
      }
      if (!standIns.scene.children.length) return earlier;
      if (standIns.testsStencil) standIns.addStencilWriters(scene);
      const samples = kind === 'masks' && frame.antialiased && marks.any('exact') ? 4 : 0;
      return this.layer.draw(standIns.scene, camera, frame, !earlier, samples, standIns.testsStencil);
    } finally {
      standIns.restore();
    }
  }

  /** A mark covers descendants, up to those with a mark of their own. */
  private add(frame: Frame, object: Object3D, marked: Object3D, isOverlay: boolean): void {
    const { marks } = frame;
    if (!object.visible || (object !== marked && marks.of(object))) return;
    for (const child of object.children) this.add(frame, child, marked, isOverlay);
    const { glow = 0, exact } = marks.of(marked) as Mark;
    if ((object as Partial<Mesh>).material)
      this.standIns.add(object as Mesh, marked, color.set(glow, exact ? 1 : 0, 1), isOverlay);
  }
}
