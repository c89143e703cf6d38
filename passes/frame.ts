import type { Camera, RenderTarget, Texture } from 'three';
import type { Gamut } from '../src/color/gamut.js';
import type { SettingsStore } from './settings.js';

/** What a host gives the chain. Hosts keep one and refill it, so that a frame allocates nothing. */
export class Frame {
  color: Texture | null = null;
  width = 0;
  height = 0;
  depth: Texture | null = null;
  camera: Camera | null = null;
  /** Whether the scene is known to have a background, which makes it opaque whatever the clear colour. */
  hasBackground = false;
  /** Null is the canvas. */
  output: RenderTarget | null = null;
  deltaSeconds: number | undefined;
  /** Set where the host will apply the sRGB curve after us: the primaries that it takes its input to be in. */
  hostEncodesFrom: Gamut | null = null;

  /** The settings of an earlier grade pass, whose legacy LUTs wait for the display mapper. */
  gradedWith: SettingsStore | null = null;
  /** Whether an earlier pass has mapped the picture to the display. */
  mapped = false;

  /** Reads the scene from this target. */
  from(source: RenderTarget): this {
    this.color = source.texture;
    // three's composer gives its buffers fractional sizes.
    this.width = Math.floor(source.width);
    this.height = Math.floor(source.height);
    return this;
  }
}
