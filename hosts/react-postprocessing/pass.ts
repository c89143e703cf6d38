import { useFrame } from '@react-three/fiber';
import { EffectComposerContext } from '@react-three/postprocessing';
import type { EffectComposer } from 'postprocessing';
import { createElement, useContext, useLayoutEffect, useState, type ReactElement } from 'react';
import type { HdrOptions, HdrStages } from '../../passes/chain/settings.js';
import { intercept } from '../../src/gpu/intercept.js';
import { HdrPass as Pass } from '../postprocessing/passes.js';
import { fixedProps, useHdr, type HdrProps } from '../react/use-hdr.js';
import { usePrecompile } from '../react/use-precompile.js';

/** Until it resolves, the composer draws nothing else. `Suspense` may take its passes out in the meantime. */
function compileIn(
  composer: EffectComposer,
  pass: Pass,
  asNow: (drawFrame: () => void) => void,
  settings?: HdrOptions,
): Promise<void> {
  const passes = [...composer.passes];
  const drawsToScreen = passes.map(({ renderToScreen }) => renderToScreen);
  const { render } = composer;
  const undo = intercept(composer, 'render', () => () => undefined);
  const renderAsNow = (): void => {
    const present = composer.passes;
    const flipped = passes.filter((each, i) => each.renderToScreen !== drawsToScreen[i]);
    const flip = (): void => flipped.forEach((each) => (each.renderToScreen = !each.renderToScreen));
    composer.passes = passes;
    flip();
    try {
      asNow(() => render.call(composer, 0));
    } finally {
      flip();
      composer.passes = present;
    }
  };
  const asMounted = { passes, render: renderAsNow, getRenderer: () => composer.getRenderer() };
  return pass.compileAsync(asMounted as unknown as EffectComposer, settings).finally(undo);
}

/** The whole chain, inside an `<EffectComposer>`. It takes the place of `<ToneMapping>`. Its props are the settings. */
export function HdrPass<Stages extends HdrStages = HdrStages>(allProps: HdrProps<Stages>): ReactElement {
  const { precompile, ...props } = allProps as HdrProps;
  const composer = useContext(EffectComposerContext);
  if (!composer)
    throw new Error("<HdrPass> belongs in an <EffectComposer>. Without one, use 'three-hdr-pipeline/react'.");
  const [pass] = useState(() => new Pass(composer.camera, fixedProps(props)));
  useLayoutEffect(() => void (pass.camera = composer.camera), [pass, composer.camera]);
  const askForFrames = useHdr(pass, props);
  const mustWait = usePrecompile(precompile);
  useFrame(({ invalidate }) => {
    if (composer.composer.passes.includes(pass))
      mustWait(composer.scene, (asNow, settings) =>
        compileIn(composer.composer, pass, asNow, settings).finally(invalidate),
      );
    // The composer draws later in this same task.
    queueMicrotask(() => askForFrames(pass));
  });
  return createElement('primitive', { object: pass, dispose: null });
}
