// The means of the samples lie one above another: that of their light as it is shown, that of the light itself where
// the aperture is sampled, and that of the residual of canvas-picture.glsl where there is one. Light is not exposed.
#include "../canvas-picture.glsl"
#include "../picture.glsl"
#include "../webgl-options.glsl"

option bool MEAN_OVER_PAGE;

uniform sampler2D sampleMeans;
uniform vec2 meanSize;
uniform float residualLayer;
// The flat background, which is out of the picture by now.
uniform vec3 meanBackground;
// The display's peak, in exposed light.
uniform float meanPeak;

// The tone mappers are nearly straight up to this share of the peak, and then bend towards it.
const float STRAIGHT_PART = 0.3;
const float PALEST = 0.6;
const float GAMMA = 2.2;

vec4 fetchMean(vec2 uv, float layer) {
  return fetchSurface(sampleMeans, floor(uv * meanSize) + vec2(0.0, layer * meanSize.y));
}

// With a `way` of 1 it is close to the tone mappers, and with -1 it is the inverse of that. It keeps the hue.
vec3 bend(vec3 light, float way) {
  float over = max(largest(light) - STRAIGHT_PART, 0.0);
  return light * ((STRAIGHT_PART + over / max(1.0 + way * over / (1.0 - STRAIGHT_PART), 1e-6)) / (STRAIGHT_PART + over));
}

// They also draw the lesser channels of a bright colour up towards white.
vec3 pale(vec3 shown, float way) {
  float level = largest(shown) + 1e-9;
  return level * pow(shown / level, vec3(pow(1.0 - PALEST * pow(level, 6.0), way)));
}

float opacityOf(vec4 light) {
  return MEAN_OVER_PAGE ? max(light.a, 0.01) : 1.0;
}

// A canvas mixes codes, and not light.
vec3 toShown(vec4 light) {
  vec3 shown = bend(max(light.rgb + meanBackground * (1.0 - light.a), vec3(0.0)) / (opacityOf(light) * meanPeak), 1.0);
  shown = pale(shown, 1.0);
  return (HAS_CANVAS_PICTURE ? pow(shown, vec3(1.0 / GAMMA)) : shown) * opacityOf(light);
}

// The exposed light that looks like this mix of two. Beside a light background, it may be negative.
vec4 blendAsShown(vec4 from, vec4 to, float share) {
  vec4 light = mix(from, to, share);
  vec3 shown = mix(toShown(from), toShown(to), share) / opacityOf(light);
  shown = HAS_CANVAS_PICTURE ? pow(shown, vec3(GAMMA)) : shown;
  vec3 whole = bend(pale(shown, -1.0), -1.0) * (opacityOf(light) * meanPeak);
  return vec4(min(light.rgb, whole - meanBackground * (1.0 - light.a)), light.a);
}

vec4 exposed(vec4 light, float exposure) {
  return vec4(light.rgb * exposure, light.a);
}

// What the renderer's curve makes of the scene's own light, before exposure.
vec3 curvedOf(vec4 own) {
  return HAS_CANVAS_PICTURE ? curveOf(max(own.rgb, vec3(0.0)) + meanBackground * (1.0 - own.a)) : own.rgb;
}
