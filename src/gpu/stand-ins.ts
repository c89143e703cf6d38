// Draws some of the app's objects again as masks. Each material has a stand-in that is a live copy of it, so
// skinning, instancing, alpha tests and custom shaders all hold.
import { AdditiveBlending, AlwaysStencilFunc, KeepStencilOp, Material, NormalBlending, Scene, Vector3 } from 'three';
import type { Mesh, Object3D } from 'three';
import type { Gpu, Mask } from './gpu.js';

interface StandIn {
  material: Material;
  color: Vector3;
  /** What it does not copy. */
  own: object;
  cover: Mask['cover'];
}

const NO_CHILDREN: Object3D[] = [];

const coverOf = ({ blending, transparent }: Material): Mask['cover'] =>
  blending === AdditiveBlending ? 'light' : transparent ? 'alpha' : 'all';

const materialsOf = (object: Object3D): Material[] => [(object as Partial<Mesh>).material ?? []].flat();

const writesStencil = (material: Material): boolean =>
  material?.stencilWrite &&
  [material.stencilFail, material.stencilZFail, material.stencilZPass].some((op) => op !== KeepStencilOp);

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

/** Between `add` and `restore` the objects wear their stand-ins. It keeps none of them, nor their materials, alive. */
export class StandIns {
  /** Holds what was added, which keeps its parents. */
  scene = new Scene();
  private readonly byMaterial = new WeakMap<Material, WeakMap<object, StandIn>>();
  private readonly made = new Set<WeakRef<Material>>();
  private readonly added: Mesh[] = [];
  private readonly saved: unknown[] = [];
  /** Whether what was added is cut by the stencil buffer. */
  testsStencil = false;

  /** `leastCoverage` is where a transparent material starts to count. */
  constructor(
    private readonly gpu: Gpu,
    private readonly leastCoverage: number,
  ) {}

  /** Objects of one `group` share stand-ins. With no depth test, the mask's colour is negative. With no colour, it draws only its stencil. */
  add(object: Mesh, group: object, color: Vector3 | null, overEverything: boolean): void {
    const { material, children } = object;
    this.saved.push(material, children);
    this.added.push(object);
    this.scene.children.push(clipped(object, object.parent));
    this.scene.matrixWorldAutoUpdate = false;
    object.children = NO_CHILDREN;
    object.material = Array.isArray(material)
      ? material.map((each) => each && this.standInFor(each, group, color, overEverything))
      : this.standInFor(material, group, color, overEverything);
  }

  /** Adds the scene's other objects that write to the stencil buffer, so that it cuts the masks as it cut the picture. */
  addStencilWriters(scene: Object3D): void {
    const writers: Mesh[] = [];
    scene.traverseVisible((object) => {
      if (materialsOf(object).some(writesStencil) && !this.added.includes(object as Mesh)) writers.push(object as Mesh);
    });
    for (const writer of writers) this.add(writer, this, null, false);
    // The stencil came from elsewhere, so it cannot be drawn again.
    this.testsStencil = writers.length > 0 || this.added.some((object) => materialsOf(object).some(writesStencil));
  }

  restore(): void {
    this.testsStencil = false;
    this.scene.children.length = 0;
    for (let object; (object = this.added.pop());) {
      object.children = this.saved.pop() as Object3D[];
      object.material = this.saved.pop() as Material;
    }
  }

  /** A renderer remembers what it last drew of a scene. */
  forgetObjects(): void {
    this.scene = new Scene();
  }

  dispose(): void {
    for (const material of this.made) material.deref()?.dispose();
    this.forgetObjects();
  }

  private standInFor(material: Material, group: object, color: Vector3 | null, overEverything: boolean): Material {
    const groups = this.byMaterial.get(material) ?? new WeakMap<object, StandIn>();
    this.byMaterial.set(material, groups);
    let standIn = groups.get(group);
    if (standIn?.cover !== coverOf(material)) {
      standIn?.material.dispose();
      groups.set(group, (standIn = this.create(material)));
    }
    const [from, to] = [material, standIn.material] as unknown as Record<string, unknown>[];
    for (const name in from) if (!(name in standIn.own)) to[name] = from[name];
    const showsMask = !!color && material.colorWrite;
    standIn.material.colorWrite = standIn.material.depthWrite = showsMask;
    standIn.material.visible &&= showsMask || material.stencilWrite;
    this.testsStencil ||= material.stencilWrite && material.stencilFunc !== AlwaysStencilFunc;
    if (color) standIn.color.copy(color).multiplyScalar(material.depthTest && !overEverything ? 1 : -1);
    return standIn.material;
  }

  private create(original: Material): StandIn {
    const { id, uuid } = new Material();
    const color = new Vector3();
    const cover = coverOf(original);
    const own = {
      uuid,
      blending: NormalBlending,
      premultipliedAlpha: false,
      depthWrite: true,
      _listeners: undefined,
      _transmission: 0,
      ...this.gpu.maskOf(original, { color, cover, leastCoverage: this.leastCoverage }),
    };
    const material = Object.create(original, {
      ...Object.getOwnPropertyDescriptors(own),
      id: { value: id },
    }) as Material;
    for (const each of this.made) if (!each.deref()) this.made.delete(each);
    this.made.add(new WeakRef(material));
    original.addEventListener('dispose', disposerOf(new WeakRef(material)));
    return { material, color, own, cover };
  }
}

const disposerOf = (material: WeakRef<Material>) => (): void => material.deref()?.dispose();
