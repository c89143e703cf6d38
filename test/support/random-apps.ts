// Small apps, put together at random from what three offers. None knows of this package.
import * as THREE from 'three';
import { random } from './numbers.ts';

export const SIZE = [48, 32];
const CURVES = ['No', 'Linear', 'Reinhard', 'Cineon', 'ACESFilmic', 'AgX', 'Neutral'];
const VERTEX = 'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }';
const RAW_INPUTS = 'uniform mat4 projectionMatrix, modelViewMatrix;';

const BLENDS = {
  opaque: {},
  'see-through': { transparent: true },
  premultiplied: { transparent: true, premultipliedAlpha: true },
  additive: { transparent: true, blending: THREE.AdditiveBlending, depthWrite: false },
  multiply: { transparent: true, blending: THREE.MultiplyBlending, premultipliedAlpha: true },
  hole: { blending: THREE.NoBlending },
  screen: {
    transparent: true,
    blending: THREE.CustomBlending,
    blendSrc: THREE.OneFactor,
    blendDst: THREE.OneMinusSrcColorFactor,
    blendSrcAlpha: THREE.OneFactor,
    blendDstAlpha: THREE.OneMinusSrcAlphaFactor,
  },
};

const uniformsOf = (color, alpha) => ({ result: { value: new THREE.Vector4(...color, alpha) } });

/** Each takes a colour, which may be far above white, and an alpha. */
const MATERIALS = {
  basic: (color, opacity) => new THREE.MeshBasicMaterial({ color, opacity }),
  'not tone mapped': (color, opacity) => new THREE.MeshBasicMaterial({ color, opacity, toneMapped: false }),
  lit: (emissive, opacity) => new THREE.MeshLambertMaterial({ color: 0x808080, emissive, opacity }),
};
const SHADERS = {
  // These may write an alpha of up to 2.
  shader: (color, alpha) =>
    new THREE.ShaderMaterial({
      uniforms: uniformsOf(color, 2 * alpha),
      vertexShader: VERTEX,
      fragmentShader: 'uniform vec4 result; void main() { gl_FragColor = result - 0.1; }',
    }),
  raw: (color, alpha) =>
    new THREE.RawShaderMaterial({
      uniforms: uniformsOf(color, 2 * alpha),
      vertexShader: `${RAW_INPUTS} attribute vec3 position; ${VERTEX}`,
      fragmentShader: 'uniform highp vec4 result; void main() { gl_FragColor = result; }',
    }),
};

/** The renderer's parameters, the function that builds the app, and its choices in words. */
export function randomApp(seed, isWebGl) {
  const story = [];
  let next = random(Math.imul(seed + 1, 0x9e3779b1));
  const pick = (choices) => choices[Math.floor(next() * choices.length)];
  const tell = (choices) => (story.push(pick(choices)), story.at(-1));
  const color = (level = 1) => new THREE.Color(next(), next(), next()).multiplyScalar(level);

  const [antialias, alpha] = [next() < 0.5, next() < 0.5];
  const parameters = {
    antialias,
    alpha,
    ...(isWebGl && pick([{}, {}, { premultipliedAlpha: false }, { preserveDrawingBuffer: true }])),
  };
  const curve = tell(CURVES);
  const background = tell(['no background', 'a colour', 'a colour', 'a clear colour', 'a picture']);
  const fog = tell(['no fog', 'no fog', 'fog', "the background's fog"]);
  const drawing = tell(['one draw', 'one draw', 'own clear', 'no clear', 'an overlay', 'two views', 'an inset']);
  const kinds = { ...MATERIALS, ...(isWebGl && SHADERS) };
  // On WebGPURenderer, alpha holds an opaque background's coverage, so a hole's rim is not exact: see docs/in-your-app.md.
  const mayCut = isWebGl || (background === 'no background' && alpha);
  const blends = Object.keys(BLENDS).filter((name) => mayCut || name !== 'hole');
  const objects = Array.from({ length: 4 }, () => [tell(Object.keys(kinds)), tell(blends)]);

  function build(renderer) {
    next = random(seed + 7);
    Object.assign(renderer, { toneMapping: THREE[`${curve}ToneMapping`], toneMappingExposure: pick([1, 0.6, 1.7]) });
    const [scene, overlay] = [new THREE.Scene(), new THREE.Scene()];
    const camera = new THREE.PerspectiveCamera(50, 1.5, 0.5, 30);
    const paint = color();
    if (background === 'a colour') scene.background = paint;
    if (background === 'a clear colour') renderer.setClearColor(paint, pick(alpha || isWebGl ? [1, 0.5, 0] : [1]));
    if (background === 'a picture') {
      const bytes = Uint8Array.from({ length: 16 }, (_, i) => (i % 4 === 3 ? 255 : 256 * next()));
      scene.background = Object.assign(new THREE.DataTexture(bytes, 2, 2), {
        colorSpace: THREE.SRGBColorSpace,
        needsUpdate: true,
      });
    }
    if (fog !== 'no fog') scene.fog = new THREE.Fog(fog === 'fog' ? color() : paint, 2, 9);
    for (const each of [scene, overlay]) each.add(new THREE.DirectionalLight(0xffffff, 3).translateZ(2));
    objects.forEach(([kind, blend], i) => {
      // In WebGPURenderer's float buffer, screening with more than white gives negative light, which is black for us.
      const level = blend === 'screen' && !isWebGl ? 0.1 : pick([0.1, 1, 1, 4, 50]);
      const material = Object.assign(kinds[kind](color(level), pick([0, 0.3, 0.7, 1])), BLENDS[blend]);
      const mesh = new THREE.Mesh(new THREE.CircleGeometry(1.5, 5), material);
      mesh.position.set(3 * next() - 1.5, 2 * next() - 1, -3.5 - 3 * next());
      mesh.rotation.set(next(), next(), next());
      (drawing === 'an overlay' && i === 3 ? overlay : scene).add(mesh);
    });

    const [width, height] = SIZE;
    const view = (x, y, ...size) => {
      renderer.setViewport(x, y, ...size);
      renderer.setScissor(x, y, ...size);
      renderer.render(scene, camera);
    };
    renderer.autoClear = !['own clear', 'no clear', 'an overlay'].includes(drawing);
    const draws = {
      'an overlay'() {
        renderer.clear();
        renderer.render(scene, camera);
        renderer.clearDepth();
        renderer.render(overlay, camera);
      },
      'two views'() {
        renderer.setScissorTest(true);
        view(0, 0, width / 2, height);
        view(width / 2, 4, width / 2 - 4, height - 8);
      },
      'an inset'() {
        renderer.setScissorTest(false);
        view(0, 0, width, height);
        renderer.setScissorTest(true);
        view(4, 4, width / 3, height / 2);
      },
    };
    const before = () => {
      scene.rotation.z += 0.4;
      if (drawing === 'own clear') renderer.clear();
    };
    return { scene, camera, before, draw: draws[drawing] };
  }
  return { parameters, build, story: `${JSON.stringify(parameters)} ${story.join(', ')}` };
}
