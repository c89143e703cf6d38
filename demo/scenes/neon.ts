import * as THREE from 'three';
import { glow, place, type Exhibit, type Triple } from './exhibit.ts';

/** A tube bent along a curve in the plane, which is given for 0 to 1. */
function tube(curve: (fraction: number) => [number, number]): THREE.BufferGeometry {
  const points = Array.from({ length: 161 }, (_, i) => new THREE.Vector3(...curve(i / 160), 0));
  return new THREE.TubeGeometry(new THREE.CatmullRomCurve3(points), 320, 0.022, 8);
}

const around = (radius: (angle: number) => number): THREE.BufferGeometry =>
  tube(
    (fraction) =>
      [Math.sin, Math.cos].map((wave) => radius(2 * Math.PI * fraction) * wave(2 * Math.PI * fraction)) as [
        number,
        number,
      ],
  );

/** Tubes of every hue on black, with no settings at all. */
export function createNeon(): Exhibit {
  const scene = Object.assign(new THREE.Scene(), { background: new THREE.Color('#000000') });
  const sign = new THREE.Group();
  const parts: [THREE.BufferGeometry, Triple, Triple][] = [
    [around((angle) => 0.62 + 0.2 * Math.cos(5 * angle)), [10, 0.15, 0.3], [-1.75, 0.25, 0]],
    [around(() => 0.78), [0.15, 0.8, 12], [0, 0.25, 0]],
    [
      tube((fraction) => [0.5 * Math.sin(6 * Math.PI * fraction), 0.5 * Math.sin(4 * Math.PI * fraction)]),
      [10, 0.3, 7],
      [0, 0.25, 0.2],
    ],
    [
      tube(
        (fraction) =>
          [Math.sin, Math.cos].map((wave) => (0.08 + 0.72 * fraction) * wave(21 * fraction)) as [number, number],
      ),
      [0.3, 8, 1.2],
      [1.75, 0.25, 0],
    ],
    [tube((fraction) => [5 * fraction - 2.5, 0.1 * Math.sin(12 * Math.PI * fraction)]), [11, 4, 0.2], [0, -0.95, 0]],
  ];
  for (const [geometry, light, position] of parts) place(sign, geometry, glow(...light), ...position);
  const camera = new THREE.PerspectiveCamera(36, 1, 0.1, 100);
  camera.position.z = 7.2;
  return {
    scene: scene.add(sign),
    camera,
    orbitTarget: new THREE.Vector3(),
    settings: {},
    pose: (seconds) => void (sign.rotation.y = 0.3 * Math.sin(0.4 * seconds)),
  };
}
