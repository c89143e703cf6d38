// Rational fits from Sucker Punch's "HDR Display Support in Infamous Second Son and Infamous First Light".

const polynomial = (x: number, descending: number[]): number => descending.reduce((sum, term) => sum * x + term);

/** PQ for 0.01 to 1400 nits. */
export function nitsToPqFast(nits: number): number {
  const x = nits / 100;
  return (
    polynomial(x, [533095.76, 47438306.2, 29063622.1, 575216.76, 383.09104, 0.000487781]) /
    polynomial(x, [66391357.4, 81884528.2, 4182885.1, 10668.404, 1])
  );
}

/** The sRGB decoding for signals from 0 to 2.7. */
export const srgbToLinearFast = (signal: number): number =>
  polynomial(signal, [5.873392, 0.2533932, 0.07841727, 0]) / polynomial(signal, [0.1470415, -1.2869875, 6.3594828, 1]);
