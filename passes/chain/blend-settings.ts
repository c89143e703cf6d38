import { clamp } from '../../src/color/matrix.js';
import { blendGroup, checkChanges, NOTHING, valueOf, write } from '../../src/settings/blend.js';
import type { Field, Schema } from '../../src/settings/schema.js';
import { Store, type Tree } from '../../src/settings/store.js';
import { grade } from '../grade/settings.js';
import { storeBehind, type HdrChanges, type HdrSettings, type HdrStages } from './settings.js';

const LUT_SETTINGS = ['lut', 'nextLut', 'fade', 'intensity'] as const;
const LUT_FIELDS = /* @__PURE__ */ LUT_SETTINGS.map((name) => grade[name]);
const NO_FIELDS: Field<unknown>[] = [];

/** There are two slots, so a side that is itself in the middle of a fade gives the LUT that shows most. */
const lutOf = (side: Tree): unknown =>
  valueOf(grade, side, (valueOf(grade, side, 'fade') as number) < 0.5 ? 'lut' : 'nextLut');

function blendLuts(store: Store<Schema>, values: Tree, from: Tree, to: Tree, amount: number): void {
  if (amount === 0 || amount === 1) {
    for (const name of LUT_SETTINGS) write(store, values, name, valueOf(grade, amount ? to : from, name));
    return;
  }
  const first = (1 - amount) * (valueOf(grade, from, 'intensity') as number);
  const second = amount * (valueOf(grade, to, 'intensity') as number);
  write(store, values, 'lut', lutOf(from));
  write(store, values, 'nextLut', lutOf(to));
  write(store, values, 'fade', second / (first + second || 1));
  write(store, values, 'intensity', Math.min(first + second, 1));
}

/**
 * Sets live settings to a look between two others: `from` at an amount of 0, and `to` at 1. Numbers and colours blend,
 * LUTs cross-fade, and choices switch half-way. An effect that is on at one end fades in, with that end's choices. A setting
 * that only one side names blends with its default, and one that neither names stays as it is.
 */
export function blendSettings<Stages extends HdrStages = HdrStages>(
  settings: HdrSettings<Stages>,
  from: HdrChanges<Stages>,
  to: HdrChanges<Stages>,
  amount: number,
): void {
  const store: Store<Schema> = storeBehind(settings);
  if (!Number.isFinite(amount))
    throw new RangeError(`The amount of a blend must be a number from 0 to 1; got ${amount}.`);
  const first: unknown = Store.behind(from)?.values ?? from;
  const last: unknown = Store.behind(to)?.values ?? to;
  checkChanges(store.schema, first);
  checkChanges(store.schema, last);

  const before = store.revision;
  const within = clamp(amount, 0, 1);
  const firstGrade = (first.grade ?? NOTHING) as Tree;
  const lastGrade = (last.grade ?? NOTHING) as Tree;
  const sharesLuts =
    valueOf(grade, firstGrade, 'lut') === valueOf(grade, lastGrade, 'lut') &&
    valueOf(grade, firstGrade, 'nextLut') === valueOf(grade, lastGrade, 'nextLut');
  if (!sharesLuts) blendLuts(store, store.values.grade as Tree, firstGrade, lastGrade, within);
  blendGroup(store, store.schema, store.values, first, last, within, sharesLuts ? NO_FIELDS : LUT_FIELDS);
  store.announce(before);
}
