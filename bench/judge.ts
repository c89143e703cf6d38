import type { WebGLRenderer } from 'three';

/** A picture, and how far it is from the truth. */
export interface Judged {
  name: string;
  /** The root mean square. */
  error: number;
  /** A data URL. */
  picture: string;
}

/** The canvas's red, green and blue, from its bottom row up. */
export function readCodes(renderer: WebGLRenderer): Uint8Array {
  const gl = renderer.getContext();
  const codes = new Uint8Array(4 * gl.drawingBufferWidth * gl.drawingBufferHeight);
  gl.readPixels(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight, gl.RGBA, gl.UNSIGNED_BYTE, codes);
  return codes.filter((_, i) => i % 4 < 3);
}
