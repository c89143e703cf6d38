// A user's LUT, laid out by lut-texture.ts. The GPU side of src/color/lut-space.ts.
#include "../../src/gpu/transfer.glsl"
#include "../../src/gpu/tetrahedron.glsl"

const int HEADER_TEXELS = 13;
// Places in the header.
const int SHAPER_DOMAIN = 1;
const int CUBE_DOMAIN = 3;
const int TO_LUT = 5;
const int FROM_LUT = 8;
const int CAMERA_TOE = 11;
const int CAMERA_LOG = 12;
// Places in CURVES.
const float PQ = 0.0;
const float ACES_CC = 1.0;
const float ACES_CCT = 2.0;
const float SRGB = 3.0;

vec3 lutTexel(sampler2D lut, int index) {
  return texelFetch(lut, ivec2(index & 4095, index >> 12), 0).rgb;
}

vec3 lutMatrix(sampler2D lut, int first, vec3 c) {
  return vec3(dot(lutTexel(lut, first), c), dot(lutTexel(lut, first + 1), c), dot(lutTexel(lut, first + 2), c));
}

vec3 lutPosition(sampler2D lut, int first, vec3 c, float size) {
  return clamp((c - lutTexel(lut, first)) * lutTexel(lut, first + 1), vec3(0.0), vec3(1.0)) * (size - 1.0);
}

vec3 shaperRows(sampler2D lut, vec3 rows) {
  ivec3 at = ivec3(rows) + HEADER_TEXELS;
  return vec3(lutTexel(lut, at.r).r, lutTexel(lut, at.g).g, lutTexel(lut, at.b).b);
}

vec3 cubeNode(sampler2D lut, vec3 node, vec3 sizes) {
  return lutTexel(lut, HEADER_TEXELS + int(sizes.x) + int(dot(node, vec3(1.0, sizes.y, sizes.y * sizes.y))));
}

vec3 applyTables(sampler2D lut, vec3 codes, vec3 sizes) {
  vec3 c = codes;
  if (sizes.x > 0.0) {
    vec3 at = lutPosition(lut, SHAPER_DOMAIN, c, sizes.x);
    c = mix(shaperRows(lut, floor(at)), shaperRows(lut, ceil(at)), fract(at));
  }
  if (sizes.y > 0.0) {
    vec3 at = lutPosition(lut, CUBE_DOMAIN, c, sizes.y);
    vec3 cell = min(floor(at), vec3(sizes.y - 2.0));
    vec3 fraction = at - cell;
    c = blendCorners(
      fraction,
      cubeNode(lut, cell, sizes),
      cubeNode(lut, cell + secondCorner(fraction), sizes),
      cubeNode(lut, cell + thirdCorner(fraction), sizes),
      cubeNode(lut, cell + 1.0, sizes)
    );
  }
  return c;
}

vec3 encodeLutSpace(vec3 x, float curve) {
  vec3 codes = (log2(max(x, 0.0000152587890625 + 0.5 * x)) + 9.72) / 17.52;
  if (curve == PQ) {
    codes = linearToPq(x);
  } else if (curve == ACES_CCT) {
    codes = piecewise(x, 0.0078125, 10.5402377 * x + 0.0729055342, codes);
  } else if (curve == SRGB) {
    codes = linearToSrgb(x);
  }
  return codes;
}

vec3 decodeLutSpace(vec3 codes, float curve) {
  vec3 x = exp2(codes * 17.52 - 9.72);
  if (curve == PQ) {
    x = pqToLinear(codes);
  } else if (curve == ACES_CC) {
    x = min(x, 2.0 * x - 0.000030517578125);
  } else if (curve == ACES_CCT) {
    x = piecewise(codes, 0.155251142, (codes - 0.0729055342) / 10.5402377, x);
  } else {
    x = srgbToLinear(codes);
  }
  return max(x, vec3(0.0));
}

bool takesCameraLog(sampler2D lut) {
  return lutTexel(lut, CAMERA_TOE).x > 0.0;
}

// As src/color/camera-log.ts.
vec3 encodeCameraLog(sampler2D lut, vec3 x) {
  vec3 toe = lutTexel(lut, CAMERA_TOE);
  vec3 curve = lutTexel(lut, CAMERA_LOG);
  return piecewise(x, toe.x, toe.y * x + toe.z, curve.y * 0.30103 * log2(x + curve.x) + curve.z);
}

// `pqUnit` is paper white over 10000 nits.
vec3 applyLut(sampler2D lut, vec3 c, float pqUnit) {
  vec3 header = lutTexel(lut, 0);
  float curve = header.z;
  float top = curve == ACES_CC || curve == ACES_CCT ? 222.860944 : 1.0;
  bool camera = takesCameraLog(lut);
  float scale = camera ? 1.0 : min(curve == PQ ? pqUnit : 1.0, top / max(largest(c), 1e-9));
  vec3 light = max(lutMatrix(lut, TO_LUT, c * scale), vec3(0.0));
  vec3 given = camera ? encodeCameraLog(lut, light) : encodeLutSpace(light, curve);
  vec3 codes = applyTables(lut, given, header);
  if (curve == ACES_CC) {
    codes += min(given - lutTexel(lut, header.x > 0.0 ? SHAPER_DOMAIN : CUBE_DOMAIN), vec3(0.0));
  }
  return lutMatrix(lut, FROM_LUT, decodeLutSpace(clamp(codes, vec3(-2.0), vec3(2.0)), curve)) / scale;
}
