// What the two back ends have in common.
import {
  BufferGeometry,
  Float32BufferAttribute,
  FloatType,
  HalfFloatType,
  LinearFilter,
  NearestFilter,
  UnsignedByteType,
  type RenderTargetOptions,
} from 'three';
import type { Format } from './gpu.js';

const TYPES = { glow: HalfFloatType, byte: UnsignedByteType, half: HalfFloatType, float: FloatType };

export function targetOptions(format: Format, filtered: boolean): RenderTargetOptions {
  const filter = filtered ? LinearFilter : NearestFilter;
  return { type: TYPES[format], minFilter: filter, magFilter: filter, depthBuffer: false };
}

/** One triangle that covers the screen. */
export const createTriangle = (): BufferGeometry =>
  new BufferGeometry().setAttribute('position', new Float32BufferAttribute([-1, -1, 0, 3, -1, 0, -1, 3, 0], 3));

export function flipRows(rgba: Float32Array, width: number): Float32Array {
  const flipped = new Float32Array(rgba.length);
  const row = 4 * width;
  for (let at = 0; at < rgba.length; at += row) flipped.set(rgba.subarray(at, at + row), rgba.length - at - row);
  return flipped;
}
