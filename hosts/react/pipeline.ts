import { useFrame, useThree } from '@react-three/fiber';
import { useLayoutEffect, useRef, useState } from 'react';
import type { Camera, Object3D, WebGLRenderer } from 'three';
import type { WebGPURenderer } from 'three/webgpu';
import { precompile as compile } from '../../passes/chain/precompile.js';
import { createSettings, type HdrOptions, type HdrSettings, type HdrStages } from '../../passes/chain/settings.js';
import type { OptInStage } from '../../passes/stage.js';
import { bufferOf, type Pipeline } from '../pipeline/pipeline.js';
import { HdrPipeline as WebGlPipeline } from '../webgl/pipeline.js';
import { boardOf } from './board.js';
import { renderUncaught, takeOverScene } from './take-over.js';
import { fixedProps, useHdr, type HdrProps } from './use-hdr.js';
import { usePrecompile } from './use-precompile.js';

type Create = (scene: Object3D, camera: Camera, settings: HdrSettings) => Pipeline;

/** Loaded on demand, so that an app on WebGL never fetches `three/webgpu`. */
async function loadForNodes(renderer: WebGPURenderer, fixed: HdrOptions): Promise<[Create, HdrOptions]> {
  const { HdrPipeline } = await import('../webgpu/pipeline.js');
  const listed = (fixed.stages ?? []) as OptInStage[];
  const stages = await Promise.all(listed.map(async (stage) => (await stage?.forWebGpu?.()) ?? stage));
  await renderer.init();
  return [(...parts) => new HdrPipeline(renderer, ...parts), fixed.stages ? { stages: stages as HdrStages } : fixed];
}

/** The whole chain, alone in a `<Canvas>` or in one of drei's `<View>`s. Its props are the settings. */
export function HdrPipeline<Stages extends HdrStages = HdrStages>(allProps: HdrProps<Stages>): null {
  const { precompile, ...props } = allProps as HdrProps;
  const renderer = useThree((state) => state.gl) as WebGLRenderer | WebGPURenderer;
  const scene = useThree((state) => state.scene);
  const get = useThree((state) => state.get);
  const [clock] = useState(() => ({ deltaSeconds: 0, frame: 0, lastFrames: new WeakMap<Pipeline, number>() }));
  const takeOver = useRef<ReturnType<typeof takeOverScene>>(null);
  // Before the app's own callbacks, any of which may draw.
  useFrame((_, delta) => {
    takeOver.current?.newFrame();
    clock.deltaSeconds = delta;
    clock.frame++;
  }, Number.MIN_SAFE_INTEGER);

  const start = (create: Create, fixed: HdrOptions): { create: Create; hdr: Pipeline } => ({
    create,
    hdr: create(scene, get().camera, createSettings(fixed)),
  });
  const [ready, setReady] = useState(() =>
    'isWebGPURenderer' in renderer
      ? null
      : start((...parts) => new WebGlPipeline(renderer, ...parts), fixedProps(props)),
  );
  useLayoutEffect(() => {
    if (!ready)
      loadForNodes(renderer as WebGPURenderer, fixedProps(props))
        .then((loaded) => setReady((old) => old ?? start(...loaded)))
        .catch(console.error);
  }, [ready]);

  const askForFrames = useHdr(ready?.hdr ?? null, props);
  const mustWait = usePrecompile(precompile);
  useLayoutEffect(() => {
    const taken = takeOverScene(renderer as WebGLRenderer, scene, {
      own: ready?.hdr,
      forView(other, camera) {
        if (!ready) return;
        const pipeline = ready.create(other, camera, ready.hdr.settings);
        const leaveBoard = boardOf(renderer).join(pipeline);
        return [pipeline, () => (leaveBoard(), pipeline.dispose())];
      },
      isWaiting: (pipeline) =>
        mustWait(scene, (asNow, settings) => {
          const buffer = bufferOf(pipeline);
          buffer.connect();
          const drawFrame = (): void => asNow(() => renderUncaught(pipeline, 0));
          return compile(buffer.chain, buffer.gpu, drawFrame, settings).finally(get().invalidate);
        }),
      // A frame that is presented twice takes no more time for it.
      takeDeltaSeconds(pipeline) {
        const isRepeat = clock.lastFrames.get(pipeline) === clock.frame;
        clock.lastFrames.set(pipeline, clock.frame);
        return isRepeat ? 0 : clock.deltaSeconds;
      },
      afterFrame: askForFrames,
    });
    takeOver.current = taken;
    get().invalidate();
    return taken.stop;
  }, [renderer, scene, ready, askForFrames]);
  return null;
}
