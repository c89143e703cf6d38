import { joinSchemas, type Changes } from '../../src/settings/schema.js';
import { Store } from '../../src/settings/store.js';
import type { Assignable } from './assignable.js';
import { quality } from '../stage.js';
import { STAGES } from './stages.js';

type Joined<Stages> = Stages extends readonly [{ settings: infer First }, ...infer Rest]
  ? First & Joined<Rest>
  : unknown;

export const schema = joinSchemas([quality, ...STAGES.map((stage) => stage.settings)]) as Joined<typeof STAGES>;

/** Every setting. Assign to any of them at any time; a bad value throws and changes nothing. */
export type HdrSettings = Assignable<typeof schema>;

/** Any part of the settings. */
export type HdrOptions = Changes<typeof schema>;

export type SettingsStore = Store<typeof schema>;

function createStore(options: HdrOptions = {}): SettingsStore {
  const store = new Store(schema);
  store.apply(options);
  return store;
}

/** Shares settings that are already live, and copies any others. */
export const openSettings = (options?: HdrOptions): SettingsStore =>
  Store.behind<typeof schema>(options) ?? createStore(options);

/** Live settings of their own. Passes that are given them share them. */
export const createSettings = (options?: HdrOptions): HdrSettings => createStore(options).live;

/** Makes several changes at once: all of them, or none if one is bad. */
export function applySettings(settings: HdrSettings, changes: HdrOptions): void {
  const store = Store.behind<typeof schema>(settings);
  if (!store) throw new TypeError('Expected live settings, such as hdr.settings, as the first argument.');
  store.apply(changes);
}
