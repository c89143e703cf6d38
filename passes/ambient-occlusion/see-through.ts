// The depth says nothing of glass, smoke and particles, or takes them for solid. So those objects alone are drawn again,
// as masks for see-through.glsl.
import { AdditiveBlending, Vector3, Vector4 } from 'three';
import type { Camera, Material, Mesh, MeshPhysicalMaterial, Object3D } from 'three';
import type { Gpu } from '../../src/gpu/gpu.js';
import { hasMaterial, MaskedObjects } from '../../src/gpu/masked-objects.js';
import { inputsOf, type Including } from '../../src/gpu/part.js';
import { isShownIn } from '../../src/gpu/scene-graph.js';
import { SceneLayer } from '../../src/gpu/scene-layer.js';
import type { View } from '../frame.js';
import type seeThroughShader from './see-through.glsl';

const ANY_COLOR = /* @__PURE__ */ new Vector3();
const mask = /* @__PURE__ */ new Vector4();

const transmissionOf = (material: Material): number => (material as MeshPhysicalMaterial).transmission ?? 0;

/** Those of a scene's see-through objects that write their depth, or those that do not. */
export class SeeThroughObjects extends MaskedObjects {
  private readonly layer: SceneLayer;
  private readonly found = new Set<Object3D>();
  private stopWatching?: () => void;

  constructor(
    private readonly gpu: Gpu,
    private readonly writesDepth: boolean,
  ) {
    super(0);
    this.layer = new SceneLayer(gpu, 'occlusion.seeThrough', 'half', this);
  }

  override maskOf(_: Object3D, material: Material): Vector4 | null {
    if (!this.isOfKind(material)) return null;
    const opacity = this.writesDepth && material.blending === AdditiveBlending ? 0 : 1 - transmissionOf(material);
    // What writes its depth does so even where its alpha is 0.
    return mask.set(material.depthTest ? opacity : -opacity, 0, 0, this.writesDepth ? -1 : 0);
  }

  drawFor(kernel: Including<typeof seeThroughShader>, scene: Object3D | null, view: View): void {
    const { found, layer } = this;
    const camera = view.camera as Camera;
    const { matrixWorldAutoUpdate } = camera;
    if (!this.stopWatching) {
      // The first frame was drawn before there was anything to watch it.
      scene?.traverseVisible((object) => (object as Partial<Mesh>).material && found.add(object));
      this.stopWatching = this.gpu.watchDraws((object, material) => this.isOfKind(material) && found.add(object));
    }
    let target = null;
    // An eye of a headset has no parent to be placed by.
    camera.matrixWorldAutoUpdate = false;
    try {
      for (const object of found) {
        if (scene && isShownIn(object, scene) && hasMaterial(object, this.isOfKind)) continue;
        found.delete(object);
      }
      for (const object of found) this.add(object, scene as Object3D, ANY_COLOR, false);
      // A renderer remembers what it last drew of a scene, so the last draw is of nothing.
      if (found.size || layer.drawn) target = layer.draw(this.scene, camera, view);
    } finally {
      this.restore();
      camera.matrixWorldAutoUpdate = matrixWorldAutoUpdate;
    }
    if (!found.size) {
      target = null;
      layer.dispose();
    }
    inputsOf(kernel)
      .option('HAS_MASK', !!target)
      .texture('seeThroughMask', target?.texture ?? null)
      .texture('seeThroughDepth', target?.depthTexture ?? null);
  }

  dispose(): void {
    this.stopWatching?.();
    this.stopWatching = undefined;
    this.found.clear();
    this.layer.dispose();
  }

  private readonly isOfKind = (material: Material): boolean =>
    (material.transparent || material.blending === AdditiveBlending || transmissionOf(material) > 0) &&
    material.colorWrite &&
    (material.depthWrite && material.depthTest) === this.writesDepth;
}
