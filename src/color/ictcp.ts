import { gamutToGamut } from './gamut.js';
import { invert, mapRgb, multiply, scaleRgb, transform, type Matrix, type Rgb } from './matrix.js';
import { nitsToPq, pqToNits } from './transfer.js';

// ITU-R BT.2100
const over4096 = (m: Matrix): Matrix => m.map((row) => scaleRgb(row, 1 / 4096)) as Matrix;
const REC2020_TO_LMS = over4096([
  [1688, 2146, 262],
  [683, 2951, 462],
  [99, 309, 3688],
]);
export const LMS_TO_ICTCP = over4096([
  [2048, 2048, 0],
  [6610, -13613, 7003],
  [17933, -17390, -543],
]);

export const REC709_TO_LMS = multiply(REC2020_TO_LMS, gamutToGamut('rec709', 'rec2020'));
export const LMS_TO_REC709 = invert(REC709_TO_LMS);
export const ICTCP_TO_LMS = invert(LMS_TO_ICTCP);

/** Linear Rec.709, whose 1.0 is `unitNits`, to ICtCp. Wider colours have negative components. */
export const rec709ToIctcp = (rgb: Rgb, unitNits = 100): Rgb =>
  transform(
    LMS_TO_ICTCP,
    mapRgb(transform(REC709_TO_LMS, rgb), (v) => nitsToPq(v * unitNits)),
  );

export const ictcpToRec709 = (ictcp: Rgb, unitNits = 100): Rgb =>
  transform(
    LMS_TO_REC709,
    mapRgb(transform(ICTCP_TO_LMS, ictcp), (v) => pqToNits(v) / unitNits),
  );

/** ITU-R BT.2124, between linear Rec.709 colours. 1 is a just noticeable difference. */
export function deltaEItp(a: Rgb, b: Rgb, unitNits: number): number {
  const [p, q] = [rec709ToIctcp(a, unitNits), rec709ToIctcp(b, unitNits)];
  return 720 * Math.hypot(p[0] - q[0], (p[1] - q[1]) / 2, p[2] - q[2]);
}
