// The out-of-focus layer alone, premultiplied, wherever a stage of the last draw wants it.
slot vec4 blurredLayer(vec4 none, vec2 uv);
