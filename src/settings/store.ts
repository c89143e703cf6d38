import { clamp } from '../color/matrix.js';
import { Field, type Changes, type Schema, type Values } from './schema.js';
import { unproxied } from './unproxied.js';

export type Tree = Record<string, unknown>;

export const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const NOT_LISTED = ' An opt-in stage must be listed in `stages` when the settings are made.';

const copy = (value: unknown): unknown => (Array.isArray(value) ? [...(value as unknown[])] : value);

function isSame(held: unknown, other: unknown): boolean {
  if (!Array.isArray(held)) return held === other;
  for (let i = 0; i < held.length; i++) if (held[i] !== (other as unknown[])[i]) return false;
  return true;
}

function show(value: unknown): string {
  if (Array.isArray(value))
    return `[${value
      .slice(0, 8)
      .map((item) => (Array.isArray(item) ? '…' : show(item)))
      .join(', ')}]`;
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  return isTree(value) ? 'an object' : String(value);
}

export const defaultsOf = (schema: Schema): Tree =>
  Object.fromEntries(
    Object.entries(schema).map(([name, entry]) => [
      name,
      entry instanceof Field ? copy(entry.initial) : defaultsOf(entry),
    ]),
  );

/** Whether each of the schema's settings has its default. It allocates nothing. */
export function isAtDefaults(schema: Schema, values: Tree): boolean {
  for (const name in schema) {
    const entry = schema[name];
    const value = values[name];
    if (!(entry instanceof Field ? isSame(value, entry.initial) : isAtDefaults(entry, value as Tree))) return false;
  }
  return true;
}

/** Throws on the first change that the schema does not allow. An `undefined` is no change. */
export function validate(schema: Schema, changes: unknown, prefix = ''): asserts changes is Tree {
  const names = Object.keys(schema).join(', ');
  if (!isTree(changes) || changes instanceof Promise) {
    throw new TypeError(
      `${prefix.slice(0, -1) || 'Settings'} must be an object with any of ${names}; got ${show(changes)}.`,
    );
  }
  for (const [name, value] of Object.entries(changes)) {
    if (!Object.hasOwn(schema, name))
      throw new TypeError(`Unknown setting ${prefix}${name}. Allowed here: ${names}.${prefix ? '' : NOT_LISTED}`);
    const entry = schema[name];
    if (value === undefined) continue;
    if (!(entry instanceof Field)) validate(entry, value, `${prefix}${name}.`);
    else if (!entry.accepts(value))
      throw new RangeError(`${prefix}${name} must be ${entry.allowed}; got ${show(value)}.`);
  }
}

/** Animation libraries keep their own state on what they animate, under a symbol or a name such as `_gsap`. */
const isPrivate = (name: string | symbol): boolean => typeof name === 'symbol' || name.startsWith('_');

/** A view of `values` in which each assignment goes through `assign`, apart from those libraries' own. */
function guard<T extends object>(
  values: T,
  children: Map<string | symbol, unknown>,
  assign: (name: string, value: unknown) => void,
): T {
  return new Proxy(values, {
    get: (_, name) => (children.has(name) ? children.get(name) : (values as Tree)[name as string]),
    set(_, name, value: unknown) {
      if (isPrivate(name) && name !== '__proto__') children.set(name, value);
      else assign(name as string, value);
      return true;
    },
    deleteProperty: (_, name) => isPrivate(name) && (children.delete(name), true),
  });
}

const stores = new WeakMap<object, Store<Schema>>();

/** Holds the values of one schema, and the validating view of them that users are given. */
export class Store<S extends Schema> {
  /** Plain values, for reading on every frame. */
  values: Values<S>;
  readonly live: Values<S>;
  /** Grows whenever a value changes. */
  revision = 0;
  readonly listeners = new Set<() => void>();
  private readonly liveValues: Values<S>;
  private readonly clamped = new Set<string>();

  constructor(readonly schema: S) {
    this.values = this.liveValues = defaultsOf(schema) as Values<S>;
    this.live = this.view(schema, this.values, '') as Values<S>;
    stores.set(this.live, this);
  }

  /** The store behind a live settings object. */
  static behind<S extends Schema = Schema>(settings: unknown): Store<S> | undefined {
    return stores.get(unproxied(settings) as object) as Store<S> | undefined;
  }

  /** Applies all of the changes, or none. */
  apply(changes: Changes<S>): void {
    this.commit(this.schema, this.liveValues, changes, '');
  }

  /** While `read` runs, `values` are these. The live settings and their listeners know nothing of it. */
  tryOut(values: Values<S>, read: () => void): void {
    this.values = values;
    try {
      read();
    } finally {
      this.values = this.liveValues;
    }
  }

  private commit(schema: Schema, values: Tree, changes: unknown, prefix: string): void {
    validate(schema, changes, prefix);
    const before = this.revision;
    this.merge(schema, values, changes);
    this.announce(before);
  }

  /** Tells the listeners, if anything has changed since that revision. */
  announce(before: number): void {
    if (this.revision !== before && this.listeners.size) for (const listener of this.listeners) listener();
  }

  /** An ease that overshoots must not stop an animation, so a number that is assigned is brought into its range. */
  private limit(entry: Schema[string] | undefined, value: unknown, path: string): unknown {
    if (!(entry instanceof Field && 'range' in entry.control && Number.isFinite(value))) return value;
    const limited = clamp(value as number, entry.control.range.min, entry.control.range.max);
    if (limited !== value && !this.clamped.has(path)) {
      this.clamped.add(path);
      console.warn(`three-hdr-pipeline: ${path} must be ${entry.allowed}; ${value} was clamped to ${limited}.`);
    }
    return limited;
  }

  private merge(schema: Schema, values: Tree, changes: Tree): void {
    for (const [name, given] of Object.entries(changes)) {
      const [entry, old] = [schema[name], values[name]];
      const value = entry instanceof Field ? entry.read(given) : given;
      if (value === undefined) continue;
      if (!(entry instanceof Field)) this.merge(entry, old as Tree, value as Tree);
      else if (!isSame(old, value)) {
        values[name] = Array.isArray(old) ? Object.assign(old, value) : value;
        this.revision++;
      }
    }
  }

  private view(schema: Schema, values: Tree, prefix: string): Tree {
    const set = (name: string, value: unknown): void =>
      // Assigning undefined is a mistake, unlike leaving it in an options object.
      this.commit(schema, values, { [name]: value === undefined ? 'undefined' : value }, prefix);
    const children = new Map<string | symbol, unknown>();
    for (const [name, entry] of Object.entries(schema)) {
      const value = values[name];
      if (!(entry instanceof Field)) children.set(name, this.view(entry, value as Tree, `${prefix}${name}.`));
      else if (Array.isArray(value)) {
        const setItem = (index: string, item: unknown): void =>
          set(name, Object.assign(copy(value) as object, { [index]: this.limit(entry, item, prefix + name) }));
        children.set(name, guard(value, new Map(), setItem));
      }
    }
    return guard(values, children, (name, value) =>
      set(name, Array.isArray(values[name]) ? value : this.limit(schema[name], value, prefix + name)),
    );
  }
}
