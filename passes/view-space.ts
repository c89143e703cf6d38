import type { Camera } from 'three';
import { inputsOf, type Including } from '../src/gpu/part.js';
import type { View } from './frame.js';
import type viewSpaceShader from './view-space.glsl';

/** Follows any projection whose picture is parallel to the camera's x and y, as those of tiles and headsets are. */
export function setViewSpace(part: Including<typeof viewSpaceShader>, { camera, width, height }: View): void {
  const m = (camera as Camera).projectionMatrix.elements;
  const x = (1 / width - 1 + m[8] - m[12]) / m[0];
  const y = (1 / height - 1 + m[9] - m[13]) / m[5];
  inputsOf(part)
    .set('texelToRay', 2 / (width * m[0]), 2 / (height * m[5]), x, y)
    .set('raysSpread', -m[11]);
}
