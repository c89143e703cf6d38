// Ambient occlusion against ray tracing. Ours is told the radius. N8AO gets the best of twelve settings for each scene.
import { N8AOPostPass } from 'n8ao';
import * as pmndrs from 'postprocessing';
import { HalfFloatType, type WebGLRenderer } from 'three';
import { ambientOcclusion, HdrPipeline } from 'three-hdr-pipeline/webgl';
import { srgbToLinear } from '../../src/color/transfer.ts';
import { readCodes, type Judged } from '../judge.ts';
import { createGreyScenes, GREY, type GreyScene } from './scenes.ts';
import { traceVisibility } from './truth.ts';

const PIXEL_SPACING = 13;

function compareOn(renderer: WebGLRenderer, view: GreyScene): Judged[] {
  const { scene, camera, radius } = view;
  const { width, height } = renderer.domElement;
  const truth = traceVisibility(view, width, height, PIXEL_SPACING);
  const judge = (name: string): Judged => {
    const codes = readCodes(renderer.domElement);
    const errors = truth.map(({ index, visibility }) => srgbToLinear(codes[3 * index + 1] / 255) / GREY - visibility);
    const error = Math.sqrt(errors.reduce((sum, each) => sum + each ** 2, 0) / errors.length);
    return { name: `${view.name}, ${name}`, error, picture: renderer.domElement.toDataURL() };
  };

  const hdr = new HdrPipeline(renderer, scene, camera, {
    stages: [ambientOcclusion],
    ambientOcclusion: { radius },
    exposure: { auto: false },
    bloom: { enabled: false },
    display: { mapper: 'none', dither: false },
  });
  hdr.render();
  const ours = judge('ours');
  hdr.dispose();

  const composer = new pmndrs.EffectComposer(renderer, { frameBufferType: HalfFloatType });
  const peer = new N8AOPostPass(scene, camera, width, height);
  for (const pass of [new pmndrs.RenderPass(scene, camera), peer]) composer.addPass(pass);
  const tries = [0.5, 1, 2].flatMap((scale) =>
    [1, 1.5, 2, 3].map((intensity) => {
      Object.assign(peer.configuration, { aoRadius: scale * radius, intensity });
      composer.render();
      return judge('N8AO');
    }),
  );
  composer.dispose();
  renderer.autoClear = true;
  return [ours, tries.sort((a, b) => a.error - b.error)[0]];
}

/** The errors are in shares of the sky. */
export const compareOcclusion = async (renderer: WebGLRenderer): Promise<Judged[]> =>
  (await createGreyScenes()).flatMap((view) => compareOn(renderer, view));
