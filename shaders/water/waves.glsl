// The sea is the sum of a few cascades: repeating tiles, each with its own band of wavelengths.
#ifndef WAVES_GLSL
#define WAVES_GLSL

#include "common/frame.glsl"

const uint WAVE_CASCADES = 3u; // Also in Rust
// Metres across the first tile, and from each tile to the next. An odd ratio keeps their repeats apart.
const float LARGEST_TILE = 503.0; // Also in Rust
const float TILE_RATIO = 5.67; // Also in Rust
// How far water moves towards a crest, which sharpens it.
const float CHOPPINESS = 1.25;

// Its index of refraction.
const float WATER_INDEX = 1.333;
// Beams are traced from this share of a tile beyond its edges, since some of them land inside it.
const float CAUSTIC_MARGIN = 0.04; // Also in Rust

// What the reflection's alpha gains above 1 for something at the waterline.
const float NEARNESS_ALPHA = 0.5;

// Eight for each of a workgroup's invocations.
const uint FFT_WORKGROUP_VALUES = 512u; // Also in Rust

float tile_metres(uint cascade) { return LARGEST_TILE / pow(TILE_RATIO, float(cascade)); }

// A place at sea level, in the axes that noise is read along.
vec3 tilted_place(vec2 from_eye) {
    return frame.tilted_eye + mat3(frame.tilt) * vec3(from_eye.x, -frame.altitude, from_eye.y);
}

#endif
