// Draws the light of each cell in the shape of the aperture: Guillaume Abadie, "A Life of a Bokeh". A gather at reduced size
// leaves a soft, square skirt, which a bright light would lift to white. The fourth channel adds up light times the signed
// circle of confusion, from which the last draw tells what stands in front. Lengths are in texels of the target.

uniform sampler2D cells;
uniform vec2 cellCount;
uniform float cellSide;
// Cells beyond each edge of the picture. They carry a wide light on, which would otherwise fade towards that edge.
uniform float cellMargin;
// From a circle of confusion to texels here, and to a fraction of the largest.
uniform float radiusScale;
uniform float inverseLargestRadius;
// The angle that a blade spans, or 0 for a round aperture.
uniform float bladeAngle;
uniform float bladeRotation;
// Of a polygon with the area of the unit circle: how far its sides are from the centre, and its corners.
uniform vec2 bladeReach;
// The least edge, over the radius. The discs of the refinement's samples must add up evenly too.
uniform float spriteSoftness;

// The radius, half the width of the edge, the radius of the circle that holds it, and the sign of the circle.
once vec4 spriteShape = measureShape();
once vec4 spriteLight = measureLight();

extend place with placeSprite;

vec2 ownCell() {
  float columns = cellCount.x + 2.0 * cellMargin;
  float row = floor((spriteIndex + 0.5) / columns);
  return vec2(spriteIndex - row * columns, row) - cellMargin;
}

vec4 fetchCell(vec2 cell, float part) {
  return fetchSurface(cells, clamp(cell, vec2(0.0), cellCount - 1.0) * vec2(2.0, 1.0) + vec2(part, 0.0));
}

// The lesser light of the two cells on either side.
float lightBeside(vec2 cell, vec2 way) {
  return min(largest(fetchCell(cell - way, 0.0).rgb), largest(fetchCell(cell + way, 0.0).rgb));
}

vec4 measureShape() {
  vec2 cell = ownCell();
  vec4 own = fetchCell(cell, 0.0);
  float level = largest(own.rgb);
  vec4 shape = vec4(0.0);
  if (level > 0.0) {
    // The discs of a wide light must be soft enough to add up evenly.
    float wide = smoothstep(0.3, 0.8, max(lightBeside(cell, vec2(1.0, 0.0)), lightBeside(cell, vec2(0.0, 1.0))) / level);
    float edge = max(max(0.9 * wide * cellSide, spriteSoftness * abs(own.a) * radiusScale), 0.8);
    float radius = max(length(vec2(own.a * radiusScale, fetchCell(cell, 1.0).b * cellSide)), edge);
    // Light far above white shows to the very end of the edge.
    float glare = clamp(0.3 * log2(level * cellSide * cellSide / (radius * radius) + 1.0), 0.0, 1.0);
    radius = max(radius - 0.9 * glare * (1.0 - wide), edge);
    shape = vec4(radius, edge, (radius + edge) * bladeReach.y, sign(own.a));
  }
  return shape;
}

vec4 measureLight() {
  vec2 cell = ownCell();
  vec4 own = fetchCell(cell, 0.0);
  vec2 inwards = sign(clamp(cell, vec2(0.0), cellCount - 1.0) - cell);
  if (dot(inwards, inwards) > 0.0) {
    own.rgb = min(own.rgb, fetchCell(clamp(cell, vec2(0.0), cellCount - 1.0) + 2.0 * inwards, 0.0).rgb);
  }
  vec4 shape = spriteShape;
  float area = 3.14159 * (shape.x * shape.x + 0.2 * shape.y * shape.y) + 1e-9;
  vec3 light = min(own.rgb, vec3(10000.0)) * (cellSide * cellSide / area);
  return vec4(light, (light.r + light.g + light.b) * own.a * inverseLargestRadius);
}

vec2 placeSprite(vec2 corner) {
  vec2 cell = ownCell();
  return ((cell + fetchCell(cell, 1.0).xy) * cellSide + corner * spriteShape.z) / targetSize;
}

vec4 shade(vec2 uv) {
  // In front of the focus, the aperture is seen upside down.
  vec2 offset = uv * spriteShape.z * spriteShape.w;
  float away = length(offset);
  if (bladeAngle > 0.0) {
    float turns = (atan(offset.x + 1e-9, offset.y) - bladeRotation) / bladeAngle;
    away *= cos((fract(turns) - 0.5) * bladeAngle) / bladeReach.x;
  }
  return spriteLight * smoothstep(-spriteShape.y, spriteShape.y, spriteShape.x - away);
}
