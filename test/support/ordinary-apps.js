// Small apps of the kinds that three's own examples show. None knows of this package. Each sets its renderer up, and
// returns its scene and camera, and `draw` if it draws more than once a frame.
import * as THREE from 'three';
import { OutlineEffect } from 'three/addons/effects/OutlineEffect.js';

function stage(background, [x, y, z] = [0, 1.5, 6]) {
  const scene = new THREE.Scene();
  if (background !== null) scene.background = new THREE.Color(background);
  const camera = new THREE.PerspectiveCamera(45, 1.6, 0.1, 200);
  camera.position.set(x, y, z);
  camera.lookAt(0, 0.3, 0);
  const add = (geometry, material, ...position) => {
    const mesh = new THREE.Mesh(geometry, material);
    mesh.position.set(position[0] ?? 0, position[1] ?? 0, position[2] ?? 0);
    scene.add(mesh);
    return mesh;
  };
  const light = (sunIntensity, skyIntensity) => {
    const sun = new THREE.DirectionalLight(0xfff4e5, sunIntensity);
    sun.position.set(3, 6, 4);
    scene.add(sun, new THREE.HemisphereLight(0xddeeff, 0x554433, skyIntensity));
    return sun;
  };
  return { scene, camera, add, light };
}

function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

function painted(paint) {
  const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 64 });
  paint(canvas.getContext('2d'));
  return Object.assign(new THREE.CanvasTexture(canvas), { colorSpace: THREE.SRGBColorSpace });
}

const gradient = (from, to, radial) =>
  painted((pen) => {
    pen.fillStyle = radial ? pen.createRadialGradient(32, 32, 0, 32, 32, 32) : pen.createLinearGradient(0, 0, 0, 64);
    pen.fillStyle.addColorStop(0, from);
    pen.fillStyle.addColorStop(1, to);
    pen.fillRect(0, 0, 64, 64);
  });

const knot = () => new THREE.TorusKnotGeometry(0.7, 0.25, 96, 12);
const floor = (size) => new THREE.PlaneGeometry(size, size).rotateX(-Math.PI / 2);
const hue = (turns) => new THREE.Color().setHSL(turns, 0.7, 0.5, THREE.SRGBColorSpace);

export const APPS = {
  'a character on a foggy floor'(renderer) {
    const app = stage(0xa0a0a0);
    renderer.shadowMap.enabled = true;
    app.scene.fog = new THREE.Fog(0xa0a0a0, 6, 25);
    app.light(2, 1.2).castShadow = true;
    app.add(floor(100), new THREE.MeshPhongMaterial({ color: 0xbbbbbb, depthWrite: false }), 0, -1).receiveShadow =
      true;
    app.add(new THREE.CapsuleGeometry(0.5, 1.2), new THREE.MeshStandardMaterial({ color: 0xb05030 })).castShadow = true;
    const grid = new THREE.GridHelper(40, 20, 0x000000, 0x000000).translateY(-0.99);
    Object.assign(grid.material, { opacity: 0.2, transparent: true });
    app.scene.add(grid);
    return app;
  },

  'instanced wireframes and a label with the linear curve'(renderer) {
    const app = stage(0xf0f0f0);
    Object.assign(renderer, { toneMapping: THREE.LinearToneMapping, toneMappingExposure: 0.9 });
    app.light(1.5, 1);
    const balls = new THREE.InstancedMesh(new THREE.IcosahedronGeometry(0.3, 1), new THREE.MeshPhongMaterial(), 24);
    for (let i = 0; i < balls.count; i++) {
      balls.setMatrixAt(i, new THREE.Matrix4().setPosition(0.8 * (i % 6) - 2, 0.8 * Math.floor(i / 6) - 1, 0));
      balls.setColorAt(i, hue(i / 24));
    }
    const label = new THREE.Sprite(new THREE.SpriteMaterial({ map: gradient('#204080', '#20408000'), opacity: 0.8 }));
    app.scene.add(balls, label.translateX(2.9));
    app.add(
      new THREE.BoxGeometry(5, 3.4, 1),
      new THREE.MeshBasicMaterial({ color: 0x333333, wireframe: true }),
      0,
      0.2,
    );
    return app;
  },

  'a product on white with ACES'(renderer) {
    const app = stage(0xffffff);
    renderer.toneMapping = THREE.ACESFilmicToneMapping;
    renderer.shadowMap.enabled = true;
    app.light(3, 1).castShadow = true;
    app.add(knot(), new THREE.MeshStandardMaterial({ color: 0xd02020, roughness: 0.5 }), 0, 0.5).castShadow = true;
    app.add(floor(9), new THREE.ShadowMaterial({ opacity: 0.3 }), 0, -1).receiveShadow = true;
    app.add(
      new THREE.PlaneGeometry(1.5, 1.5),
      new THREE.MeshBasicMaterial({ color: 0x20c060, toneMapped: false }),
      2.4,
      1,
    );
    return app;
  },

  'normals with Neutral'(renderer) {
    const app = stage(0x202428);
    renderer.toneMapping = THREE.NeutralToneMapping;
    for (const x of [-2.2, 0, 2.2]) app.add(knot(), new THREE.MeshNormalMaterial({ flatShading: x > 0 }), x, 0.3);
    return app;
  },

  'a graph on a transparent canvas'() {
    const app = stage(null);
    const next = seeded(3);
    const points = Array.from(
      { length: 40 },
      () => new THREE.Vector3(6 * next() - 3, 4 * next() - 1.7, 2 * next() - 1),
    );
    app.light(1.2, 1.5);
    for (const { x, y, z } of points)
      app.add(
        new THREE.SphereGeometry(0.14),
        new THREE.MeshLambertMaterial({ color: hue(next()), transparent: true, opacity: 0.75 }),
        x,
        y,
        z,
      );
    const links = new THREE.LineBasicMaterial({ color: 0xffffff, transparent: true, opacity: 0.3 });
    app.scene.add(new THREE.Line(new THREE.BufferGeometry().setFromPoints(points), links));
    return app;
  },

  'a landscape in haze with AgX'(renderer) {
    const app = stage(0xcfe3f5, [0, 3, 12]);
    Object.assign(renderer, { toneMapping: THREE.AgXToneMapping, toneMappingExposure: 1.4 });
    app.scene.fog = new THREE.FogExp2(0xcfe3f5, 0.04);
    app.light(2.5, 1);
    app.add(floor(300), new THREE.MeshLambertMaterial({ color: 0x6a8f3a }), 0, -1);
    const trees = new THREE.InstancedMesh(
      new THREE.ConeGeometry(0.8, 3, 5),
      new THREE.MeshPhongMaterial({ color: 0x2d6a3e }),
      120,
    );
    const next = seeded(5);
    for (let i = 0; i < 120; i++)
      trees.setMatrixAt(i, new THREE.Matrix4().makeTranslation(60 * next() - 30, 0.5, 6 - 60 * next()));
    app.scene.add(trees);
    return app;
  },

  'glass and panes over a picture with Cineon'(renderer) {
    const app = stage(null);
    Object.assign(renderer, { toneMapping: THREE.CineonToneMapping, toneMappingExposure: 0.8 });
    app.scene.background = gradient('#3070d0', '#ffffff');
    app.light(2, 1);
    app.add(knot(), new THREE.MeshStandardMaterial({ color: 0xe0a020 }), 0, 0.3, -1.5);
    app.add(
      new THREE.SphereGeometry(0.9),
      new THREE.MeshPhysicalMaterial({ transmission: 1, thickness: 0.6, roughness: 0.3 }),
      -1,
      0.3,
      1,
    );
    for (let i = 0; i < 3; i++)
      app.add(
        new THREE.PlaneGeometry(2, 2),
        new THREE.MeshBasicMaterial({ color: hue(i / 3), transparent: true, opacity: 0.4 }),
        1 + 0.6 * i,
        0.4 * i,
        0.3 * i,
      );
    return app;
  },

  'a night scene with Reinhard'(renderer) {
    const app = stage(0x000000);
    Object.assign(renderer, { toneMapping: THREE.ReinhardToneMapping, toneMappingExposure: 0.5 });
    const lamp = new THREE.PointLight(0xffcc88, 1.5);
    lamp.position.set(0.8, 0.6, 1.5);
    app.scene.add(lamp, new THREE.AmbientLight(0x4060ff, 0.1));
    app.add(floor(20), new THREE.MeshStandardMaterial({ color: 0x909090 }), 0, -1);
    app.add(new THREE.BoxGeometry(1.5, 1.5, 1.5), new THREE.MeshStandardMaterial({ color: 0xc09060 }), -0.8, -0.25);
    return app;
  },

  'a galaxy of additive sprites'() {
    const app = stage(0x000008);
    const next = seeded(7);
    const look = {
      map: gradient('#ffffff', '#000000', true),
      blending: THREE.AdditiveBlending,
      depthWrite: false,
      opacity: 0.3,
    };
    const materials = [0xff8040, 0x4080ff].map((color) => new THREE.SpriteMaterial({ ...look, color }));
    for (let i = 0; i < 250; i++) {
      const [radius, angle] = [0.3 + 3 * next(), 6.3 * next()];
      const sprite = new THREE.Sprite(materials[+(radius > 1.5)]);
      sprite.position.set(radius * Math.cos(angle), 0.3 + 0.5 * radius * Math.sin(angle), 0);
      sprite.scale.setScalar(0.6);
      app.scene.add(sprite);
    }
    return app;
  },

  'a shooter with a sky and a weapon'(renderer) {
    const [sky, world, hand] = [stage(null), stage(null), stage(null)];
    renderer.autoClear = false;
    sky.add(
      new THREE.SphereGeometry(50),
      new THREE.MeshBasicMaterial({ map: gradient('#002090', '#ffe0b0'), side: THREE.BackSide }),
    );
    for (const each of [world, hand]) each.light(1.8, 1);
    world.add(floor(14), new THREE.MeshLambertMaterial({ color: 0x807060 }), 0, -1);
    world.add(new THREE.BoxGeometry(1, 3, 1), new THREE.MeshLambertMaterial({ color: 0x4070a0 }), -1, 0.5, 2);
    hand.add(
      new THREE.CylinderGeometry(0.4, 0.7, 4).rotateZ(1),
      new THREE.MeshPhongMaterial({ color: 0x303030 }),
      1,
      -1.2,
    );
    const draw = () => {
      renderer.clear();
      renderer.render(sky.scene, sky.camera);
      renderer.clearDepth();
      renderer.render(world.scene, world.camera);
      renderer.clearDepth();
      renderer.render(hand.scene, hand.camera);
    };
    return { ...world, draw };
  },

  'two views and a map'(renderer) {
    const app = stage(0x87b5d8);
    app.light(1.8, 1);
    app.add(knot(), new THREE.MeshLambertMaterial({ color: 0xe07030 }));
    const above = stage(null, [0, 6, 0.1]).camera;
    const draw = () => {
      const { width, height } = renderer.domElement;
      renderer.setViewport(0, 0, width, height);
      renderer.render(app.scene, app.camera);
      renderer.setScissorTest(true);
      for (const set of ['setScissor', 'setViewport']) renderer[set](8, 8, width / 4, height / 4);
      renderer.render(app.scene, above);
      renderer.setScissorTest(false);
    };
    return { ...app, draw, needsWebGl: true };
  },

  'custom shaders under ACES'(renderer) {
    const app = stage(0x101820);
    renderer.toneMapping = THREE.ACESFilmicToneMapping;
    const vertexShader =
      'varying vec2 v; void main() { v = uv; gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }';
    const shader = (result, look) =>
      new THREE.ShaderMaterial({
        vertexShader,
        fragmentShader: `varying vec2 v; void main() { gl_FragColor = ${result}; }`,
        ...look,
      });
    app.add(new THREE.PlaneGeometry(4, 4), shader('vec4(v, 0.5 + 0.5 * sin(9.0 * v.x), 1.0)'), -1.5, 0.3, -1);
    // As many examples do, it leaves the canvas to clamp its alpha.
    app.add(
      new THREE.PlaneGeometry(3, 3),
      shader('vec4(1.0, 0.9, 0.6, 0.1 / distance(v, vec2(0.5)) - 0.25)', { transparent: true }),
      1,
      0.3,
    );
    return { ...app, needsWebGl: true };
  },

  'toons with OutlineEffect'(renderer) {
    const app = stage(0x444488);
    app.light(2, 0.6);
    for (let i = 0; i < 4; i++)
      app.add(new THREE.SphereGeometry(0.7), new THREE.MeshToonMaterial({ color: hue(i / 4) }), 1.6 * i - 2.4, 0.3);
    const outline = new OutlineEffect(renderer, { defaultThickness: 0.012 });
    return { ...app, draw: () => outline.render(app.scene, app.camera), needsWebGl: true };
  },
};
