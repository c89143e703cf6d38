import type { Gpu } from '../../src/gpu/gpu.js';
import type { Schema } from '../../src/settings/schema.js';
import type { Store, Tree } from '../../src/settings/store.js';
import type { Frame } from '../frame.js';
import type { Context, StageInstance, OutputRequest, Stage } from '../stage.js';
import { STAGES } from './stages.js';

/** The list, without each stage's own settings type. */
export const ALL_STAGES = STAGES as readonly unknown[] as readonly Stage[];

export type OpenContext = { -readonly [Name in keyof Context]: Context[Name] };

/** The stage's settings, which are another pass's if it follows an earlier grade. */
function storeFor(stage: Stage, own: Store<Schema>, frame: Frame): Store<Schema> {
  return (stage.followsGrade && frame.upstream?.gradedWith) || own;
}

export function isWanted(stage: Stage, store: Store<Schema>, frame: Frame, request: OutputRequest): boolean {
  return (
    (!stage.pass || request.passes.includes(stage.pass)) &&
    stage.isOn(storeFor(stage, store, frame).values, frame, request)
  );
}

/** Holds the effects of stages, made when each is first on, and draws them. */
export class StageInstances {
  readonly effects = new Map<Stage, StageInstance<Tree>>();
  /** Those that were on when last run. */
  readonly active = new Set<StageInstance<Tree>>();

  constructor(private readonly gpu: Gpu) {}

  run(stage: Stage, own: Store<Schema>, context: OpenContext): void {
    const { frame, request } = context;
    let effect = this.effects.get(stage);
    if (!isWanted(stage, own, frame, request) || (stage.needsDepth && !frame.depth)) {
      if (effect && this.active.delete(effect)) effect.release?.();
      return;
    }
    if (!effect) this.effects.set(stage, (effect = stage.create(this.gpu) as StageInstance<Tree>));
    const store = storeFor(stage, own, frame);
    context.revision = store.revision;
    this.active.add(effect);
    effect.draw(store.values, context);
  }

  dispose(): void {
    for (const effect of this.effects.values()) effect.dispose?.();
  }
}
