// What a thin lens sees: the mean of pinhole pictures from points on its aperture, which agree on the plane of focus.
import * as THREE from 'three';
import { FullScreenQuad } from 'three/addons/postprocessing/Pass.js';
import type { View } from '../scene.ts';

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Steps that fill a square evenly: the inverse of the plastic number, and its square. */
const SPREAD = [0.7548777, 0.5698403];

/**
 * Draws it to the canvas, clipped at white. A pixel is the light at its middle, or if `antialiased` the mean of its four
 * quarters, each clipped.
 */
export function drawThroughLens(
  renderer: THREE.WebGLRenderer,
  { scene, camera }: View,
  focus: number,
  aperture: number,
  points: number,
  antialiased: boolean,
): void {
  const scale = antialiased ? 2 : 1;
  const [width, height] = [renderer.domElement.width, renderer.domElement.height].map((side) => scale * side);
  const [one, sum] = [THREE.HalfFloatType, THREE.FloatType].map(
    (type) =>
      new THREE.WebGLRenderTarget(width, height, {
        type,
        minFilter: THREE.NearestFilter,
        magFilter: THREE.NearestFilter,
      }),
  );
  const adding = { blending: THREE.CustomBlending, blendDst: THREE.OneFactor, depthTest: false };
  const quad = new FullScreenQuad(new THREE.MeshBasicMaterial({ map: one.texture, opacity: 1 / points, ...adding }));
  const pinhole = camera.clone();
  renderer.getContext().getExtension('EXT_float_blend');
  for (let i = 0; i < points; i++) {
    pinhole.position.setFromSphericalCoords(aperture * Math.sqrt((i + 0.5) / points), i * GOLDEN_ANGLE, Math.PI / 2);
    const { elements } = pinhole.projectionMatrix.copy(camera.projectionMatrix);
    elements[8] = (-pinhole.position.x * elements[0]) / focus;
    elements[9] = (-pinhole.position.y * elements[5]) / focus;
    if (antialiased) {
      elements[8] += (2 * ((i * SPREAD[0]) % 1) - 1) / width;
      elements[9] += (2 * ((i * SPREAD[1]) % 1) - 1) / height;
    }
    renderer.autoClear = true;
    renderer.setRenderTarget(one);
    renderer.render(scene, pinhole);
    renderer.autoClear = i === 0;
    renderer.setRenderTarget(sum);
    quad.render(renderer);
  }
  renderer.autoClear = true;
  renderer.setRenderTarget(null);
  quad.material = new THREE.ShaderMaterial({
    uniforms: { sum: { value: sum.texture } },
    vertexShader: 'void main() { gl_Position = vec4(position, 1.0); }',
    fragmentShader: `uniform sampler2D sum;
      void main() {
        vec3 shown = vec3(0.0);
        for (int i = 0; i < 4; i++) shown += min(texelFetch(sum, ${scale} * ivec2(gl_FragCoord.xy) + ${scale - 1} * ivec2(i & 1, i >> 1), 0).rgb, 1.0);
        gl_FragColor = linearToOutputTexel(vec4(shown / 4.0, 1.0));
      }`,
  });
  quad.render(renderer);
  for (const target of [one, sum]) target.dispose();
}
