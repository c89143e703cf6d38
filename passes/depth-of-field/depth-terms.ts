import type { Camera, PerspectiveCamera } from 'three';
import type { Gpu } from '../../src/gpu/gpu.js';
import type { Kernel } from '../../src/gpu/kernel.js';

/** Tells distance.glsl how to undo the camera's depth. Read anew each frame, so any change to the camera holds at once. */
export function bindDepthTerms(kernel: Kernel, camera: Camera, { backend, depthEncoding: encoding }: Gpu): void {
  const m = camera.projectionMatrix.elements;
  const logarithmic = encoding !== 'projected' && m[11] !== 0;
  kernel.option('LOG_DEPTH', logarithmic);

  if (logarithmic) {
    const { near, far } = camera as PerspectiveCamera;
    const floor = Math.max(near, 1e-6);
    if (encoding === 'log-1') kernel.set('depthTerms', Math.log2(far + 1), 0, 0, -1);
    else kernel.set('depthTerms', Math.log2(far / floor), Math.log2(floor), 0, 0);
    return;
  }

  // With z = scale * depth + bias in clip space, distance = (z m15 - m14) / (z m11 - m10).
  const scale = camera.reversedDepth || backend === 'webgpu' ? 1 : 2;
  const bias = 1 - scale;
  const sign = camera.reversedDepth ? -1 : 1;
  kernel.set(
    'depthTerms',
    sign * scale * m[15],
    sign * (bias * m[15] - m[14]),
    sign * scale * m[11],
    sign * (bias * m[11] - m[10]),
  );
}
