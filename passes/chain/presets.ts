import { lutFromJson, lutToJson } from '../../src/lut/json.js';
import type { Lut } from '../../src/lut/lut.js';
import { Field, type Schema } from '../../src/settings/schema.js';
import { isTree, validate, type Tree } from '../../src/settings/store.js';
import { applySettings, createSettings, schema, type HdrOptions, type HdrSettings } from './settings.js';

const FORMAT = 'three-hdr-pipeline preset';
const VERSION = 3;
const LUT_SLOTS = ['lut', 'nextLut'];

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
    else if (entry.control.kind === 'object' && !LUT_SLOTS.includes(name)) visit(values, name, prefix + name);
  }
}

/** A plain copy. */
function withoutAppObjects(settings: HdrOptions): Tree {
  const copy = (value: unknown, entry: Schema[string]): unknown =>
    entry instanceof Field
      ? value
      : Object.fromEntries(Object.entries(entry).map(([name, child]) => [name, copy((value as Tree)[name], child)]));
  const plain = copy(createSettings(settings), schema) as Tree;
  forAppObjects(schema, plain, (group, name) => delete group[name]);
  return plain;
}

/** All settings as JSON, LUTs included. The UI texture and the focus target belong to the app, and are left out. */
export function savePreset(settings: HdrOptions): string {
  const replace = (name: string, value: unknown): unknown =>
    LUT_SLOTS.includes(name) && value ? lutToJson(value as Lut) : value;
  return JSON.stringify({ format: FORMAT, version: VERSION, settings: withoutAppObjects(settings) }, replace, 2);
}

/** Version 1 had no evaluative meter and no exact background. */
function fromVersion1({ exposure, display, ...rest }: HdrOptions): HdrOptions {
  const metering = !exposure?.metering || exposure.metering === 'evaluative' ? 'average' : exposure.metering;
  return { ...rest, exposure: { ...exposure, metering }, display: { ...display, exactBackground: false } };
}

function readPreset(json: string): HdrOptions {
  const preset: unknown = JSON.parse(json.replace(/^\uFEFF/, ''));
  if (!isTree(preset) || preset.format !== FORMAT) throw new Error(`format must be "${FORMAT}".`);
  const { version, settings } = preset;
  // Version 3 only added settings, whose defaults give the picture of version 2.
  if (version !== 1 && version !== 2 && version !== VERSION) {
    throw new Error(`version must be 1, 2 or ${VERSION}; got ${JSON.stringify(version)}. A newer release may read it.`);
  }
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
  return version === 1 ? fromVersion1(settings) : settings;
}

/** Replaces the settings with a preset's; any that it leaves out return to their defaults. A bad preset changes nothing. */
export function loadPreset(settings: HdrSettings, json: string): void {
  let loaded: Tree;
  try {
    loaded = withoutAppObjects(readPreset(json));
  } catch (cause) {
    throw new Error(`The preset was not loaded: ${(cause as Error).message}`, { cause });
  }
  applySettings(settings, loaded);
}
