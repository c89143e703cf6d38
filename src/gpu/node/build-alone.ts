import { getConsoleFunction, Mesh, OrthographicCamera, PlaneGeometry, Scene, setConsoleFunction } from 'three/webgpu';
import type { Camera, Material, Node, WebGPURenderer } from 'three/webgpu';

interface StandaloneBuilder {
  material: Material;
  scene: Scene;
  camera: Camera;
  context: { material: Material };
  nodes: Iterable<Node>;
  fragmentShader: string;
  build(): void;
}

/** Writes a material's fragment shader without drawing. `error` is the first that three threw or logged. */
export function buildAlone(
  renderer: WebGPURenderer,
  material: Material,
): { code: string; error: string; hasNativeCode: boolean } {
  const backend = renderer.backend as unknown as { createNodeBuilder(...parts: unknown[]): StandaloneBuilder };
  const builder = backend.createNodeBuilder(new Mesh(new PlaneGeometry(), material), renderer);
  Object.assign(builder, { material, scene: new Scene(), camera: new OrthographicCamera() }).context.material =
    material;
  const log = getConsoleFunction();
  let error = '';
  setConsoleFunction((type, message) => void (error ||= type === 'error' ? message : ''));
  try {
    builder.build();
  } catch (thrown) {
    error ||= String(thrown);
  } finally {
    setConsoleFunction(log as Parameters<typeof setConsoleFunction>[0]);
  }
  return {
    code: builder.fragmentShader,
    error,
    hasNativeCode: [...builder.nodes].some((node) => 'isCodeNode' in node),
  };
}
