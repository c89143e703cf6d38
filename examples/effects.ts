// Two effects of an app's own. Each has GLSL for WebGLRenderer and TSL for WebGPURenderer, and needs only the one you use.
import { dot, mix, uniform, vec2, vec3, vec4 } from 'three/tsl';
import type { EffectOptions } from 'three-hdr-pipeline';

/** A TSL uniform has a `value` too, so one object serves both renderers. */
export const sepiaAmount = uniform(0.5);

export const sepia: EffectOptions = {
  uniforms: { amount: sepiaAmount },
  glsl: `
    uniform float amount;
    vec4 effect(vec4 color, vec2 uv) {
      vec3 toned = dot(color.rgb, vec3(0.2126, 0.7152, 0.0722)) * vec3(1.25, 0.95, 0.6);
      return vec4(mix(color.rgb, toned, amount), color.a);
    }`,
  node: (color) => {
    const toned = vec3(1.25, 0.95, 0.6).mul(dot(color.rgb, vec3(0.2126, 0.7152, 0.0722)));
    return vec4(mix(color.rgb, toned, sepiaAmount), color.a);
  },
};

/** An unsharp mask. It comes after the tone mapper, so that a lamp gets no dark ring. */
export const sharpen: EffectOptions = {
  stage: 'display',
  readsNeighbors: true,
  glsl: `
    vec4 effect(vec4 color, vec2 uv) {
      vec2 x = vec2(1.0 / viewSize.x, 0.0);
      vec2 y = vec2(0.0, 1.0 / viewSize.y);
      vec4 around = colorAt(uv - x) + colorAt(uv + x) + colorAt(uv - y) + colorAt(uv + y);
      return vec4(max(1.6 * color.rgb - 0.15 * around.rgb, 0.0), color.a);
    }`,
  node: (color, uv, colorAt, { viewSize }) => {
    const [x, y] = [vec2(1, 0).div(viewSize), vec2(0, 1).div(viewSize)];
    const around = colorAt(uv.sub(x))
      .add(colorAt(uv.add(x)))
      .add(colorAt(uv.sub(y)))
      .add(colorAt(uv.add(y)));
    return vec4(color.rgb.mul(1.6).sub(around.rgb.mul(0.15)).max(0), color.a);
  },
};
