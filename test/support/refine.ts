import * as THREE from 'three';
import { expect } from 'vitest';
import { chainOf } from '../../passes/chain/members.ts';
import { linearToSrgb, srgbToLinear } from '../../src/color/transfer.ts';
import { Pixels } from './pixels.ts';

/** Draws as an app on demand would, until the picture has settled. Gives every frame. */
export async function refine(rig, most = 80) {
  const frames = [];
  do {
    expect(frames.length, 'frames until it has settled').toBeLessThan(most);
    frames.push(await rig.frame());
    await chainCatchesUp(rig);
  } while (!rig.hdr.status.settled);
  return frames;
}

/** Lets the read-backs of the last frame arrive. */
export const chainCatchesUp = ({ hdr }) => chainOf(hdr).catchUp();

/** Wires a fifth of a pixel wide, a glossy knot and a lamp 30 times white, for a picture this many rows high. */
export function wiresAndKnot(rows, background = '#202830') {
  const camera = new THREE.PerspectiveCamera(40, 4 / 3, 0.5, 50);
  const pixel = (2 * 5 * Math.tan(Math.PI / 9)) / rows;
  const scene = new THREE.Scene().add(new THREE.DirectionalLight(0xffffff, 3).translateX(1).translateZ(1));
  scene.background = background && new THREE.Color(background);
  const add = (geometry, material, x, y) => scene.add(new THREE.Mesh(geometry.translate(x, y, -5), material));
  // three roughens a MeshStandardMaterial by how far it curves within a pixel, so a larger picture has another material.
  const glossy = new THREE.MeshPhongMaterial({ color: 0xc03020, specular: 0x444444, shininess: 300 });
  add(new THREE.TorusKnotGeometry(0.7, 0.2, 96, 12), glossy, 0.9, 0);
  add(
    new THREE.CircleGeometry(0.3, 48),
    new THREE.MeshBasicMaterial({ color: new THREE.Color(30, 30, 30) }),
    -1.4,
    1.1,
  );
  for (let i = 0; i < 6; i++) {
    const wire = new THREE.PlaneGeometry(pixel / 5, 2).rotateZ(0.07 + 0.11 * i);
    add(wire, new THREE.MeshBasicMaterial({ color: 0xdddddd }), -2 + 0.3 * i, -0.5);
  }
  return { scene, camera };
}

/** The mean of each block, as light or as codes. */
export function shrink({ width, height, data }, factor, asCodes) {
  const [to, from] = asCodes ? [(v) => v, (v) => v] : [srgbToLinear, linearToSrgb];
  const sums = new Float32Array(data.length / factor ** 2);
  data.forEach((code, i) => {
    const [x, y] = [(i >> 2) % width, Math.floor(i / 4 / width)].map((at) => Math.floor(at / factor));
    sums[4 * (y * (width / factor) + x) + (i & 3)] += to(code / 255) / factor ** 2;
  });
  return new Pixels(
    width / factor,
    height / factor,
    sums.map((value) => 255 * from(value)),
  );
}

export const rmsGap = (a, b) =>
  Math.sqrt(a.data.reduce((sum, code, i) => sum + (code - b.data[i]) ** 2, 0) / (0.75 * a.data.length));
