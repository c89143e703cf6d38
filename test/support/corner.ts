// Unlit grey scenes for ambient occlusion, in which a pixel's light says how much of the sky it sees.
import * as THREE from 'three';
import { srgbToLinear } from '../../src/color/transfer.ts';

export const GREY = 0.5;

export const unlit = (geometry, color = [GREY, GREY, GREY], look = {}) =>
  new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ color: new THREE.Color(...color), ...look }));

export const floor = (size = 40) => unlit(new THREE.PlaneGeometry(size, size).rotateX(-Math.PI / 2));

export function viewOf(objects, eye, camera = new THREE.PerspectiveCamera(40, 4 / 3, 0.1, 100), goal = [0, 0.5, 0]) {
  camera.position.set(...eye);
  camera.lookAt(...goal);
  camera.updateMatrixWorld();
  return { scene: new THREE.Scene().add(...objects), camera };
}

export const ballOnFloor = (eye = [0, 4, 7], camera = undefined) =>
  viewOf([floor(), unlit(new THREE.SphereGeometry(1, 64, 32).translate(0, 1, 0))], eye, camera);

/** A wall stands on the floor, along the middle row of the picture. */
export const corner = (...more) =>
  viewOf([floor(), unlit(new THREE.PlaneGeometry(40, 2)), ...more], [0, 4, 5], undefined, [0, 0, 0]);

export const visibilityOf = (code) => srgbToLinear(code / 255) / GREY;

/** The RMS error on the floor within 3 of the ball, which hides (1 + x²)^-1.5 of the sky at a distance x. */
export function errorAroundBall(picture, camera) {
  const [caster, point, errors] = [new THREE.Raycaster(), new THREE.Vector3(), []];
  const [ball, ground] = [
    new THREE.Sphere(new THREE.Vector3(0, 1, 0), 1.01),
    new THREE.Plane(new THREE.Vector3(0, 1, 0)),
  ];
  for (let y = 0; y < picture.height; y++) {
    for (let x = 0; x < picture.width; x++) {
      caster.setFromCamera({ x: (2 * x + 1) / picture.width - 1, y: 1 - (2 * y + 1) / picture.height }, camera);
      if (!caster.ray.intersectsSphere(ball) && caster.ray.intersectPlane(ground, point)?.length() < 3)
        errors.push(visibilityOf(picture.at(x, y)[1]) - 1 + (1 + point.lengthSq()) ** -1.5);
    }
  }
  return Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
}
