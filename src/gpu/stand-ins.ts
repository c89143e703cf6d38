// Draws some of the app's objects again as masks. Each material has a stand-in that is a live copy of it, so
// skinning, instancing, alpha tests and custom shaders all hold.
import { AdditiveBlending, Material, NormalBlending, Scene, Vector3 } from 'three';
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

/** Between `add` and `restore` the objects wear their stand-ins. It keeps none of them, nor their materials, alive. */
export class StandIns {
  /** Holds what was added, which keeps its parents. */
  scene = new Scene();
  private readonly byMaterial = new WeakMap<Material, WeakMap<object, StandIn>>();
  private readonly made = new Set<WeakRef<Material>>();
  private readonly saved: unknown[] = [];

  /** `leastCoverage` is where a transparent material starts to count. */
  constructor(
    private readonly gpu: Gpu,
    private readonly leastCoverage: number,
  ) {}

  /** Objects of one `group` share stand-ins. With no depth test, the mask's colour is negative. */
  add(object: Mesh, group: object, color: Vector3, overEverything: boolean): void {
    const { material, children } = object;
    this.saved.push(material, children);
    this.scene.children.push(object);
    this.scene.matrixWorldAutoUpdate = false;
    object.children = NO_CHILDREN;
    object.material = Array.isArray(material)
      ? material.map((each) => each && this.standInFor(each, group, color, overEverything))
      : this.standInFor(material, group, color, overEverything);
  }

  restore(): void {
    for (let object; (object = this.scene.children.pop() as Mesh | undefined);) {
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

  private standInFor(material: Material, group: object, color: Vector3, overEverything: boolean): Material {
    const groups = this.byMaterial.get(material) ?? new WeakMap<object, StandIn>();
    this.byMaterial.set(material, groups);
    let standIn = groups.get(group);
    if (standIn?.cover !== coverOf(material)) {
      standIn?.material.dispose();
      groups.set(group, (standIn = this.create(material)));
    }
    const [from, to] = [material, standIn.material] as unknown as Record<string, unknown>[];
    for (const name in from) if (!(name in standIn.own)) to[name] = from[name];
    standIn.material.visible &&= material.colorWrite;
    standIn.color.copy(color).multiplyScalar(material.depthTest && !overEverything ? 1 : -1);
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
      stencilWrite: false,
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
