import type { WebGPURenderer } from 'three/webgpu';
import { NodeGpu, type NodeKernel } from '../../src/gpu/node-gpu.js';

const modules = import.meta.glob<NodeKernel>('../**/*.frag', { query: '?tsl', import: 'default', eager: true });

/** Every kernel as TSL, by its file's name. */
export const NODE_KERNELS = Object.fromEntries(
  Object.entries(modules).map(([path, kernel]) => [path.replace(/.*\/|\.frag$/g, ''), kernel]),
);

export function createNodeGpu(renderer: WebGPURenderer): NodeGpu {
  if (!renderer.initialized) throw new Error('The renderer is not ready. Call await renderer.init() first.');
  return new NodeGpu(renderer, NODE_KERNELS);
}
