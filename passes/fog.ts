import type { Fog, FogExp2 } from 'three';
import { inputsOf, type Including } from '../src/gpu/part.js';
import type fogShader from './fog.glsl';

export function setFog(part: Including<typeof fogShader>, fog?: Fog | FogExp2 | null): void {
  const { density = 0, near = 1e30, far = 2e30 } = (fog ?? {}) as Partial<Fog & FogExp2>;
  inputsOf(part)
    .set('fogDensity', density)
    .set('fogSpan', near, Math.max(far, near + 1e-4));
}
