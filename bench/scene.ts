import panorama from '@pmndrs/assets/hdri/venice.exr.js';
import * as THREE from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';

export interface View {
  scene: THREE.Scene;
  camera: THREE.PerspectiveCamera;
}

export const FOCUS_DISTANCE = 6;

/** Unlit, so that it costs little. Most of it is out of focus, which is the dear case for depth of field. */
export async function createView(): Promise<View> {
  const map = await new EXRLoader().loadAsync(panorama);
  const scene = new THREE.Scene();
  const add = (
    geometry: THREE.BufferGeometry,
    look: THREE.MeshBasicMaterialParameters,
    x: number,
    y: number,
    z: number,
  ): void => {
    scene.add(new THREE.Mesh(geometry.translate(x, y, z), new THREE.MeshBasicMaterial(look)));
  };
  add(new THREE.PlaneGeometry(48, 24), { map, color: new THREE.Color(0.25, 0.25, 0.25) }, 0, 0, -30);
  add(new THREE.SphereGeometry(0.9, 48, 24), { map }, 0.2, -0.3, -FOCUS_DISTANCE - 0.5);
  add(new THREE.SphereGeometry(0.4, 48, 24), { map, color: 0xff8866 }, -1.1, -0.5, -2.6);
  add(new THREE.TorusGeometry(0.5, 0.015, 8, 96), { color: new THREE.Color(16, 0.5, 3) }, 2, 0.2, -FOCUS_DISTANCE);
  for (let i = 0; i < 12; i++) {
    const color = new THREE.Color().setHSL(i / 12, 0.8, 0.6).multiplyScalar(60);
    add(new THREE.SphereGeometry(0.06, 12, 6), { color }, 1.9 * i - 10.5, -3.5 + 1.5 * Math.sin(i), -22);
  }
  return { scene, camera: new THREE.PerspectiveCamera(40, 16 / 9, 0.5, 50) };
}

/** Grain of all sizes, about as strong as that of wood or concrete. */
function createGrain(repeats: number): THREE.Texture {
  const SIDE = 256;
  const noise = (x: number, y: number): number => THREE.MathUtils.seededRandom(1 + x + 4 * SIDE * y) - 0.5;
  const codes = new Uint8Array(4 * SIDE * SIDE).fill(255);
  for (let i = 0; i < SIDE * SIDE; i++) {
    const octaves = [0, 1, 2, 3].map((level) => noise(((i % SIDE) >> level) + SIDE * level, (i / SIDE) >> level));
    codes.fill(200 + 14 * octaves.reduce((sum, each) => sum + each), 4 * i, 4 * i + 3);
  }
  const texture = new THREE.DataTexture(codes, SIDE, SIDE);
  texture.repeat.set(repeats, repeats / 2);
  texture.wrapS = texture.wrapT = THREE.RepeatWrapping;
  const filters = { magFilter: THREE.LinearFilter, minFilter: THREE.LinearMipmapLinearFilter, generateMipmaps: true };
  return Object.assign(texture, filters, { colorSpace: THREE.SRGBColorSpace, needsUpdate: true });
}

/** The same objects and some boxes, with grain on them, as texture can set off a search for edges. */
export async function createTexturedView(behind: 'wall' | 'white'): Promise<View> {
  const view = await createView();
  const { scene } = view;
  const [wall, ...objects] = scene.children as THREE.Mesh<THREE.BufferGeometry, THREE.MeshBasicMaterial>[];
  const map = createGrain(2);
  for (const { material } of objects) material.map &&= map;
  for (let i = 0; i < 12; i++) {
    const material = new THREE.MeshBasicMaterial({ map, color: new THREE.Color().setHSL(i / 12, 0.6, 0.5) });
    scene.add(
      new THREE.Mesh(new THREE.BoxGeometry(1, 2, 1).translate(1.7 * i - 9.5, 1.5, -11 - 2 * (i % 4)), material),
    );
  }
  wall.material.map = createGrain(8);
  if (behind === 'white') scene.remove(wall).background = new THREE.Color('#ffffff');
  return view;
}

/** A thousand dull boxes. */
export function createCrowd(): View {
  const scene = new THREE.Scene();
  const box = new THREE.BoxGeometry(0.2, 0.2, 0.2);
  for (let i = 0; i < 1000; i++) {
    const mesh = new THREE.Mesh(
      box,
      new THREE.MeshBasicMaterial({ color: new THREE.Color().setHSL(i / 61, 0.7, 0.35) }),
    );
    mesh.position.set(0.32 * (i % 40) - 6.24, 0.28 * Math.floor(i / 40) - 3.36, -10 - Math.sin(i));
    scene.add(mesh);
  }
  return { scene, camera: new THREE.PerspectiveCamera(40, 16 / 9, 0.5, 50) };
}
