// The app's old last pass is easily left in its composer, where it maps or encodes the picture a second time.
import type { Mesh, Object3D, ShaderMaterial, WebGLRenderTarget } from 'three';

/** By the name of their material. */
const THREE_PASSES: Record<string, string | undefined> = {
  OutputShader: 'OutputPass',
  GammaCorrectionShader: 'GammaCorrectionShader',
  ACESFilmicToneMappingShader: 'ACESFilmicToneMappingShader',
};

function nameOf({ name, defines }: ShaderMaterial): string | undefined {
  for (const define in defines) if (define.endsWith('TONE_MAPPING_MODE')) return 'ToneMappingEffect';
  return THREE_PASSES[name];
}

export class OtherToneMappers {
  private found?: string;
  private foundBefore?: string;

  /** Looks at a draw that is not the scene's. pmndrs keeps its triangle in a scene of its own. */
  see(drawn: Object3D, buffers: readonly WebGLRenderTarget[]): void {
    const material = ((drawn.children[0] ?? drawn) as Partial<Mesh>).material as ShaderMaterial | undefined;
    const input: unknown = (material?.uniforms?.tDiffuse ?? material?.uniforms?.inputBuffer)?.value;
    for (const { texture } of buffers) if (material && texture === input) this.found ??= nameOf(material);
  }

  /** Call it once a frame. A pass that drew only before the last one was switched off for ours, and is not named. */
  take(): string | undefined {
    const twice = this.foundBefore && this.found;
    this.foundBefore = this.found;
    this.found = undefined;
    return twice;
  }
}
