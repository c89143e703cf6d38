// Scenes of one unlit grey, so that a pixel's light says how much of it the occlusion has left.
import bunny from '@pmndrs/assets/models/bunny.glb.js';
import * as THREE from 'three';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { createRoom } from '../../demo/scenes/room.ts';
import type { View } from '../scene.ts';

export const GREY = 0.8;

export interface GreyScene extends View {
  name: string;
  geometry: THREE.BufferGeometry;
  /** How far the sky can be hidden from. */
  radius: number;
}

function inGrey(name: string, root: THREE.Object3D, camera: THREE.PerspectiveCamera, radius: number): GreyScene {
  const parts: THREE.BufferGeometry[] = [];
  root.updateMatrixWorld();
  root.traverse((object) => {
    if (!(object instanceof THREE.Mesh) || (object.material as THREE.Material).opacity < 1) return;
    const { index, attributes } = object.geometry as THREE.BufferGeometry;
    const corners = Array.from({ length: (index ?? attributes.position).count }, (_, i) =>
      new THREE.Vector3()
        .fromBufferAttribute(attributes.position, index?.getX(i) ?? i)
        .applyMatrix4(object.matrixWorld),
    );
    parts.push(new THREE.BufferGeometry().setFromPoints(corners));
  });
  const geometry = mergeGeometries(parts);
  const material = new THREE.MeshBasicMaterial({ color: new THREE.Color(GREY, GREY, GREY) });
  return { name, geometry, camera, radius, scene: new THREE.Scene().add(new THREE.Mesh(geometry, material)) };
}

/** The object, two units high, on a floor. */
function onFloor(name: string, object: THREE.Object3D, eye: THREE.Vector3Tuple, radius: number): GreyScene {
  const bounds = new THREE.Box3().setFromObject(object);
  const stand = new THREE.Group().add(object);
  object.position.sub(bounds.getCenter(new THREE.Vector3()).setY(bounds.min.y));
  stand.scale.setScalar(2 / (bounds.max.y - bounds.min.y));
  const floor = new THREE.Mesh(new THREE.CircleGeometry(radius + 2, 64).rotateX(-Math.PI / 2));
  const camera = new THREE.PerspectiveCamera(40, 16 / 9, 0.1, 50);
  camera.position.set(...eye);
  camera.lookAt(0, 0.7, 0);
  return inGrey(name, new THREE.Group().add(stand, floor), camera, radius);
}

export async function createGreyScenes(): Promise<GreyScene[]> {
  const room = createRoom();
  return [
    onFloor('ball', new THREE.Mesh(new THREE.SphereGeometry(1, 96, 48)), [0, 4, 7], 4),
    inGrey('room', room.scene, room.camera as THREE.PerspectiveCamera, 0.75),
    onFloor(
      'model',
      (await new GLTFLoader().setDRACOLoader(new DRACOLoader()).loadAsync(bunny)).scene,
      [1, 2.2, 3.8],
      0.75,
    ),
  ];
}
