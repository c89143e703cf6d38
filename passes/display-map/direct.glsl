// Maps each pixel with no LUT, for the tone mappers that are cheap and have creases.
#include "../display.glsl"
#include "map.glsl"

extend display with mapLight;
