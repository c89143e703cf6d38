// The least, the sum and the greatest of each pixel's largest channel, over one block: CTA-861.3's measure.

uniform sampler2D source;
uniform vec2 sourceSize;
uniform float block;

vec4 shade(vec2 uv) {
  vec2 corner = floor(uv * targetSize) * block;
  vec2 count = min(sourceSize - corner, vec2(block));
  vec3 levels = vec3(1e9, 0.0, 0.0);
  for (int y = 0; y < int(count.y); y++) {
    for (int x = 0; x < int(count.x); x++) {
      float light = largest(fetchPrecise(source, corner + vec2(float(x), float(y))).rgb);
      levels = vec3(min(levels.x, light), levels.y + light, max(levels.z, light));
    }
  }
  return vec4(levels, 1.0);
}
