// A flare and an effect that reads depth in one small picture, for the hosts that `createRig` does not make.
import { vec4 } from 'three/tsl';
import { expect } from 'vitest';
import { card, disc, sceneOf } from './scenes.ts';

export const LAMP_SETTINGS = { exposure: { auto: false }, display: { mapper: 'none', dither: false } };

export const lampBeforeWall = () =>
  sceneOf('#000000', (camera) => [
    disc(camera, 5, [0.25, 0.25], 0.03, [500, 0, 0]),
    card(camera, 9, [0, 0, 1, 1], [0, 0, 0]),
  ]);

export const DISTANCE_AS_GREEN = {
  readsDepth: true,
  glsl: 'vec4 effect(vec4 color, vec2 uv) { return vec4(color.r, distanceAt(uv) / 50.0, 0.0, 1.0); }',
  node: (color, uv, _, { distanceAt }) => vec4(color.r, distanceAt(uv).div(50), 0, 1),
};

/** For a picture of 96 by 96. 9 / 50 is mid-grey. */
export function expectGhostAndDistance(picture) {
  expect(picture.at(56, 56)[0]).toBeGreaterThan(40);
  expect(picture.at(5, 90)).toEqual([0, 118, 0, 255]);
}
