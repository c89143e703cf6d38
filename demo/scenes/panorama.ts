import * as THREE from 'three';
import { place, type Exhibit } from './exhibit.ts';

/** A dropped .hdr or .exr, around three probes. */
export function createPanorama(source: THREE.Texture): Exhibit {
  const texture = source.clone();
  const scene = Object.assign(new THREE.Scene(), { background: texture, environment: texture });
  const ball = new THREE.SphereGeometry(0.5, 64, 32);
  [
    { color: 0x777777, roughness: 1 },
    { metalness: 1, roughness: 0 },
    { color: 0xc01010, roughness: 0.15 },
  ].forEach((look, i) => {
    place(scene, ball, new THREE.MeshStandardMaterial(look), 1.2 * (i - 1), 0, 0);
  });
  const camera = new THREE.PerspectiveCamera(55, 1, 0.1, 100);
  camera.position.z = 4;
  return { scene, camera, orbitTarget: new THREE.Vector3(), settings: {} };
}
