// Some of the app's objects, to be drawn again as masks. Each is drawn with its own material, whose result the renderer's
// patch replaces, so skinning, instancing, alpha tests and custom shaders all hold.
import { AdditiveBlending, AlwaysStencilFunc, KeepStencilOp, Object3D, Scene, Vector3, Vector4 } from 'three';
import type { Material, Mesh } from 'three';
import { Replacements } from './replacements.js';

/** What of a material's result counts as cover: all of it, its alpha, or its alpha times its light. */
export const Cover = { all: 0, alpha: 1, light: 2 };

export const coverOf = ({ blending, transparent }: Material): number =>
  blending === AdditiveBlending ? Cover.light : transparent ? Cover.alpha : Cover.all;

interface Entry {
  readonly color: Vector3;
  showsMask: boolean;
  overEverything: boolean;
}

type Callback = 'onBeforeRender' | 'onAfterRender';

const NO_CHILDREN: Object3D[] = [];
const mask = /* @__PURE__ */ new Vector4();

export function hasMaterial(object: Object3D, test: (material: Material) => boolean): boolean {
  const { material } = object as Partial<Mesh>;
  return Array.isArray(material) ? material.some((each) => each && test(each)) : !!material && test(material);
}

const writesStencil = ({ stencilWrite, stencilFail, stencilZFail, stencilZPass }: Material): boolean =>
  stencilWrite && (stencilFail !== KeepStencilOp || stencilZFail !== KeepStencilOp || stencilZPass !== KeepStencilOp);

const testsStencil = ({ stencilWrite, stencilFunc }: Material): boolean =>
  stencilWrite && stencilFunc !== AlwaysStencilFunc;

const clippers = new WeakMap<Object3D, WeakMap<Object3D, Object3D>>();

/** The object, inside a copy of each `ClippingGroup` that it is in. */
function clipped(object: Object3D, ancestor: Object3D | null): Object3D {
  if (!ancestor) return object;
  if (!('isClippingGroup' in ancestor)) return clipped(object, ancestor.parent);
  const copies = clippers.get(ancestor) ?? new WeakMap<Object3D, Object3D>();
  const copy = copies.get(object) ?? (Object.create(ancestor, { children: { value: [object] } }) as Object3D);
  clippers.set(ancestor, copies.set(object, copy));
  return clipped(copy, ancestor.parent);
}

/** It holds the objects between `add` and `restore`, and keeps none alive after that. */
export class MaskedObjects {
  /** Holds what was added, which keeps its parents. */
  readonly scene = Object.assign(new Scene(), { matrixWorldAutoUpdate: false });
  /** Whether what was added is cut by the stencil buffer. */
  testsStencil = false;
  private readonly entries = new WeakMap<Object3D, Entry>();
  private readonly added: Object3D[] = [];
  private readonly hiddenChildren = new Replacements();
  private readonly callbacks = new Replacements();
  private readonly forwarders = new WeakMap<Object3D[Callback], Object3D[Callback]>();
  private ownScene: Object3D | null = null;

  /** `leastCoverage` is where a transparent material starts to count. */
  constructor(private readonly leastCoverage: number) {}

  /** With no colour, the object draws only its stencil. */
  add(object: Object3D, ownScene: Object3D, color: Vector3 | null, overEverything: boolean): void {
    const entry = this.entries.get(object) ?? { color: new Vector3(), showsMask: false, overEverything };
    this.entries.set(object, entry);
    if (color) entry.color.copy(color);
    entry.showsMask = !!color;
    entry.overEverything = overEverything;
    this.ownScene = ownScene;
    this.testsStencil ||= hasMaterial(object, testsStencil);
    this.added.push(object);
    this.scene.children.push(clipped(object, object.parent));
    this.hiddenChildren.replace(object, 'children', NO_CHILDREN);
    this.forward(object, 'onBeforeRender');
    this.forward(object, 'onAfterRender');
  }

  /** Adds the scene's other objects that write to the stencil buffer, so that it cuts the masks as it cut the picture. */
  addStencilWriters(scene: Object3D): void {
    const writers: Object3D[] = [];
    scene.traverseVisible((object) => {
      if (hasMaterial(object, writesStencil) && !this.added.includes(object)) writers.push(object);
    });
    for (const writer of writers) this.add(writer, scene, null, false);
    // The stencil came from elsewhere, so it cannot be drawn again.
    this.testsStencil = this.added.some((object) => hasMaterial(object, writesStencil));
  }

  /**
   * The mask's colour, which is negative with no depth test, and then the least coverage. Null if this draw shows no
   * mask. The vector is used again.
   */
  maskOf(object: Object3D, material: Material): Readonly<Vector4> | null {
    const entry = this.entries.get(object);
    if (!entry?.showsMask || !material.colorWrite) return null;
    const sign = material.depthTest && !entry.overEverything ? 1 : -1;
    return mask.set(sign * entry.color.x, sign * entry.color.y, sign * entry.color.z, this.leastCoverage);
  }

  restore(): void {
    this.hiddenChildren.restore();
    this.callbacks.restore();
    this.testsStencil = false;
    this.ownScene = null;
    this.scene.children.length = this.added.length = 0;
  }

  /** A callback may look through its scene, so it is given the real one. By then the renderer has listed its draws. */
  private forward(object: Object3D, name: Callback): void {
    const callback = object[name];
    if (callback === Object3D.prototype[name]) return;
    if (!this.forwarders.has(callback)) {
      const showScene = (): Scene => (this.hiddenChildren.restore(), this.ownScene as Scene);
      const { scene: masksScene } = this;
      this.forwarders.set(callback, function (this: Object3D, renderer, scene, ...rest) {
        callback.call(this, renderer, scene === masksScene ? showScene() : scene, ...rest);
      });
    }
    this.callbacks.replace(object, name, this.forwarders.get(callback) as Object3D[Callback]);
  }
}
