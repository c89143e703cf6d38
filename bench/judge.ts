/** A picture, and how far it is from the truth. */
export interface Judged {
  name: string;
  /** The root mean square. */
  error: number;
  /** The same against an antialiased truth, where there is one. */
  antialiasedError?: number;
  /** A data URL. */
  picture: string;
}

/** The canvas's red, green and blue, from its top row down. Call it in the same task as the draw. */
export function readCodes(canvas: HTMLCanvasElement): Uint8ClampedArray {
  const { width, height } = canvas;
  const pen = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D;
  pen.drawImage(canvas, 0, 0);
  return pen.getImageData(0, 0, width, height).data.filter((_, i) => i % 4 < 3);
}
