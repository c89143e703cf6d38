// What the app has asked for single objects. Stages read the result through marks.glsl.
import type { Object3D } from 'three';
import { flag, number } from '../src/settings/schema.js';
import { validate } from '../src/settings/store.js';

export interface Mark {
  /** 0 never glows, however bright. 1 glows, however dull, and other numbers scale that. */
  glow?: number;
  /** Its colour reaches the screen as it is: no exposure, blur, grade or tone mapper. */
  exact?: boolean;
  /** Depth of field takes it at its own depth, though it writes none: for glass, sprites and particles. */
  depth?: boolean;
}

const ALLOWED = { glow: number(1, 0, 1000), exact: flag(false), depth: flag(false) };

const shared = new WeakMap<object, Marks>();

/** It keeps no object alive. */
export class Marks {
  readonly objects = new Set<WeakRef<Object3D>>();
  readonly listeners = new Set<() => void>();
  private readonly entries = new WeakMap<Object3D, { mark: Mark; reference: WeakRef<Object3D> }>();

  /** Passes that share their settings share their marks. */
  static for(settings: object): Marks {
    if (!shared.has(settings)) shared.set(settings, new Marks());
    return shared.get(settings) as Marks;
  }

  set(object: Object3D, mark: Mark | null): void {
    if (!object?.isObject3D) throw new TypeError('mark() takes an Object3D, then a mark such as { glow: 1 }, or null.');
    if (mark !== null) validate(ALLOWED, mark, 'mark.');
    const reference = this.entries.get(object)?.reference ?? new WeakRef(object);
    if (mark) {
      this.entries.set(object, { mark: { ...mark }, reference });
      this.objects.add(reference);
    } else {
      this.entries.delete(object);
      this.objects.delete(reference);
    }
    for (const listener of this.listeners) listener();
  }

  of(object: Object3D | undefined): Mark | undefined {
    return object && this.entries.get(object)?.mark;
  }

  /** Whether any mark asks for this. */
  any(kind: keyof Mark): boolean {
    for (const reference of this.objects) {
      const mark = this.of(reference.deref());
      if (!mark) this.objects.delete(reference);
      else if (mark[kind] !== undefined && mark[kind] !== false) return true;
    }
    return false;
  }
}
