import type { Gpu } from '../../src/gpu/gpu.js';
import type { Linkable } from '../../src/gpu/part.js';
import type { Schema } from '../../src/settings/schema.js';
import type { Store, Tree } from '../../src/settings/store.js';
import type { Frame } from '../frame.js';
import type { Context, OutputRequest, Stage, StageInstance } from '../stage.js';
import { STAGES } from './stages.js';

/** The list, without each stage's own settings type. */
export const ALL_STAGES = STAGES as readonly unknown[] as readonly Stage[];

export type OpenContext = { -readonly [Name in keyof Context]: Context[Name] };

/** For each part, the place in the list of the stage that gave it. */
export const placeOf = new WeakMap<Linkable, number>();

/** The stage's settings, which are another pass's if it follows an earlier grade. */
function storeFor(stage: Stage, own: Store<Schema>, frame: Frame): Store<Schema> {
  return (stage.followsGrade && frame.upstream?.gradedWith) || own;
}

export function isWanted(stage: Stage, store: Store<Schema>, frame: Frame, request: OutputRequest): boolean {
  const isInPass = !stage.pass || request.passes.includes(stage.pass);
  return isInPass && stage.isOn(storeFor(stage, store, frame).values, frame, request);
}

/** Holds an instance of each stage, made when it is first on, and draws them. */
export class StageInstances {
  readonly instances = new Map<Stage, StageInstance<Tree>>();
  /** Those that were on when last run. */
  readonly active = new Set<StageInstance<Tree>>();

  constructor(private readonly gpu: Gpu) {}

  run(stage: Stage, own: Store<Schema>, context: OpenContext): void {
    const { frame, request, parts } = context;
    let instance = this.instances.get(stage);
    if (!isWanted(stage, own, frame, request) || (stage.needsDepth?.(own.values) && !frame.depth)) {
      if (instance && this.active.delete(instance)) instance.release?.();
      return;
    }
    if (!instance) this.instances.set(stage, (instance = stage.create(this.gpu) as StageInstance<Tree>));
    const store = storeFor(stage, own, frame);
    const known = parts.length;
    context.revision = store.revision;
    this.active.add(instance);
    instance.draw(store.values, context);
    for (let i = known; i < parts.length; i++) placeOf.set(parts[i], ALL_STAGES.indexOf(stage));
  }

  /** Frees the targets, and keeps the shaders. */
  release(): void {
    for (const instance of this.instances.values()) instance.release?.();
  }

  dispose(): void {
    for (const instance of this.instances.values()) instance.dispose?.();
  }
}
