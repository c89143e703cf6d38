import { Field, joinSchemas, type Changes, type Schema } from '../../src/settings/schema.js';
import { Store } from '../../src/settings/store.js';
import { unproxied } from '../../src/settings/unproxied.js';
import { quality, type OptInStage, type Stage } from '../stage.js';
import type { Assignable } from './assignable.js';
import { STAGES } from './stages.js';

/** Opt-in stages, as a host's entry point exports them. */
export type HdrStages = readonly { readonly name: string; readonly settings: object }[];

/** The settings of every stage in a union. */
type Joined<Each> = (Each extends { settings: infer Own } ? (all: Own) => void : never) extends (all: infer All) => void
  ? All
  : never;

type BuiltIn = Joined<(typeof STAGES)[number]>;
type Listed<Stages extends HdrStages> = HdrStages extends Stages ? unknown : Joined<Stages[number]>;

/** Every setting. Assign to any of them at any time; a bad value throws and changes nothing. */
export type HdrSettings<Stages extends HdrStages = HdrStages> = Assignable<BuiltIn> &
  NoInfer<Assignable<Listed<Stages>>> & { readonly stages?: Stages };

/** Any part of the settings. */
export type HdrOptions<Stages extends HdrStages = HdrStages> = Changes<BuiltIn> &
  NoInfer<Changes<Listed<Stages>>> & {
    /** The opt-in stages to run, in any order. The list is fixed once the settings are made. */
    readonly stages?: Stages;
  };

/** The same for settings that exist, where it does not matter which list it was written for. */
export type HdrChanges<Stages extends HdrStages> = HdrOptions & NoInfer<Changes<Listed<Stages>>>;

const isList = (value: unknown): value is OptInStage[] =>
  Array.isArray(value) && value.every((stage: Partial<OptInStage> | null) => stage?.joinsAt);

/** Each once, and by name, so that the app's order does not matter. */
const inOrder = (stages: OptInStage[]): OptInStage[] =>
  [...new Map(stages.map((stage) => [stage.name, unproxied(stage)])).values()].sort((a, b) =>
    a.name < b.name ? -1 : 1,
  );

/** Lets `stages` travel with the settings, through a spread or as a React prop, as long as it stays the same. */
function fixedList(own: OptInStage[]): Field<unknown> {
  const isIn = (list: OptInStage[], { name }: OptInStage): boolean => list.some((stage) => stage.name === name);
  const isSame = (given: unknown): boolean =>
    isList(given) && given.every((stage) => isIn(own, stage)) && own.every((stage) => isIn(given, stage));
  const allowed = 'the list that the settings were made with. For another, make a new pass, or in React change its key';
  return new Field(
    own,
    { kind: 'fixed' },
    allowed,
    (list) => list === own,
    (given) => (isSame(given) ? own : given),
  );
}

/** The settings of one list of stages. */
export class SettingsStore extends Store<BuiltIn> {
  readonly optIns: readonly OptInStage[];
  /** Built-in and opt-in, in the order of the frame. */
  readonly stages: readonly Stage[];

  constructor(options: HdrOptions = {}) {
    const listed = options?.stages ?? [];
    if (!isList(listed))
      throw new TypeError('stages must be an array of stages, imported from the same entry point as the pass.');
    const optIns = inOrder(listed);
    const stages = STAGES.flatMap<object>((entry) =>
      typeof entry === 'string' ? optIns.filter(({ joinsAt }) => joinsAt === entry) : entry,
    ) as Stage[];
    const list: Schema = 'stages' in Object(options) ? { stages: fixedList(optIns) } : {};
    super(joinSchemas([quality, ...stages.map(({ settings }) => settings), list]) as BuiltIn);
    this.optIns = optIns;
    this.stages = stages;
    this.apply(options);
  }
}

/** Shares settings that are already live, and copies any others. */
export const openSettings = (options?: HdrOptions): SettingsStore =>
  (Store.behind(options) as SettingsStore | undefined) ?? new SettingsStore(options);

export function storeBehind(settings: HdrSettings): SettingsStore {
  if (Store.behind(settings)) return openSettings(settings);
  throw new TypeError('Expected live settings, such as hdr.settings, as the first argument.');
}

/** Live settings of their own. Passes that are given them share them. */
export const createSettings = <Stages extends HdrStages = HdrStages>(
  options?: HdrOptions<Stages>,
): HdrSettings<Stages> => new SettingsStore(options).live as HdrSettings as HdrSettings<Stages>;

/** Makes several changes at once: all of them, or none if one is bad. */
export function applySettings<Stages extends HdrStages = HdrStages>(
  settings: HdrSettings<Stages>,
  changes: HdrChanges<Stages>,
): void {
  storeBehind(settings).apply(changes);
}
