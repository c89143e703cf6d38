// The dark end of the passage: a hall from z = 0 to 18, and a tunnel from there to z = -16.
import * as THREE from 'three';
import { glow, hash, paint, paintSky, place, type Triple } from './exhibit.ts';
import { Fire } from './fire.ts';

const PINK: Triple = [9, 0.25, 2.2];
const CYAN: Triple = [0.15, 3.6, 8];
const AMBER: Triple = [9, 3, 0.3];

/** What polished metal sees in here. */
const paintSurroundings = (): THREE.Texture =>
  paintSky(512, ({ x, y, z }) => {
    const angle = Math.atan2(x, z);
    const tube = Math.abs(y) < 0.5 && Math.abs(x) > 0.35 && Math.cos(6 * angle - 1) > 0.95;
    if (tube) return (x < 0 ? PINK : CYAN).map((v) => v * (y < -0.1 ? 0.08 : 0.3));
    // The strings of bulbs, and the fire.
    const warmth = 0.2 * THREE.MathUtils.smoothstep(y, 0.75, 0.9) + 0.8 * THREE.MathUtils.smoothstep(-x, 0.95, 0.99);
    if (warmth > 0.01) return AMBER.map((v) => v * warmth + 0.1 * warmth);
    return [0.012, 0.012, 0.02].map((v) => v * (1.4 + y));
  });

function archPath(radius: number, height: number): THREE.Path {
  return new THREE.Path()
    .moveTo(-radius, 0)
    .lineTo(-radius, height)
    .absarc(0, height, radius, Math.PI, 0, true)
    .lineTo(radius, 0);
}

function neonArch(radius: number, thickness: number): THREE.BufferGeometry {
  const points = archPath(radius, 1.7)
    .getSpacedPoints(60)
    .map(({ x, y }) => new THREE.Vector3(x, y, 0));
  return new THREE.TubeGeometry(new THREE.CatmullRomCurve3(points), 80, thickness, 6);
}

/** A wall with an arch through it, reaching back from z = 0. */
export function archedWall(halfWidth: number, height: number, radius: number, depth: number): THREE.BufferGeometry {
  const outline = [
    [halfWidth, 0],
    [halfWidth, height],
    [-halfWidth, height],
    [-halfWidth, 0],
  ].map(([x, y]) => new THREE.Vector2(x, y));
  const shape = new THREE.Shape([...archPath(radius, 1.7).getPoints(20), ...outline]);
  return new THREE.ExtrudeGeometry(shape, { depth, bevelEnabled: false }).translate(0, 0, -depth);
}

export function buildHall(scene: THREE.Scene): Fire {
  const envMap = paintSurroundings();
  const surface = (color: number, roughness: number, metalness = 0): THREE.MeshStandardMaterial =>
    new THREE.MeshStandardMaterial({ color, roughness, metalness, envMap, envMapIntensity: metalness ? 1 : 0.06 });
  const [stone, iron, gold, chrome] = [
    surface(0x77747a, 0.75),
    surface(0x555555, 0.4, 1),
    surface(0xffdca8, 0.12, 1),
    surface(0xffffff, 0.03, 1),
  ];
  // Shadows cast by back faces leak sunlight along the foot of a wall.
  stone.shadowSide = THREE.FrontSide;
  const room = new THREE.Group();

  place(room, archedWall(6.5, 6, 1.8, 15.6), stone, 0, 0, 0);
  place(room, new THREE.BoxGeometry(13, 0.5, 19), stone, 0, 5.75, 9);
  place(room, new THREE.BoxGeometry(13, 6, 0.5), stone, 0, 3, 18.5);
  const [pillar, tube] = [new THREE.BoxGeometry(0.7, 5.5, 0.7), new THREE.CapsuleGeometry(0.028, 3.2)];
  for (const [side, light] of [
    [-1, PINK],
    [1, CYAN],
  ] as const) {
    place(room, new THREE.BoxGeometry(0.5, 6, 19), stone, 6.25 * side, 3, 9);
    for (let z = 1.5; z < 17; z += 3) {
      place(room, pillar, stone, 4.6 * side, 2.75, z);
      place(room, tube, glow(...light), 4.12 * side, 2.2, z + 0.2);
    }
    const lamp = new THREE.PointLight(new THREE.Color(...light), 0.9, 14);
    lamp.position.set(2.9 * side, 2.3, 5);
    scene.add(lamp);
  }

  for (let i = 0; i < 6; i++)
    place(room, neonArch(1.72, 0.02), glow(...[AMBER, PINK, CYAN][i % 3]), 0, 0, 0.1 - 2.2 * i);
  const [bulb, bulbLight] = [new THREE.SphereGeometry(0.028, 10, 6), glow(60, 32, 11)];
  for (let i = 0; i < 60; i++) {
    const across = ((i % 15) / 7 - 1) * 4.2;
    place(room, bulb, bulbLight, across, 3.5 + 0.07 * across ** 2 + 0.08 * hash(i), 1.5 + 3 * Math.floor(i / 15));
  }

  const bowl = [
    [0.3, 0],
    [0.28, 0.06],
    [0.07, 0.14],
    [0.06, 0.5],
    [0.3, 0.6],
    [0.52, 0.82],
    [0.48, 0.82],
    [0, 0.7],
  ];
  place(
    room,
    new THREE.LatheGeometry(
      bowl.map(([x, y]) => new THREE.Vector2(x, y)),
      40,
    ),
    iron,
    -1.25,
    0,
    9.2,
  );
  place(room, new THREE.CylinderGeometry(0.42, 0.46, 0.7, 40), stone, 1.25, 0.35, 9.4);
  place(room, new THREE.TorusKnotGeometry(0.33, 0.11, 160, 24), gold, 1.25, 1.27, 9.4).rotation.y = -0.4;
  const ball = new THREE.SphereGeometry(1, 48, 24);
  for (const [x, z, radius] of [
    [2.5, 5.5, 0.6],
    [-2.4, 4, 0.45],
    [-1.9, 11.6, 0.3],
  ])
    place(room, ball, chrome, x, radius, z).scale.setScalar(radius);

  // The polished floor is a see-through layer over the room's mirror image.
  const mirror = room.clone();
  mirror.scale.y = -1;
  const polish = Object.assign(surface(0x3a3a40, 0.45), { transparent: true, opacity: 0.9, depthWrite: false });
  place(scene, new THREE.PlaneGeometry(13, 34.6).rotateX(-Math.PI / 2), polish, 0, 0, 1.7).renderOrder = -1;
  place(scene, new THREE.BoxGeometry(13, 6, 0.1), stone, 0, -3.01, -15.7);
  // The doorway's mirror image: the terrace at the top, then the sky.
  const map = paint(1, 32, (_, v) => new THREE.Color(1.5, 3, 6).lerp(new THREE.Color(16, 11, 7), v ** 1.5).toArray());
  place(scene, new THREE.PlaneGeometry(3.6, 3.6), new THREE.MeshBasicMaterial({ map }), 0, -1.81, -15.58);

  const fire = new Fire(1.5, 5);
  fire.position.set(-1.25, 0.76, 9.2);
  scene.add(room, mirror, fire);
  return fire;
}
