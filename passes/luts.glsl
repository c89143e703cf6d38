// Where LUTs act, on linear Rec.709. The tone mapper runs these, and bakes them if it can.

slot vec3 sceneLut(vec3 color);
// `overSdr` is how much brighter than SDR the display shows this colour, and `scene` what it was mapped from.
slot vec3 displayLut(vec3 color, vec3 scene, float overSdr, float headroom);
