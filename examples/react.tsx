import { Canvas, useFrame, useThree } from '@react-three/fiber';
import { EffectComposer, RenderPass } from 'postprocessing';
import { StrictMode, useEffect, useRef } from 'react';
import { createRoot } from 'react-dom/client';
import { HalfFloatType } from 'three';
import { applySettings, type HdrOptions } from 'three-hdr-pipeline';
import { HdrPass } from 'three-hdr-pipeline/postprocessing';
import { animate, camera, scene } from './scene.ts';

function Hdr(settings: HdrOptions): null {
  const { gl, scene, camera, size, viewport } = useThree();
  const chain = useRef<{ composer: EffectComposer; hdr: HdrPass }>(null);

  useEffect(() => {
    const composer = new EffectComposer(gl, { frameBufferType: HalfFloatType, multisampling: 4 });
    const hdr = new HdrPass(camera);
    composer.addPass(new RenderPass(scene, camera));
    composer.addPass(hdr);
    chain.current = { composer, hdr };
    return () => composer.dispose();
  }, [gl, scene, camera]);

  useEffect(() => chain.current?.composer.setSize(size.width, size.height), [size, viewport.dpr]);
  useEffect(() => void (chain.current && applySettings(chain.current.hdr.settings, settings)));
  // A priority takes over the rendering.
  useFrame((_, deltaSeconds) => chain.current?.composer.render(deltaSeconds), 1);
  return null;
}

function Animation(): null {
  useFrame(() => animate(performance.now()));
  return null;
}

createRoot(document.body.appendChild(document.createElement('main'))).render(
  <StrictMode>
    <Canvas scene={scene} camera={camera} style={{ height: '100vh' }}>
      <Animation />
      <Hdr depthOfField={{ enabled: true, focusDistance: 5 }} />
    </Canvas>
  </StrictMode>,
);
