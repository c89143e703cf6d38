// Two effects that read the scene's depth, each in GLSL and in TSL. Their maths is that of a perspective camera.
import { Color } from 'three';
import { abs, distance, exp, max, mix, select, smoothstep, uniform, vec2, vec4 } from 'three/tsl';
import type { Node } from 'three/webgpu';
import type { EffectOptions } from 'three-hdr-pipeline';

/** The fog's colour is exposed light. Its density is that at y = 0, and falls by a factor of e with each `fogHeight`. */
export const fogColor = uniform(new Color(0.5, 0.6, 0.75));
export const fogDensity = uniform(0.03);
export const fogHeight = uniform(0.6);

/** The density is summed exactly along the ray, as in Inigo Quilez's "Better Fog". */
export const heightFog: EffectOptions = {
  readsDepth: true,
  uniforms: { fogColor, fogDensity, fogHeight },
  glsl: `
    uniform vec3 fogColor;
    uniform float fogDensity, fogHeight;
    vec4 effect(vec4 color, vec2 uv) {
      vec3 seen = worldPositionAt(uv);
      vec2 heights = max(vec2(cameraPosition.y, seen.y) / fogHeight, -20.0);
      vec2 densities = exp(-heights);
      float rise = heights.y - heights.x;
      float mean = abs(rise) < 0.01 ? densities.x : (densities.x - densities.y) / rise;
      float clear = exp(-fogDensity * mean * distance(cameraPosition, seen));
      return vec4(mix(fogColor, color.rgb, clear), color.a);
    }`,
  node: (color, uv, _, { worldPositionAt, cameraPosition }) => {
    const seen = worldPositionAt(uv);
    const heights = max(vec2(cameraPosition.y, seen.y).div(fogHeight), -20);
    const densities = exp(heights.negate());
    const rise = heights.y.sub(heights.x);
    const mean = select(abs(rise).lessThan(0.01), densities.x, densities.x.sub(densities.y).div(rise));
    const clear = exp(fogDensity.mul(mean).mul(distance(cameraPosition, seen)).negate());
    return vec4(mix(fogColor, color.rgb, clear), color.a);
  },
};

/** Over a flat surface, 1 / distance is a straight line across the picture. So where it bends, there is an edge. */
export const outline: EffectOptions = {
  stage: 'display',
  readsDepth: true,
  glsl: `
    float bendAt(vec2 uv, vec2 offset) {
      return abs(distanceAt(uv) * (1.0 / distanceAt(uv - offset) + 1.0 / distanceAt(uv + offset)) - 2.0);
    }
    vec4 effect(vec4 color, vec2 uv) {
      float bend = max(bendAt(uv, vec2(1.0, 0.0) / viewSize), bendAt(uv, vec2(0.0, 1.0) / viewSize));
      return vec4(color.rgb * (1.0 - smoothstep(0.02, 0.06, bend)), color.a);
    }`,
  node: (color, uv, _, { distanceAt, viewSize }) => {
    const bendAt = (offset: Node<'vec2'>): Node<'float'> => {
      const around = distanceAt(uv.sub(offset))
        .reciprocal()
        .add(distanceAt(uv.add(offset)).reciprocal());
      return abs(distanceAt(uv).mul(around).sub(2));
    };
    const bend = max(bendAt(vec2(1, 0).div(viewSize)), bendAt(vec2(0, 1).div(viewSize)));
    return vec4(color.rgb.mul(smoothstep(0.02, 0.06, bend).oneMinus()), color.a);
  },
};
