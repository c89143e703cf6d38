// Runs a frame on WebGLRenderer with its draws turned into compiles.
import { Vector4, type Material, type Mesh, type WebGLRenderer, type WebGLRenderTarget } from 'three';
import { DrawHooks, type DrawHook } from '../draw-hooks.js';
import type { CompileRound } from '../gpu.js';
import { isOwnTarget } from '../targets.js';
import type { MaterialDraws } from './material-draws.js';

/** A draw to the canvas would blank it. So this goes to one pixel of the same formats, while three believes otherwise. */
function drawBesideCanvas(gl: WebGL2RenderingContext, draw: () => void): void {
  const { depth, stencil } = gl.getContextAttributes() ?? {};
  const samples = gl.getParameter(gl.SAMPLES) as number;
  const attachments = [
    [gl.COLOR_ATTACHMENT0, (gl as { drawingBufferFormat?: number }).drawingBufferFormat ?? gl.RGBA8],
  ];
  if (depth || stencil) attachments.push([gl.DEPTH_STENCIL_ATTACHMENT, gl.DEPTH24_STENCIL8]);
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  const buffers = attachments.map(([attachment, format]) => {
    const buffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, 1, 1);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
    return buffer;
  });
  try {
    draw();
  } finally {
    // That binds the canvas again.
    gl.deleteFramebuffer(framebuffer);
    for (const buffer of buffers) gl.deleteRenderbuffer(buffer);
  }
}

/** Draws to a square of this side. */
function drawScissored(renderer: WebGLRenderer, target: WebGLRenderTarget, side: number, draw: () => void): void {
  const { scissor, scissorTest } = target;
  renderer.setRenderTarget(Object.assign(target, { scissor: new Vector4(0, 0, side, side), scissorTest: true }));
  try {
    draw();
  } finally {
    renderer.setRenderTarget(Object.assign(target, { scissor, scissorTest }));
  }
}

export function compileWebGlFrame(
  renderer: WebGLRenderer,
  materials: MaterialDraws,
  drawFrame: () => void,
  round: CompileRound,
): Promise<unknown> {
  // Even where nothing compiles in the background, a loading screen gets its turn to be painted.
  const compiling: unknown[] = [new Promise((resolve) => setTimeout(resolve, 10))];
  // Without the extension, compileAsync warns and has nothing to wait for.
  const method = renderer.extensions.has('KHR_parallel_shader_compile') ? 'compileAsync' : 'compile';
  const gl = renderer.getContext() as WebGL2RenderingContext;
  let isCompiling = false;
  const hook: DrawHook = {
    render(object, camera, next) {
      const isKernel = (object as Partial<Mesh<never, Material>>).material?.name?.startsWith('hdr.');
      const target = renderer.getRenderTarget();
      const draw = (): void => next(object, camera);
      // To compile a material, three may have to draw its environment map.
      if (isCompiling) return draw();
      if (round !== 'link' && isKernel) {
        if (!target) return drawBesideCanvas(gl, draw);
        if (!isOwnTarget(target)) return drawScissored(renderer, target, 0, draw);
        return round === 'fill' ? draw() : drawScissored(renderer, target, 1, draw);
      }
      if (round !== 'link' && target) return draw();
      isCompiling = true;
      try {
        compiling.push(materials.compiling<unknown>(() => renderer[method](object, camera)));
      } finally {
        isCompiling = false;
      }
    },
    clear: (color, depth, stencil, clear) => void (renderer.getRenderTarget() && clear(color, depth, stencil)),
  };
  const removeHook = DrawHooks.of(renderer).add(hook, 'replaces');
  try {
    drawFrame();
  } finally {
    removeHook();
  }
  return Promise.all([...compiling, round !== 'link' && finishedWork(gl)]);
}

/** Resolves when the GPU has done all that it was given, with no stall. */
async function finishedWork(gl: WebGL2RenderingContext): Promise<void> {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  gl.flush();
  while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED)
    await new Promise((resolve) => setTimeout(resolve, 4));
  gl.deleteSync(fence);
}
