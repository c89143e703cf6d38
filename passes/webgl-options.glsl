// Options that only `WebGLRenderer` can have on. The build leaves what they guard out of the TSL.

// Whether the host gives the picture of canvas-picture.glsl.
option bool HAS_CANVAS_PICTURE;
