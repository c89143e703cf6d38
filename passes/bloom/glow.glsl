option bool BLOOM;

uniform sampler2D glowMap;
// From the picture's uv to the map's, and the intensity.
uniform vec3 glowTerms;

// Adds the glow to a premultiplied colour, and returns a straight one. Where the scene does not cover the
// pixel, light needs coverage of its own to show over a page: as much as makes it look right over black.
vec4 addGlow(vec4 scene, vec2 uv) {
  vec3 glow = BLOOM ? sampleSurface(glowMap, uv * glowTerms.xy).rgb * glowTerms.z : vec3(0.0);
  vec4 straight = vec4(scene.rgb + glow, 1.0);
  if (scene.a < 1.0) {
    vec3 loose = scene.a > 0.0 ? glow : straight.rgb;
    float brightness = largest(loose) + 1e-12;
    float cover = (1.0 - scene.a) * min(min(sqrt(2.0 * brightness), 18.0 * brightness), 1.0);
    vec3 covered = scene.a > 0.0 ? scene.rgb + glow * scene.a : vec3(0.0);
    straight = vec4((covered + loose * (cover * max(0.5 / brightness, 1.0))) / (scene.a + cover), scene.a + cover);
  }
  return straight;
}
