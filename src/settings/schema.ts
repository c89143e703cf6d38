// A setting is declared once. Its type, default, validation and control all follow from the declaration,
// and the comment above it is both its tooltip in an editor and its row in the manual.
import type { Rgb } from '../color/matrix.js';
import { readColor, readPlace, type ColorInput, type PlaceInput } from './three-values.js';
import { unproxied } from './unproxied.js';

export interface Range {
  min: number;
  max: number;
  unit?: string;
  /** A narrower range for the slider. */
  slider?: [number, number];
}

export type Control =
  | { kind: 'number'; range: Range }
  | { kind: 'vector'; range: Range; parts: string[] }
  | { kind: 'flag' }
  | { kind: 'choice'; choices: readonly string[] }
  | { kind: 'object' }
  | { kind: 'fixed' };

/** Paths of other settings, and values: it holds while any one of them matches. `*` is any value but null. */
export type Condition = Record<string, unknown[]>;

const scratch: number[] = [];

/** `Input` is all that may be given for it. It is held, and read back, as `T`. */
export class Field<T, Input = T> {
  /** Never there: it carries the type. */
  declare readonly input: Input;
  /** The control shows while all of these hold. */
  readonly shownWhen: Condition[] = [];
  /** See `fadingFlag`. */
  readonly strengths?: string[];

  constructor(
    readonly initial: T,
    readonly control: Control,
    /** Completes "must be …". */
    readonly allowed: string,
    private readonly isAllowed: (value: unknown) => boolean,
    private readonly convert: (value: unknown, numbers: number[]) => unknown = unproxied,
  ) {}

  accepts(value: unknown): boolean {
    return this.isAllowed(this.read(value));
  }

  /** What is given for it, in the form that it holds. `numbers` may be filled for that. */
  read(value: unknown, numbers = scratch): unknown {
    numbers.length = 0;
    return this.convert(value, numbers);
  }
}

export interface Schema {
  [name: string]: Field<unknown> | Schema;
}

export type Values<S> = { -readonly [K in keyof S]: S[K] extends Field<infer T, unknown> ? T : Values<S[K]> };

export type Changes<S> = { -readonly [K in keyof S]?: S[K] extends Field<unknown, infer T> ? T : Changes<S[K]> };

const within = (value: unknown, { min, max }: Range): boolean =>
  typeof value === 'number' && value >= min && value <= max;

const describe = ({ min, max, unit }: Range): string => `from ${min} to ${max}${unit ? ` (${unit})` : ''}`;

export function number(initial: number, min: number, max: number, more?: Omit<Range, 'min' | 'max'>): Field<number> {
  const range = { min, max, ...more };
  return new Field(initial, { kind: 'number', range }, `a number ${describe(range)}`, (value) => within(value, range));
}

/** `other` names another form that it takes, and reads that. */
export function vector<T extends number[], Input = T>(
  initial: T,
  parts: string[],
  range: Range,
  other?: [name: string, read: (value: unknown, numbers: number[]) => unknown],
): Field<T, Input> {
  const accepts = (value: unknown): boolean => {
    if (!Array.isArray(value) || value.length !== parts.length) return false;
    for (let i = 0; i < parts.length; i++) if (!within(value[i], range)) return false;
    return true;
  };
  return new Field(
    initial,
    { kind: 'vector', range, parts },
    `[${parts.join(', ')}], each ${describe(range)}${other ? `, or ${other[0]}` : ''}`,
    accepts,
    other?.[1],
  );
}

export const rgb = (initial: Rgb, min: number, max: number, slider: [number, number]): Field<Rgb, ColorInput> =>
  vector(initial, ['r', 'g', 'b'], { min, max, slider }, ['a Color or a CSS colour', readColor]);

/** A place in the picture: [0, 0] is the top left, [1, 1] the bottom right. */
export const point = (): Field<[x: number, y: number], PlaceInput> =>
  vector([0.5, 0.5], ['x', 'y'], { min: 0, max: 1 }, ['a Vector2', readPlace]);

export const flag = (initial: boolean): Field<boolean> =>
  new Field(initial, { kind: 'flag' }, 'true or false', (value) => typeof value === 'boolean');

/** The switch of an effect. A blend keeps it on throughout, and fades these settings of its group from 0. */
export const fadingFlag = (initial: boolean, ...strengths: string[]): Field<boolean> =>
  Object.assign(flag(initial), { strengths });

/** The first choice is the default, unless another is named. */
export const choice = <const T extends string>(choices: readonly T[], initial: NoInfer<T> = choices[0]): Field<T> =>
  new Field<T>(initial, { kind: 'choice', choices }, `one of '${choices.join("', '")}'`, (value) =>
    choices.includes(value as T),
  );

/** An object known by an `isSomething` mark, as in three, or null. */
export const object = <T>(marks: string[], allowed: string): Field<T | null> =>
  new Field<T | null>(
    null,
    { kind: 'object' },
    `${allowed} or null`,
    (value) => value === null || marks.some((mark) => (value as Record<string, unknown>)?.[mark] === true),
  );

/** Hides the controls of these settings while they have no effect. */
export function when<S extends Schema | Field<unknown>>(condition: Condition, settings: S): S {
  if (settings instanceof Field) settings.shownWhen.push(condition);
  else for (const child of Object.values(settings)) when(condition, child);
  return settings;
}

/** One schema with the settings of all. Groups of the same name are joined, and a setting may be shared. */
export function joinSchemas(schemas: readonly Schema[], prefix = ''): Schema {
  const joined: Schema = {};
  for (const [name, entry] of schemas.flatMap((schema) => Object.entries(schema))) {
    const other = joined[name];
    if (!other || other === entry) joined[name] = entry;
    else if (other instanceof Field || entry instanceof Field) throw new Error(`${prefix}${name} is declared twice.`);
    else joined[name] = joinSchemas([other, entry], `${prefix}${name}.`);
  }
  return joined;
}
