// For a canvas, WebGLRenderer tone maps and encodes in each material, and then fogs, blends and antialiases the codes.
// Only the same steps give the same picture. So the scene is drawn that way to a float target, with a stand-in for each
// material that also keeps what the canvas would lose. passes/canvas-codes/ reads the result.
import { Material, ShaderChunk, type WebGLProgramParametersWithUniforms } from 'three';
import { ALPHA_STEP } from '../scene-tap.js';
import { wrapMain } from './wrap-main.js';

/**
 * - A channel that the curve has burnt out, to within a code or two of white, carries on above 1. The canvas would clip
 *   it, so the picture is the same, and a lamp's glow has the lamp's colour.
 * - `hdrAbove` is how far above white the light was. An opaque material adds it to alpha, so that a light that the
 *   curve has pressed under white can be told from paint of the same colour.
 */
const TONE_MAP = `
#ifdef TONE_MAPPING
vec3 hdrLight=gl_FragColor.rgb*toneMappingExposure;
gl_FragColor.rgb=toneMapping(gl_FragColor.rgb);
gl_FragColor.rgb+=max(hdrLight-1.,0.)*smoothstep(.98,.996,gl_FragColor.rgb);
#else
vec3 hdrLight=gl_FragColor.rgb;
#endif
hdrAbove=max(max(hdrLight.r,max(hdrLight.g,hdrLight.b))-1.,0.);
`;
const FOG = `
#ifdef USE_FOG
hdrAbove*=1.-fogFactor;
#endif
`;
/** A canvas clamps what a shader writes before it blends. Light above white stays, as far as it is opaque. */
const FINISH = `OUT=max(OUT,0.);OUT.a=min(OUT.a,1.);
#if defined(OPAQUE)&&!defined(USE_TRANSMISSION)
OUT.a+=min(hdrAbove,6e4)*${ALPHA_STEP};
#elif !defined(OPAQUE)
OUT.rgb=mix(min(OUT.rgb,1.),OUT.rgb,OUT.a*OUT.a);
#endif
`;

function patch(shader: WebGLProgramParametersWithUniforms): void {
  const body = shader.fragmentShader
    .replace('#include <tonemapping_fragment>', `{${TONE_MAP}}`)
    .replace('#include <fog_fragment>', ShaderChunk.fog_fragment + FOG);
  shader.fragmentShader = wrapMain(`highp float hdrAbove=0.;\n${body}`, FINISH);
}

/** A stand-in inherits from its material, so it follows each change with no copying. The material is left as it is. */
export class CanvasMaterials {
  private readonly standIns = new WeakMap<Material, Material>();
  private readonly made = new Set<WeakRef<Material>>();

  /** `isCanvas` tells whether the current target is ours, and not that of a mirror or of glass. */
  constructor(private readonly isCanvas: () => boolean) {}

  readonly standInFor = (material: Material): Material =>
    // A raw shader sees no difference between targets, and may be in a GLSL that this cannot extend.
    'isRawShaderMaterial' in material ? material : (this.standIns.get(material) ?? this.create(material));

  dispose(): void {
    for (const standIn of this.made) standIn.deref()?.dispose();
  }

  private create(material: Material): Material {
    const original = material as Material & { uniformsNeedUpdate: boolean };
    const { isCanvas, made } = this;
    const own = Object.getOwnPropertyDescriptors({
      id: new Material().id,
      _listeners: undefined,
      customProgramCacheKey: () => `hdr ${isCanvas()} ${material.customProgramCacheKey()}`,
      onBeforeCompile(...parts: Parameters<Material['onBeforeCompile']>) {
        material.onBeforeCompile(...parts);
        if (isCanvas()) patch(parts[0]);
      },
      // The one property that the renderer writes.
      get uniformsNeedUpdate() {
        return original.uniformsNeedUpdate;
      },
      set uniformsNeedUpdate(value) {
        original.uniformsNeedUpdate = value;
      },
      dispose() {
        standIn.dispatchEvent({ type: 'dispose' });
        material.removeEventListener('dispose', standIn.dispose);
        made.delete(reference);
        forget();
      },
    });
    const standIn = Object.create(material, own) as Material;
    const reference = new WeakRef(standIn);
    const forget = (): boolean => this.standIns.delete(material);
    material.addEventListener('dispose', standIn.dispose);
    this.standIns.set(material, standIn);
    made.add(reference);
    return standIn;
  }
}
