import { clamp } from '../color/matrix.js';
import type { Picture } from './picture.js';

// ITU-R BT.2100, non-constant luminance
const [KR, KG, KB] = [0.2627, 0.678, 0.0593];

/** The top left `width` × `height` of a picture as 10-bit narrow-range Y'CbCr 4:2:0. Both must be even. */
export function toI420P10(picture: Picture, width: number, height: number): Uint16Array {
  const pixels = width * height;
  const planes = new Uint16Array(1.5 * pixels);
  const { rgba } = picture;
  for (let y = 0; y < height; y += 2) {
    for (let x = 0; x < width; x += 2) {
      let [blue, red] = [0, 0];
      for (let corner = 0; corner < 4; corner++) {
        const column = x + (corner & 1);
        const row = y + (corner >> 1);
        const at = 4 * ((picture.height - 1 - row) * picture.width + column);
        const luma = KR * rgba[at] + KG * rgba[at + 1] + KB * rgba[at + 2];
        planes[row * width + column] = Math.round(64 + 876 * clamp(luma, 0, 1));
        blue += (rgba[at + 2] - luma) / (8 * (1 - KB));
        red += (rgba[at] - luma) / (8 * (1 - KR));
      }
      const chroma = pixels + (y * width) / 4 + x / 2;
      planes[chroma] = Math.round(512 + 896 * clamp(blue, -0.5, 0.5));
      planes[chroma + pixels / 4] = Math.round(512 + 896 * clamp(red, -0.5, 0.5));
    }
  }
  return planes;
}
