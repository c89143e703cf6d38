// The type of the live settings. A colour or a place is read as numbers, but takes more. TypeScript allows that only for
// a property that is written out, so each is listed here.
import type { Rgb } from '../../src/color/matrix.js';
import type { Field } from '../../src/settings/schema.js';
import type { ColorInput, PlaceInput } from '../../src/settings/three-values.js';

type Place = [x: number, y: number];

// prettier-ignore
interface Accessors {
  red: { get red(): Rgb; set red(color: ColorInput) };
  green: { get green(): Rgb; set green(color: ColorInput) };
  blue: { get blue(): Rgb; set blue(color: ColorInput) };
  slope: { get slope(): Rgb; set slope(color: ColorInput) };
  offset: { get offset(): Rgb; set offset(color: ColorInput) };
  power: { get power(): Rgb; set power(color: ColorInput) };
  shadows: { get shadows(): Rgb; set shadows(color: ColorInput) };
  midtones: { get midtones(): Rgb; set midtones(color: ColorInput) };
  highlights: { get highlights(): Rgb; set highlights(color: ColorInput) };
  vignetteColor: { get vignetteColor(): Rgb; set vignetteColor(color: ColorInput) };
  vignetteCenter: { get vignetteCenter(): Place; set vignetteCenter(place: PlaceInput) };
  focusPoint: { get focusPoint(): Place; set focusPoint(place: PlaceInput) };
  spotPoint: { get spotPoint(): Place; set spotPoint(place: PlaceInput) };
}

type TakesMore<Entry> = Entry extends Field<infer Held, infer Input> ? ([Input] extends [Held] ? false : true) : false;

/** The intersection of the accessors for these names. One that is not listed makes it `never`. */
type AccessorsFor<Name> = (
  Name extends keyof Accessors ? (all: Accessors[Name]) => void : (all: never) => void
) extends (all: infer All) => void
  ? All
  : never;

export type Assignable<Group> = {
  -readonly [Name in keyof Group as TakesMore<Group[Name]> extends true ? never : Name]: Group[Name] extends Field<
    infer Held,
    unknown
  >
    ? Held
    : Assignable<Group[Name]>;
} & AccessorsFor<{ [Name in keyof Group]: TakesMore<Group[Name]> extends true ? Name : never }[keyof Group]>;
