// John Hable, "Filmic Tonemapping with Piecewise Power Curves".
import { clamp } from './matrix.js';

/** The artist's controls. Any blend of two sets is a valid set. */
export interface FilmicParameters {
  /** 0 to 1: how far the toe sags. Default 0.5. */
  toeStrength: number;
  /** 0 to 1: how much of the range is toe. Default 0.5. */
  toeLength: number;
  /** Stops of range that the shoulder adds. Default 2. */
  shoulderStrength: number;
  /** 0 to 1: how much of the range is shoulder. Default 0.5. */
  shoulderLength: number;
  /** 0 to 1: overshoot, which keeps the top of the curve from going flat. Default 1. */
  shoulderAngle: number;
  /** A power folded into the curve. Default 1. */
  gamma: number;
}

/** The curve by its points: a straight section from (x0, y0) to (x1, y1), and 1.0 at `whitePoint`. */
export interface DirectFilmicParameters {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
  whitePoint: number;
  overshootX?: number;
  overshootY?: number;
  gamma?: number;
}

export interface FilmicCurve {
  /** The input that gives 1.0. */
  readonly whitePoint: number;
  evaluate(x: number): number;
  invert(y: number): number;
}

/** y = offsetY + scaleY * ((x - offsetX) * scaleX) ** power */
export type Segment = [offsetX: number, scaleX: number, offsetY: number, scaleY: number, power: number];

export interface FilmicSegments {
  whitePoint: number;
  x0: number;
  x1: number;
  /** Toe, straight section, shoulder. */
  segments: Segment[];
}

export const FILMIC_DEFAULTS: FilmicParameters = {
  toeStrength: 0.5,
  toeLength: 0.5,
  shoulderStrength: 2,
  shoulderLength: 0.5,
  shoulderAngle: 1,
  gamma: 1,
};

const TINY = 1e-6;

export function toDirectParameters(user: FilmicParameters): DirectFilmicParameters {
  const x0 = 0.5 * clamp(user.toeLength, 0, 1) ** 2.2;
  const y0 = x0 * (1 - clamp(user.toeStrength, 0, 1));
  const straight = (1 - clamp(user.shoulderLength, 1e-5, 1)) * (1 - y0);
  const stops = clamp(user.shoulderStrength, 0, 32);
  const whitePoint = x0 - y0 + 2 ** stops;
  const overshoot = clamp(user.shoulderAngle, 0, 1) * stops;
  return {
    x0,
    y0,
    x1: x0 + straight,
    y1: y0 + straight,
    whitePoint,
    overshootX: 2 * whitePoint * overshoot,
    overshootY: overshoot / 2,
    gamma: user.gamma,
  };
}

export function fitSegments(direct: DirectFilmicParameters): FilmicSegments {
  // Points are nudged apart and into order, so that every section has a width and rises.
  const whitePoint = Math.max(direct.whitePoint, 1e-3);
  const gamma = Math.max(direct.gamma ?? 1, 0.01);
  const x0 = clamp(direct.x0, TINY, whitePoint * (1 - 4 * TINY));
  const y0 = clamp(direct.y0, Math.min(x0, 1) * 1e-4, 1 - 4 * TINY);
  const x1 = clamp(direct.x1, x0 + TINY * whitePoint, whitePoint * (1 - TINY));
  const y1 = clamp(direct.y1, y0 + TINY * Math.min(whitePoint, 2), 1 - TINY);
  // Where the straight section has shrunk to a point, its slope is the user parameters' 1.
  const slope = direct.x1 - direct.x0 > TINY ? (y1 - y0) / (x1 - x0) : Math.min(1, (1 - TINY - y0) / (x1 - x0));
  const straightEndY = y0 + slope * (x1 - x0);

  const endX = whitePoint + Math.max(direct.overshootX ?? 0, 0);
  const endY = (1 + Math.max(direct.overshootY ?? 0, 0)) ** gamma;
  const height = endY - straightEndY ** gamma;
  const shoulderPower = Math.max((gamma * slope * straightEndY ** (gamma - 1) * (endX - x1)) / height, 0.01);
  const shoulder: Segment = [endX, 1 / (x1 - endX), endY, -height, shoulderPower];
  const segments: Segment[] = [
    [0, 1 / x0, 0, y0 ** gamma, (gamma * slope * x0) / y0],
    [x0 - y0 / slope, slope, 0, 1, gamma],
    shoulder,
  ];

  const white = evaluateSegment(shoulder, whitePoint);
  for (const segment of segments) {
    segment[2] /= white;
    segment[3] /= white;
  }
  return { whitePoint, x0, x1, segments };
}

const evaluateSegment = ([offsetX, scaleX, offsetY, scaleY, power]: Segment, x: number): number =>
  offsetY + scaleY * clamp((x - offsetX) * scaleX, 0, 1) ** power;

const invertSegment = ([offsetX, scaleX, offsetY, scaleY, power]: Segment, y: number): number =>
  offsetX + Math.max((y - offsetY) / scaleY, 0) ** (1 / power) / scaleX;

/** Hable's piecewise power curve, from the artist's parameters or from its points. */
export function createFilmicCurve(parameters: Partial<FilmicParameters> | DirectFilmicParameters = {}): FilmicCurve {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  const required = 'whitePoint' in parameters ? ['x0', 'y0', 'x1', 'y1', 'whitePoint'] : [];
  const allowed = required.length ? [...required, 'overshootX', 'overshootY', 'gamma'] : Object.keys(FILMIC_DEFAULTS);
  const values: Record<string, unknown> = Object.fromEntries(given);
  for (const name of [...required, ...Object.keys(values)]) {
    if (!allowed.includes(name))
      throw new TypeError(`createFilmicCurve: unknown parameter ${name}. Use ${allowed.join(', ')}.`);
    if (!Number.isFinite(values[name]))
      throw new RangeError(`createFilmicCurve: ${name} must be a finite number, got ${String(values[name])}.`);
  }

  const direct = 'whitePoint' in parameters ? parameters : toDirectParameters({ ...FILMIC_DEFAULTS, ...values });
  const { whitePoint, x0, x1, segments } = fitSegments(direct);
  const evaluate = (x: number): number => evaluateSegment(segments[x < x0 ? 0 : x < x1 ? 1 : 2], x);
  const [y0, y1] = [evaluate(x0), evaluate(x1)];
  return { whitePoint, evaluate, invert: (y) => invertSegment(segments[y < y0 ? 0 : y < y1 ? 1 : 2], y) };
}
