import type { Color } from 'three';
import type { Rgb } from '../src/color/matrix.js';
import type { Clear } from '../src/gpu/scene-patch.js';

/** The background's alpha is to come out as 1, even from an 8-bit buffer that has rounded it down. */
const ALPHA_ROUNDING = 1.002;

/** What lies behind the scene, and how the scene's coverage of it can be read. */
export class FlatBackground {
  /** Whether it is one colour, and not a picture. */
  flat = false;
  opacity = 1;
  /** The colour that the app typed, in the working space. */
  readonly color: Rgb = [0, 0, 0];
  /** The premultiplied light that the buffer holds there. three's composer may clear to the encoded colour. */
  readonly cleared: Rgb = [0, 0, 0];
  /** The alpha that the buffer holds there. Where it is under 1, alpha runs from it to 1 with the scene's coverage. */
  clearedAlpha = 1;
  /** From this alpha up, the picture is opaque, and alpha holds only the coverage. */
  opaqueAlpha = 1;
  /** False if other passes may have overwritten that alpha, or if it could not be written. */
  coverageIsKnown = false;

  /** Whether the page shows through it. */
  get transparent(): boolean {
    return this.opacity < 1;
  }

  /** `shown` is what the scene itself has behind it: a colour, a picture, or nothing but the clear colour. */
  read(shown: Color | 'picture' | null, clear: Clear, isUntouched: boolean): void {
    const { color, cleared } = this;
    // A headset that shows the room clears to nothing, whatever colour the scene has.
    const own = shown === 'picture' || (clear.target && clear.alpha < 1) ? null : shown;
    this.opacity = own || shown === 'picture' ? 1 : Math.min(clear.alpha, 1);
    (own ?? clear.color).toArray(color);
    if (clear.target) clear.written.toArray(cleared);
    else for (let i = 0; i < 3; i++) cleared[i] = color[i] * this.opacity;
    const isBlack = cleared[0] + cleared[1] + cleared[2] === 0;
    this.clearedAlpha = clear.target && clear.alpha >= 1 ? clear.writtenAlpha : this.opacity;
    this.opaqueAlpha = this.transparent ? 1 : this.clearedAlpha / ALPHA_ROUNDING;
    this.flat = shown !== 'picture' && !(isBlack && (this.transparent || this.clearedAlpha === 1));
    this.coverageIsKnown = this.transparent || isBlack || (isUntouched && this.clearedAlpha < 1);
  }
}
