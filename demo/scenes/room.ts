import * as THREE from 'three';
import { RoundedBoxGeometry } from 'three/addons/geometries/RoundedBoxGeometry.js';
import { glow, hash, paint, place, type Exhibit, type Triple } from './exhibit.ts';

const matte = (color: number, roughness = 0.9): THREE.MeshStandardMaterial =>
  new THREE.MeshStandardMaterial({ color, roughness });

/** `at` is the middle of its underside. */
function block(room: THREE.Object3D, size: Triple, look: THREE.Material, at: Triple, rounding = 0.008): THREE.Mesh {
  return place(room, new RoundedBoxGeometry(...size, 3, rounding), look, at[0], at[1] + size[1] / 2, at[2]);
}

function addShell(room: THREE.Object3D): void {
  const map = paint(512, 512, (u, v) => {
    const board = Math.floor(48 * u);
    const tone = 0.8 + 0.25 * hash(board, Math.floor(5 * v + hash(board))) + 0.06 * hash(512 * u);
    return [0.46 * tone, 0.3 * tone, 0.17 * tone];
  });
  const [plaster, paintwork] = [matte(0xe6e0d6), matte(0xf2f0ea, 0.5)];
  block(room, [8, 0.1, 8], new THREE.MeshStandardMaterial({ map, roughness: 0.55 }), [1.4, -0.1, 1.8]);
  block(room, [8, 4, 0.1], plaster, [1.4, 0, -2.05]);
  block(room, [0.1, 4, 8], matte(0xb9c7bf), [-2.45, 0, 1.8]);
  block(room, [8, 0.1, 0.03], paintwork, [1.4, 0, -1.99]);
  block(room, [0.03, 0.1, 8], paintwork, [-2.39, 0, 1.8]);
  block(room, [1.1, 0.7, 0.04], matte(0x3a2c22), [0.3, 1.25, -1.98]);
  block(room, [1, 0.6, 0.05], matte(0xd9b48a), [0.3, 1.3, -1.98]);
  block(room, [2.6, 0.016, 1.8], matte(0xd8d2c4), [0.3, 0, -0.1]);
}

function addSofa(room: THREE.Object3D, wood: THREE.Material): void {
  const cloth = matte(0x7f95a8);
  block(room, [2.1, 0.18, 0.85], cloth, [0.3, 0.12, -1.45], 0.04);
  block(room, [2.1, 0.62, 0.16], cloth, [0.3, 0.2, -1.82], 0.06);
  for (const side of [-1, 1]) {
    block(room, [0.18, 0.5, 0.9], cloth, [0.3 + 1.06 * side, 0.12, -1.44], 0.06);
    block(room, [0.95, 0.16, 0.72], cloth, [0.3 + 0.48 * side, 0.3, -1.36], 0.06);
    block(room, [0.93, 0.44, 0.17], cloth, [0.3 + 0.48 * side, 0.45, -1.66], 0.07).rotation.x = -0.18;
    const cushion = new THREE.SphereGeometry(0.22, 32, 16)
      .scale(1, 0.9, 0.4)
      .rotateX(-0.35)
      .rotateY(-0.5 * side);
    place(room, cushion, matte(side < 0 ? 0xe0a83c : 0xeee8dc), 0.3 + 0.72 * side, 0.63, -1.45);
    for (const z of [-1.8, -1.1]) block(room, [0.05, 0.12, 0.05], wood, [0.3 + side, 0, z]);
  }
}

function addShelves(room: THREE.Object3D, wood: THREE.Material): void {
  const covers = [0xa8453a, 0xe4dccb, 0x3f5f74, 0x6f8560, 0xd1a257].map((color) => matte(color));
  for (const z of [-1.3, 0]) block(room, [0.34, 1.75, 0.03], wood, [-2.2, 0, z]);
  for (let shelf = 0; shelf < 5; shelf++) {
    const y = 0.08 + 0.41 * shelf;
    block(room, [0.34, 0.03, 1.3], wood, [-2.2, y, -0.65]);
    for (let book = 0; shelf < 4 && book < 7 + 9 * hash(shelf); book++) {
      const size: Triple = [0.18 + 0.06 * hash(book), 0.2 + 0.12 * hash(book, shelf), 0.052];
      const z = shelf % 2 ? -1.25 + 0.056 * book : -0.05 - 0.056 * book;
      block(room, size, covers[Math.floor(5 * hash(shelf, book))], [-2.22, y + 0.03, z], 0.004);
    }
  }
}

function addTable(room: THREE.Object3D, wood: THREE.Material): void {
  place(room, new THREE.CylinderGeometry(0.5, 0.5, 0.035, 64), wood, 0.3, 0.4, -0.15);
  for (const angle of [0.5, 2.6, 4.7]) {
    const [x, z] = [0.3 + 0.36 * Math.cos(angle), -0.15 + 0.36 * Math.sin(angle)];
    place(room, new THREE.CylinderGeometry(0.024, 0.014, 0.4, 16), wood, x, 0.2, z);
  }
  for (let i = 0; i < 3; i++)
    place(room, new THREE.SphereGeometry(0.045), matte(0xf08a24, 0.5), 0.42 + 0.07 * i, 0.46, -0.1 + 0.06 * (i % 2));
  block(room, [0.28, 0.035, 0.2], matte(0xe4dccb), [0.1, 0.418, -0.05]).rotation.y = 0.4;
  const glass = new THREE.MeshStandardMaterial({ color: 0xcfe8e4, roughness: 0.1, transparent: true, opacity: 0.35 });
  place(room, new THREE.CylinderGeometry(0.05, 0.07, 0.26, 32), glass, 0.25, 0.548, -0.38).castShadow = false;
}

function addLampAndPouf(room: THREE.Object3D): void {
  const brass = new THREE.MeshStandardMaterial({ color: 0xc9a45c, roughness: 0.35, metalness: 0.6 });
  place(room, new THREE.CylinderGeometry(0.16, 0.17, 0.03, 48), brass, -1.5, 0.015, -1.6);
  place(room, new THREE.CylinderGeometry(0.009, 0.009, 1.5, 12), brass, -1.5, 0.75, -1.6);
  place(room, new THREE.SphereGeometry(0.14, 48, 24), glow(4, 3, 1.8), -1.5, 1.6, -1.6);
  place(room, new THREE.SphereGeometry(0.3, 48, 24).scale(1, 0.65, 1), matte(0xc4694a), -0.85, 0.17, 0.35);
}

/** An ordinary lit room, whose light comes mostly from all around. Only ambient occlusion ties its furniture down. */
export function createRoom(): Exhibit {
  const scene = new THREE.Scene();
  const wood = matte(0xb98d5f, 0.6);
  addShell(scene);
  addSofa(scene, wood);
  addShelves(scene, wood);
  addTable(scene, wood);
  addLampAndPouf(scene);
  const daylight = new THREE.DirectionalLight(0xfff4e4, 1);
  daylight.position.set(4, 3, 2);
  scene.add(daylight, new THREE.HemisphereLight(0xf4f6ff, 0xc9b8a4, 2.1));
  scene.background = new THREE.Color(0xe6e0d6);
  const camera = new THREE.PerspectiveCamera(42, 16 / 9, 0.1, 50);
  const orbitTarget = new THREE.Vector3(-0.45, 0.65, -0.9);
  camera.position.set(1.7, 1.5, 2.5);
  camera.lookAt(orbitTarget);
  return { scene, camera, orbitTarget, settings: {} };
}
