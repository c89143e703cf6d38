import type { Gpu } from '../../src/gpu/gpu.js';
import type { Linkable } from '../../src/gpu/part.js';
import type { Tree } from '../../src/settings/store.js';
import type { Context, Stage, StageInstance } from '../stage.js';
import type { Planner } from './planner.js';

/** A context as the chain fills it in. */
export type OpenContext = { -readonly [Name in keyof Context]: Context[Name] } & { plan: Planner };

/** For each part, the place in the list of the stage that gave it. */
export const placeOf = new WeakMap<Linkable, number>();

/** Holds an instance of each stage, made when it is first on, and draws them. */
export class StageInstances {
  readonly instances = new Map<Stage, StageInstance<Tree>>();
  /** Those that were on when last run. */
  readonly active = new Set<StageInstance<Tree>>();

  constructor(private readonly gpu: Gpu) {}

  run(stage: Stage, context: OpenContext): void {
    const { plan, parts } = context;
    let instance = this.instances.get(stage);
    if (!plan.has(stage)) {
      if (instance && this.active.delete(instance)) instance.release?.();
      return;
    }
    if (!instance) {
      instance = context.request.selection.instanceFor?.(stage) ?? (stage.create(this.gpu) as StageInstance<Tree>);
      this.instances.set(stage, instance);
    }
    const store = plan.storeFor(stage);
    const known = parts.length;
    context.revision = store.revision;
    this.active.add(instance);
    instance.draw(store.values, context);
    for (let i = known; i < parts.length; i++) placeOf.set(parts[i], plan.store.stages.indexOf(stage));
  }

  /** Frees the targets, and keeps the shaders. */
  release(): void {
    for (const instance of this.instances.values()) instance.release?.();
  }

  dispose(): void {
    this.release();
    for (const instance of this.instances.values()) instance.dispose?.();
  }
}
