// What the chain says when it cannot serve a set-up.

export const NO_FLOAT_TARGETS =
  'this GPU cannot draw to float targets, so the pass packs its own into RGBA8. ' +
  'The scene arrives clipped at 1.0, the frame is slower, and HDR output and capture are off.';
export const NO_MARKS =
  'marks are off while one pass serves several viewports. Give each view a pass, or use an ArrayCamera.';
export const NO_STENCIL =
  'a marked object that the stencil buffer cuts needs three r187 or later on WebGPU. Until then, all of it is marked.';
export const NO_DEPTH =
  'found no depth, and is off. Give the pass the camera that draws the scene, or hdr() its scene pass.';
export const CUSTOM_CURVE =
  "display.mapper 'renderer' cannot read a custom tone curve. HdrPipeline on WebGLRenderer leaves it to the materials; " +
  'elsewhere no curve is applied.';
export const wrongEntryPoint = (stage: string): string =>
  `The stage ${stage} has no shaders for this renderer. Import it from the same entry point as the pass or pipeline.`;
