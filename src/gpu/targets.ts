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
