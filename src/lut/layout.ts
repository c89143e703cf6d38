// Nothing in a picture says how its LUT is laid out. A strong grade must not sway the guess, so each test here
// asks only for what all grades share, and the usual layout wins unless the evidence is clear.

export const LAYOUTS = ['slices', 'slices-flipped', 'hald'] as const;

/** A strip or grid of blue slices with green rising downwards, the same with green rising upwards, or a Hald image. */
export type LutLayout = (typeof LAYOUTS)[number];

export interface LutPicture {
  width: number;
  height: number;
  size: number;
  /** From 0 to 1. */
  value(pixel: number, channel: number): number;
}

type Locate = (r: number, g: number, b: number) => number;

/** Finds the pixel that holds a node. */
export function locator(layout: LutLayout, { width, size }: LutPicture): Locate {
  const columns = width / size;
  const slices: Locate = (r, g, b) => r + size * (b % columns) + width * (g + size * Math.floor(b / columns));
  if (layout === 'hald') return (r, g, b) => r + size * (g + size * b);
  return layout === 'slices' ? slices : (r, g, b) => slices(r, size - 1 - g, b);
}

/** The mean over a spread of lines through the cube. */
function meanOverLines(size: number, measure: (u: number, v: number) => number): number {
  const places = Array.from({ length: Math.min(size, 17) }, (_, i) =>
    Math.round((i * (size - 1)) / (Math.min(size, 17) - 1)),
  );
  return places.reduce((sum, u) => places.reduce((inner, v) => inner + measure(u, v), sum), 0) / places.length ** 2;
}

const lightness = ({ value }: LutPicture, pixel: number): number =>
  0.27 * value(pixel, 0) + 0.53 * value(pixel, 1) + 0.2 * value(pixel, 2);

/** How far the colour travels along the green and blue axes. A wrong layout sends it to and fro. */
function travel(layout: LutLayout, picture: LutPicture): number {
  const at = locator(layout, picture);
  const { size, value } = picture;
  return meanOverLines(size, (u, v) => {
    let sum = 0;
    for (let step = 1; step < size; step++) {
      for (let i = 0; i < 3; i++) {
        sum += Math.abs(value(at(u, step, v), i) - value(at(u, step - 1, v), i));
        sum += Math.abs(value(at(u, v, step), i) - value(at(u, v, step - 1), i));
      }
    }
    return sum;
  });
}

/** How much lighter the colour gets from one place to another on each axis, read as slices. */
function rises(picture: LutPicture, from: number, to: number): number[] {
  const at = locator('slices', picture);
  const axes: Locate[] = [at, (step, u, v) => at(u, step, v), (step, u, v) => at(u, v, step)];
  return axes.map((along) =>
    meanOverLines(picture.size, (u, v) => lightness(picture, along(to, u, v)) - lightness(picture, along(from, u, v))),
  );
}

/** Some stacks of strips have the size of one larger cube. Read as that, red and green fall back midway. */
export function restartsAt(picture: LutPicture, period: number): boolean {
  const [within, across] = [rises(picture, 0, period - 1), rises(picture, period - 1, period)];
  return [0, 1].every((axis) => Math.abs(within[axis]) > 0.05 && across[axis] / within[axis] < -0.6);
}

/** The likeliest layout, and another that fits as well, if there is one. */
export function guessLayout(picture: LutPicture, fileName: string): { layout: LutLayout; rival?: LutLayout } {
  const { width, height, size } = picture;
  if (width === height) {
    const [slices, hald] = [travel('slices', picture), travel('hald', picture)];
    if (hald < 0.8 * slices) return { layout: 'hald' };
    if (slices >= 0.8 * hald && hald > 0)
      return /hald/i.test(fileName) ? { layout: 'hald' } : { layout: 'slices', rival: 'hald' };
  }
  // A grade may invert or turn colours, but it does so on all three axes. Upside down, green alone goes against the others.
  const [red, green, blue] = rises(picture, 0, size - 1);
  if (green * (red + blue) > -0.002) return { layout: 'slices' };
  const isClear = green < 0 && Math.min(red, blue) > -0.03;
  return isClear ? { layout: 'slices-flipped' } : { layout: 'slices', rival: 'slices-flipped' };
}
