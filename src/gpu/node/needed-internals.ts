// The members of WebGPURenderer and its parts that we wrap or read beyond its documented API.
import { Mesh, type RenderPipeline, type WebGPURenderer } from 'three/webgpu';
import { requireMembers, requireThree, threeIsAtLeast } from '../requirements.js';

export const requireNodeThree = (): void => requireThree('webgpu', 183);

export function requireNodeInternals(renderer: WebGPURenderer): void {
  const { backend } = renderer;
  requireNodeThree();
  requireMembers('renderer', renderer, 'renderObject contextNode.value _compilationPromises _nodes.nodeFrame.frameId');
  requireMembers('renderer.backend', backend, 'beginRender finishRender clear draw createNodeBuilder');
  if ('isWebGPUBackend' in backend) requireMembers('renderer.backend', backend, 'device');
  const builder = (backend as unknown as { createNodeBuilder(...parts: unknown[]): object }).createNodeBuilder(
    new Mesh(),
    renderer,
  );
  requireMembers('NodeBuilder', builder, 'build addFlow getNodeProperties observer context nodes fragmentShader');
}

export const requirePassInternals = (context: object): void =>
  requireMembers(
    'RenderContext',
    context,
    'renderTarget scissor stencil clearColor clearDepth clearStencil clearColorValue',
  );

export function requirePipelineInternals(pipeline: RenderPipeline): void {
  if (threeIsAtLeast(184)) requireMembers('RenderPipeline', pipeline, '_toneMapping _outputColorSpace');
  const callbacks = threeIsAtLeast(186) ? '_contextData.onAfterPipelineCallbacks' : '_context.onAfterRenderPipeline';
  requireMembers('RenderPipeline', pipeline, callbacks);
}

export function requireCompileInternals(renderer: WebGPURenderer): void {
  requireThree('webgpu: compileAsync', 187);
  requireMembers(
    'renderer',
    renderer,
    '_beginPreCompile _finishPreCompile _pipelines.updateForRender _pipelines.getForRender',
  );
}
