#version 450
// Adds a beam's light to the tile of caustics: the narrower it has become, the brighter it is.

layout(location = 0) in float spread;
layout(location = 0) out vec4 light;

// The sun is a disc, so no focus is perfect.
const float LEAST_SPREAD = 0.12;

void main() { light = vec4(1.0 / length(vec2(spread, LEAST_SPREAD)), 0.0, 0.0, 0.0); }
