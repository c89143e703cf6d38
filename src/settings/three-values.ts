// Settings that hold a few numbers also take the objects and strings that an app has for them.
import { Color, type Vector2 } from 'three';
import { unproxied } from './unproxied.js';

export type ColorInput = [r: number, g: number, b: number] | Color | string;
export type PlaceInput = [x: number, y: number] | Vector2;

/** The forms that three reads. It would only warn of another. */
const CSS_COLOR =
  /^(#([\da-f]{3}){1,2}|rgba?\(\s*\d+(%?)\s*(,\s*\d+\3\s*){2}(,[\s\d.]+)?\)|hsla?\([\s\d.]+(,\s*[\d.]+%\s*){2}(,[\s\d.]+)?\))$/i;

const parsed = /* @__PURE__ */ new Color();

/** Linear light in the working space, as three holds a colour. Anything else comes back as it is. */
export function readColor(given: unknown, numbers: number[]): unknown {
  const value = unproxied(given);
  if (typeof value !== 'string') return (value as Color | null)?.isColor ? (value as Color).toArray(numbers) : value;
  const isCss = CSS_COLOR.test(value) || Object.hasOwn(Color.NAMES, value.toLowerCase());
  return isCss ? parsed.setRGB(NaN, NaN, NaN).setStyle(value.toLowerCase()).toArray(numbers) : value;
}

export const readPlace = (value: unknown, numbers: number[]): unknown =>
  (value as Vector2 | null)?.isVector2 ? (value as Vector2).toArray(numbers) : value;
