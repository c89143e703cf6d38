// Blends two sets of changes into a store. It runs on every frame of an animation, so it allocates nothing.
import { clamp, mix } from '../color/matrix.js';
import { Field, type Schema } from './schema.js';
import { isTree, validate, type Store, type Tree } from './store.js';

export const NOTHING: Tree = {};
const firstNumbers: number[] = [];

/** As `validate`, but with no message. */
function isValid(schema: Schema, changes: unknown): boolean {
  if (!isTree(changes) || changes instanceof Promise) return false;
  for (const name in changes) {
    if (!Object.hasOwn(schema, name)) return false;
    const entry = schema[name];
    const value = changes[name];
    if (value !== undefined && !(entry instanceof Field ? entry.accepts(value) : isValid(entry, value))) return false;
  }
  return true;
}

export function checkChanges(schema: Schema, changes: unknown): asserts changes is Tree {
  if (!isValid(schema, changes)) validate(schema, changes);
}

/** What one side names for a setting, or else its default. `numbers` may be filled for that. */
export function valueOf(schema: Schema, side: Tree, name: string, numbers?: number[]): unknown {
  const field = schema[name] as Field<unknown>;
  return side[name] === undefined ? field.initial : field.read(side[name], numbers);
}

export function write(store: Store<Schema>, values: Tree | unknown[], name: string | number, value: unknown): void {
  if ((values as Tree)[name] === value) return;
  (values as Tree)[name] = value;
  store.revision++;
}

/** Exact at both ends, and never outside them. */
const between = (from: number, to: number, amount: number): number =>
  amount === 1 ? to : clamp(mix(from, to, amount), Math.min(from, to), Math.max(from, to));

/** `skipped` are the settings that the caller blends itself. `choosesLast` says which side gives what cannot be mixed. */
export function blendGroup(
  store: Store<Schema>,
  schema: Schema,
  values: Tree,
  from: Tree,
  to: Tree,
  amount: number,
  skipped: readonly Schema[string][],
  choosesLast = amount >= 0.5,
): void {
  const strengths = (schema.enabled as Field<boolean> | undefined)?.strengths;
  const startsOn = !strengths || valueOf(schema, from, 'enabled');
  const endsOn = !strengths || valueOf(schema, to, 'enabled');
  const isFading = startsOn !== endsOn && amount > 0 && amount < 1;
  // A side on which the effect is off gives none of its choices.
  if (isFading) choosesLast = !!endsOn;

  for (const name in schema) {
    const entry = schema[name];
    const fades = startsOn !== endsOn && !!strengths?.includes(name);
    if ((from[name] === undefined && to[name] === undefined && !fades) || skipped.includes(entry)) continue;
    if (!(entry instanceof Field)) {
      blendGroup(
        store,
        entry,
        values[name] as Tree,
        (from[name] ?? NOTHING) as Tree,
        (to[name] ?? NOTHING) as Tree,
        amount,
        skipped,
        choosesLast,
      );
      continue;
    }
    if (entry.control.kind === 'fixed') continue;
    const first = fades && isFading && !startsOn ? 0 : valueOf(schema, from, name, firstNumbers);
    const last = fades && isFading && !endsOn ? 0 : valueOf(schema, to, name);
    if (typeof first === 'number') write(store, values, name, between(first, last as number, amount));
    else if (Array.isArray(first)) {
      for (let i = 0; i < first.length; i++)
        write(store, values[name] as number[], i, between(first[i] as number, (last as number[])[i], amount));
    } else write(store, values, name, choosesLast ? last : first);
  }
}
