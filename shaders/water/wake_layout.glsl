// A wake's map follows its hull, so a steady wake stands still in it. It is warped to be finest at the hull. A texel
// holds the height, the slope along the world's x and z, and the amount of foam.
#ifndef WAKE_LAYOUT_GLSL
#define WAKE_LAYOUT_GLSL

#include "common/frame.glsl"

const uint OUTLINE_POINTS = 16u; // Also in Rust
// A word has a bit for each, and a workgroup two invocations.
const uint TRACK_POINTS = 32u; // Also in Rust
// The age at which a wake has faded away.
const float WAKE_SECONDS = 40.0; // Also in Rust
// Texels across the square that a workgroup fills.
const uint WAKE_TILE = 8u; // Also in Rust

vec2 warp(vec2 place, float scale) { return sign(place) * log(1.0 + abs(place) / scale); }
vec2 unwarp(vec2 warped, float scale) { return sign(warped) * scale * (exp(abs(warped)) - 1.0); }

#endif
