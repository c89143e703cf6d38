// Stands in for your app's scene: a lit knot, with lamps far brighter than white behind it.
import * as THREE from 'three';

export const scene = new THREE.Scene();

const knot = new THREE.Mesh(
  new THREE.TorusKnotGeometry(0.7, 0.24, 160, 24),
  new THREE.MeshStandardMaterial({ color: 0xd0502a, roughness: 0.3 }),
);
const sun = new THREE.DirectionalLight(0xffffff, 3);
sun.position.set(2, 3, 4);
scene.add(knot, sun, new THREE.AmbientLight(0x8899ff, 0.8));

for (let i = 0; i < 14; i++) {
  const color = new THREE.Color().setHSL(i / 14, 1, 0.6).multiplyScalar(4);
  const lamp = new THREE.Mesh(new THREE.SphereGeometry(0.07), new THREE.MeshBasicMaterial({ color }));
  lamp.position.set(7 * Math.cos(0.449 * i), 4 * Math.sin(0.449 * i), -9);
  scene.add(lamp);
}

export const camera = new THREE.PerspectiveCamera(40, 1, 0.1, 100);
camera.position.z = 5;

export function animate(milliseconds: number): void {
  knot.rotation.y = milliseconds / 3000;
}

/** Calls `setSize` now, and whenever the window changes. */
export function fillWindow(setSize: (width: number, height: number) => void): void {
  const resize = (): void => {
    camera.aspect = innerWidth / innerHeight;
    camera.updateProjectionMatrix();
    setSize(innerWidth, innerHeight);
  };
  addEventListener('resize', resize);
  resize();
}
