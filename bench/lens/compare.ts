// Each depth of field against the ground truth, all clipped at white. Ours is told the lens. The peers have no such
// model, so each gets the best of a grid of its settings.
import * as pmndrs from 'postprocessing';
import * as THREE from 'three';
import { BokehPass } from 'three/addons/postprocessing/BokehPass.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { WebGPURenderer } from 'three/webgpu';
import { HdrPass, HdrPipeline, refinement, type HdrOptions } from 'three-hdr-pipeline/webgl';
import * as webgpu from 'three-hdr-pipeline/webgpu';
import { readCodes, type Judged } from '../judge.ts';
import { APERTURE, createLensScene, FOCUS } from './scene.ts';
import { drawThroughLens } from './truth.ts';

async function whenRefined(hdr: HdrPipeline | webgpu.HdrPipeline, judge: () => Judged): Promise<Judged> {
  for (let frame = 0; !hdr.status.settled; frame++) {
    if (frame > 100) throw new Error('The refinement did not settle.');
    hdr.render();
    // Waits for the GPU, and then for its read-backs.
    readCodes(hdr.renderer.domElement);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  hdr.render();
  const result = judge();
  hdr.dispose();
  return result;
}

/** The truth, ours, and then the peers. The errors are in 8-bit codes. */
export async function compareLenses(
  renderer: THREE.WebGLRenderer,
  points: number,
  alsoRefined = false,
): Promise<Judged[]> {
  const view = createLensScene();
  const { scene, camera } = view;
  const { height } = renderer.domElement;
  const truthOf = (antialiased: boolean): Uint8ClampedArray => {
    drawThroughLens(renderer, view, FOCUS, APERTURE, points, antialiased);
    return readCodes(renderer.domElement);
  };
  const truths = alsoRefined ? [truthOf(false), truthOf(true)] : [truthOf(false)];
  const judge = (name: string, canvas = renderer.domElement): Judged => {
    const codes = readCodes(canvas);
    const [error, antialiasedError] = truths.map((truth) =>
      Math.sqrt(codes.reduce((sum, code, i) => sum + (code - truth[i]) ** 2, 0) / truth.length),
    );
    return { name, error, antialiasedError, picture: canvas.toDataURL() };
  };
  const bestOf = (
    name: string,
    sizes: number[],
    slopes: number[],
    draw: (size: number, slope: number) => void,
  ): Judged =>
    sizes
      .flatMap((size) => slopes.map((slope) => (draw(size, slope), judge(name))))
      .sort((a, b) => a.error - b.error)[0];
  const results = [judge(`The mean of ${points} pinholes`)];
  // The radius of the blur at infinity, as a fraction of the height.
  const farBlur = (APERTURE / FOCUS) * 0.5 * camera.projectionMatrix.elements[5];

  const focalLength = camera.getFocalLength() / 1000;
  const fStop = (focalLength / (2 * APERTURE)) * (FOCUS / (FOCUS - focalLength));
  const settings: HdrOptions = {
    exposure: { auto: false },
    bloom: { enabled: false },
    display: { mapper: 'none', dither: false },
    depthOfField: { enabled: true, model: 'lens', focusDistance: FOCUS, fStop, maxBlur: 0.92 * farBlur },
  };
  const hdr = new HdrPass(camera, settings);
  const composer = new EffectComposer(renderer);
  for (const pass of [new RenderPass(scene, camera), hdr]) composer.addPass(pass);
  composer.render();
  results.push(judge('Ours'));
  hdr.dispose();
  composer.removePass(hdr);

  if (alsoRefined) {
    const onWebGl = new HdrPipeline(renderer, scene, camera, { ...settings, stages: [refinement] });
    results.push(await whenRefined(onWebGl, () => judge('Ours, refined')));
    const nodes = await new WebGPURenderer().init();
    nodes.setSize(renderer.domElement.width, height, false);
    const onWebGpu = new webgpu.HdrPipeline(nodes, scene, camera.clone(), { ...settings, stages: [webgpu.refinement] });
    results.push(await whenRefined(onWebGpu, () => judge('Ours, refined on WebGPURenderer', nodes.domElement)));
  }

  const bokeh = new BokehPass(scene, camera, { focus: FOCUS });
  for (const pass of [bokeh, new OutputPass()]) composer.addPass(pass);
  const uniforms = bokeh.uniforms as Record<string, THREE.IUniform<number>>;
  results.push(
    bestOf("three's BokehPass", [0.9, 1.2, 1.5], [0.08, 0.16, 0.32], (size, slope) => {
      uniforms.maxblur.value = size * farBlur;
      uniforms.aperture.value = slope * farBlur;
      composer.render();
    }),
  );

  const effect = new pmndrs.DepthOfFieldEffect(camera, { focusDistance: FOCUS });
  const other = new pmndrs.EffectComposer(renderer, { frameBufferType: THREE.HalfFloatType });
  for (const pass of [new pmndrs.RenderPass(scene, camera), new pmndrs.EffectPass(camera, effect)]) other.addPass(pass);
  results.push(
    bestOf("pmndrs's DepthOfFieldEffect", [0.25, 0.4, 0.55], [2, 4, 8], (size, range) => {
      effect.bokehScale = size * farBlur * height;
      effect.cocMaterial.focusRange = range;
      other.render();
    }),
  );
  for (const part of [composer, bokeh, other]) part.dispose();
  return results;
}
