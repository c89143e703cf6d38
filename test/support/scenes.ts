import * as THREE from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';

export function floatTexture(width, height, colorAt) {
  const data = new Float32Array(4 * width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [r, g, b, a = 1] = colorAt(x, y);
      data.set([r, g, b, a], 4 * ((height - 1 - y) * width + x));
    }
  }
  const texture = new THREE.DataTexture(data, width, height, THREE.RGBAFormat, THREE.FloatType);
  texture.needsUpdate = true;
  return texture;
}

/** Fills the view with a texture. `material.color` scales it. */
export function textureScene(map) {
  const material = new THREE.MeshBasicMaterial({ map, blending: THREE.NoBlending });
  const scene = new THREE.Scene().add(new THREE.Mesh(new THREE.PlaneGeometry(2, 2).translate(0, 0, -1), material));
  return { scene, material, camera: new THREE.OrthographicCamera(-1, 1, 1, -1, 0.1, 10) };
}

/** Exact premultiplied pixels, with y counted from the top. */
export const imageScene = (width, height, colorAt) => textureScene(floatTexture(width, height, colorAt));

export const grey = (value) => [value, value, value];

/** An unlit card that covers a rectangle of the view, given from 0 to 1, at a distance. */
export function card(camera, distance, [left, top, right, bottom], color) {
  const half = camera.isPerspectiveCamera ? distance * Math.tan((camera.fov * Math.PI) / 360) : camera.top;
  const [width, height] = [2 * half * (camera.aspect ?? camera.right / camera.top), 2 * half];
  const material = new THREE.MeshBasicMaterial(color.isTexture ? { map: color } : { color: new THREE.Color(...color) });
  const mesh = new THREE.Mesh(new THREE.PlaneGeometry(width * (right - left), height * (bottom - top)), material);
  mesh.position.set(width * ((left + right) / 2 - 0.5), height * (0.5 - (top + bottom) / 2), -distance);
  return mesh;
}

export function cardScene(camera, ...cards) {
  return { camera, scene: new THREE.Scene().add(...cards.map((terms) => card(camera, ...terms))) };
}

export const perspective = (aspect = 1) => new THREE.PerspectiveCamera(40, aspect, 0.5, 100);

/** An unlit disc that faces the camera. Its centre is given from 0 to 1, and its radius as a fraction of the height. */
export function disc(camera, distance, [x, y], radius, color, look = {}) {
  const height = 2 * distance * Math.tan((camera.fov * Math.PI) / 360);
  const material = new THREE.MeshBasicMaterial({ color: color.isColor ? color : new THREE.Color(...color), ...look });
  const mesh = new THREE.Mesh(new THREE.CircleGeometry(radius * height, 64), material);
  mesh.position.set(height * camera.aspect * (x - 0.5), height * (0.5 - y), -distance);
  return mesh;
}

/** `build` is given the camera, and returns the objects. */
export function sceneOf(background, build, camera = perspective()) {
  const scene = new THREE.Scene();
  for (const object of build(camera)) scene.add(object);
  scene.background = background === null ? null : new THREE.Color(background);
  return { scene, camera };
}

const PANORAMAS = {
  apartment: () => import('@pmndrs/assets/hdri/apartment.exr.js'),
  city: () => import('@pmndrs/assets/hdri/city.exr.js'),
  lobby: () => import('@pmndrs/assets/hdri/lobby.exr.js'),
  park: () => import('@pmndrs/assets/hdri/park.exr.js'),
  venice: () => import('@pmndrs/assets/hdri/venice.exr.js'),
  night: () => import('@pmndrs/assets/hdri/night.exr.js'),
  workshop: () => import('@pmndrs/assets/hdri/workshop.exr.js'),
};

export const panoramaScene = async (name) =>
  textureScene(await new EXRLoader().loadAsync((await PANORAMAS[name]()).default));

/** Lit spheres on a chequered floor, with lamps behind them. Nothing in it is symmetric. */
export function litScene(aspect = 16 / 9) {
  const scene = new THREE.Scene();
  scene.background = new THREE.Color(0.012, 0.018, 0.04);
  const camera = new THREE.PerspectiveCamera(35, aspect, 0.1, 100);
  camera.position.set(0, 1.3, 6);
  camera.lookAt(0, 0.6, 0);
  // Back ends break ties differently on an edge that runs exactly along a row of pixels.
  camera.rotateZ(0.02);
  const sun = new THREE.DirectionalLight(0xfff0dd, 3);
  sun.position.set(3, 4, 3);
  scene.add(sun, new THREE.HemisphereLight(0x88aaff, 0x221100, 0.5));

  const add = (geometry, material, ...position) => {
    const mesh = new THREE.Mesh(geometry, material);
    mesh.position.set(...position);
    scene.add(mesh);
  };
  const tile = new THREE.PlaneGeometry(1, 1).rotateX(-Math.PI / 2);
  const tiles = [0x777777, 0x3a3a3a].map((color) => new THREE.MeshLambertMaterial({ color }));
  for (let x = -4; x <= 4; x++) for (let z = -4; z <= 3; z++) add(tile, tiles[(x + z) & 1], x + 0.13, 0, z + 0.21);
  const ball = new THREE.SphereGeometry(0.5, 32, 16);
  for (const [color, x, z] of [
    [0x2060d0, -1.1, 2.8],
    [0xd03018, 0.1, 0],
    [0x30a040, 1.7, -3],
  ]) {
    add(ball, new THREE.MeshPhongMaterial({ color, shininess: 120, specular: 0x555555 }), x, 0.5, z);
  }
  const lamp = new THREE.SphereGeometry(0.09, 16, 8);
  [
    [60, 25, 4],
    [3, 20, 60],
    [60, 2, 12],
    [40, 40, 30],
    [4, 40, 10],
  ].forEach((color, i) => {
    add(
      lamp,
      new THREE.MeshBasicMaterial({ color: new THREE.Color(...color) }),
      2.3 * i - 5,
      2 + 0.6 * Math.sin(2 * i),
      -9,
    );
  });
  add(
    new THREE.TorusGeometry(0.3, 0.025, 8, 48),
    new THREE.MeshBasicMaterial({ color: new THREE.Color(14, 0.4, 3) }),
    1.9,
    0.45,
    0.2,
  );
  return { scene, camera };
}

export const LIT_FOCUS = { enabled: true, focusDistance: 5.8, focusRange: 1.6, maxBlur: 0.035 };
