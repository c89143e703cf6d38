import { expect } from 'vitest';
import * as THREE from 'three';
import { createRig } from './rig.ts';

/** A draw would turn each NaN into the driver's own, so the bits are uploaded as the pass's input. */
export async function expectNanToBeBlack() {
  const { hdr, renderer, composer, frame } = await createRig('three', {
    width: 16,
    height: 16,
    fresh: true,
    settings: { exposure: { auto: false } },
  });
  // NVIDIA's NaN, the quiet one, a signalling one and a negative one.
  const nans = [0x7fff, 0x7e00, 0x7c01, 0xffff];
  const bits = Uint16Array.from({ length: 4 * 256 }, (_, i) =>
    i % 4 === 3 ? 0x3c00 : i % 16 < 4 ? nans[(i >> 4) % 4] : 0,
  );
  const texture = Object.assign(new THREE.DataTexture(bits, 16, 16, THREE.RGBAFormat, THREE.HalfFloatType), {
    needsUpdate: true,
  });
  hdr.renderToScreen = true;
  const input = { texture, width: 16, height: 16, samples: 0 };
  const draw = () => frame.call({ renderer, render: () => hdr.render(renderer, composer.writeBuffer, input) });
  expect(Math.max(...(await draw()).data.filter((_, i) => i % 4 < 3))).toBe(0);
  // Infinity.
  bits.fill(0x7c00, 0, 3);
  texture.needsUpdate = true;
  expect((await draw()).at(0, 15)).toEqual([255, 255, 255, 255]);
}
