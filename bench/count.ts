// What a frame costs on any GPU.
import {
  FloatType,
  RedFormat,
  RGBFormat,
  RGFormat,
  UnsignedByteType,
  type Camera,
  type Object3D,
  type RenderTarget,
  type Texture,
} from 'three';
import { intercept } from '../src/gpu/intercept.ts';
import type { Drawer } from './contenders.ts';

export interface Counts {
  /** Beyond the scene's own. */
  draws: number;
  /** Per output pixel. */
  pixelsWritten: number;
  /** Colour targets other than the scene's and the composer's, per output pixel. */
  targetBytes: number;
}

function bytesPerTexel({ format, type }: Texture): number {
  if (format === RGBFormat) return 4;
  const channels = format === RedFormat ? 1 : format === RGFormat ? 2 : 4;
  return channels * (type === UnsignedByteType ? 1 : type === FloatType ? 4 : 2);
}

/** Watches frames for their draws. `targets` keeps those seen, since a baked LUT is drawn only once. */
export function countDraws({ renderer, render }: Drawer, scene: Object3D, targets: Set<RenderTarget>): Counts {
  const output = renderer.domElement.width * renderer.domElement.height;
  let [draws, pixels, sceneSeen] = [0, 0, false];
  const undo = intercept(renderer, 'render', (original) => (object: Object3D, camera: Camera) => {
    const target = renderer.getRenderTarget();
    const isEmpty = !('material' in object) && !object.children.length;
    if (object === scene && !sceneSeen) sceneSeen = true;
    else if (!isEmpty) {
      draws++;
      pixels += target ? target.width * target.height : output;
      if (target && !target.texture.name.startsWith('EffectComposer')) targets.add(target);
    }
    original.call(renderer, object, camera);
  });
  render();
  undo();

  let bytes = 0;
  for (const { width, height, textures } of targets)
    for (const texture of textures) bytes += width * height * bytesPerTexel(texture);
  return { draws, pixelsWritten: pixels / output, targetBytes: bytes / output };
}
