import { lutFromJson, lutToJson } from '../../src/lut/json.js';
import type { Lut } from '../../src/lut/lut.js';
import { Field, type Schema } from '../../src/settings/schema.js';
import { isTree, validate, type Tree } from '../../src/settings/store.js';
import { SettingsStore, storeBehind, type HdrOptions, type HdrSettings, type HdrStages } from './settings.js';

const FORMAT = 'three-hdr-pipeline preset';
const VERSION = 4;
const LUT_SLOTS = ['lut', 'nextLut'];

/** The stages that each store has warned of. */
const warnedOf = new WeakMap<SettingsStore, string[]>();

/** Calls `visit` for each setting that holds an object of the app's, such as a texture. A preset has none of those. */
function forAppObjects(
  fields: Schema,
  values: unknown,
  visit: (group: Tree, name: string, path: string) => void,
  prefix = '',
): void {
  if (!isTree(values)) return;
  for (const [name, entry] of Object.entries(fields)) {
    if (!(entry instanceof Field)) forAppObjects(entry, values[name], visit, `${prefix}${name}.`);
    else if (['object', 'fixed'].includes(entry.control.kind) && !LUT_SLOTS.includes(name))
      visit(values, name, prefix + name);
  }
}

/** A plain copy. */
function withoutAppObjects({ schema, values }: SettingsStore): Tree {
  const copy = (value: unknown, entry: Schema[string]): unknown =>
    entry instanceof Field
      ? value
      : Object.fromEntries(Object.entries(entry).map(([name, child]) => [name, copy((value as Tree)[name], child)]));
  const plain = copy(values, schema) as Tree;
  forAppObjects(schema, plain, (group, name) => delete group[name]);
  return plain;
}

/** All settings as JSON, LUTs included. Textures and the focus target belong to the app, and are left out. */
export function savePreset<Stages extends HdrStages = HdrStages>(settings: HdrOptions<Stages>): string {
  const store = new SettingsStore(settings);
  const stages = store.optIns.map(({ name }) => name);
  const replace = (name: string, value: unknown): unknown =>
    LUT_SLOTS.includes(name) && value ? lutToJson(value as Lut) : value;
  return JSON.stringify({ format: FORMAT, version: VERSION, stages, settings: withoutAppObjects(store) }, replace, 2);
}

/** Version 1 had no evaluative meter and no exact background. */
function fromVersion1({ exposure, display, ...rest }: HdrOptions): HdrOptions {
  const metering = !exposure?.metering || exposure.metering === 'evaluative' ? 'average' : exposure.metering;
  return { ...rest, exposure: { ...exposure, metering }, display: { ...display, exactBackground: false } };
}

/** Returns the preset's settings, and the names of its opt-in stages that the store has no place for. */
function readPreset(json: string, { schema }: SettingsStore): [HdrOptions, string[]] {
  const preset: unknown = JSON.parse(json.replace(/^\uFEFF/, ''));
  if (!isTree(preset) || preset.format !== FORMAT) throw new Error(`format must be "${FORMAT}".`);
  const { version, stages = [], settings } = preset;
  // Versions 3 and 4 only added settings and stages, whose defaults give the picture of version 2.
  if (![1, 2, 3, VERSION].includes(version as number)) {
    throw new Error(
      `version must be 1, 2, 3 or ${VERSION}; got ${JSON.stringify(version)}. A newer release may read it.`,
    );
  }
  if (!Array.isArray(stages) || stages.some((name) => typeof name !== 'string'))
    throw new Error('stages must be a list of names.');
  const unlisted = (stages as string[]).filter((name) => !Object.hasOwn(schema, name));
  if (isTree(settings)) for (const name of unlisted) delete settings[name];
  const grade = isTree(settings) && isTree(settings.grade) ? settings.grade : {};
  for (const slot of LUT_SLOTS) {
    try {
      if (grade[slot]) grade[slot] = lutFromJson(grade[slot]);
    } catch (cause) {
      throw new Error(`grade.${slot}: ${(cause as Error).message}`, { cause });
    }
  }
  forAppObjects(schema, settings, (group, name, path) => {
    if (group[name]) throw new Error(`${path} cannot be part of a preset.`);
  });
  validate(schema, settings);
  return [version === 1 ? fromVersion1(settings) : settings, unlisted];
}

/** Replaces the settings with a preset's; any that it leaves out return to their defaults. A bad preset changes nothing. */
export function loadPreset(settings: HdrSettings, json: string): void {
  const store = storeBehind(settings);
  let loaded: HdrOptions;
  let unlisted: string[];
  try {
    [loaded, unlisted] = readPreset(json, store);
  } catch (cause) {
    throw new Error(`The preset was not loaded: ${(cause as Error).message}`, { cause });
  }
  store.apply(withoutAppObjects(new SettingsStore({ ...loaded, stages: store.optIns })));
  const known = warnedOf.get(store) ?? [];
  const news = unlisted.filter((name) => !known.includes(name));
  warnedOf.set(store, [...known, ...news]);
  if (news.length)
    console.warn(
      `three-hdr-pipeline: the preset was loaded without ${JSON.stringify(news)}, as \`stages\` does not list that.`,
    );
}
