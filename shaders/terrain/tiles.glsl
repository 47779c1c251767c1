// The terrain's detail tiles, which are the layers of one texture. A texel has the slope in xy, a tint in z, and in w
// its height or openness, which is negative in crevices. All run from -1 to 1.
#ifndef TERRAIN_TILES_GLSL
#define TERRAIN_TILES_GLSL

const uint PEBBLE_TILE = 0u;
const uint ROCK_TILE = 1u;
const uint LITTER_TILE = 2u;
const uint MOSS_TILE = 3u;
const uint TURF_TILE = 4u;
const uint ROOT_TILE = 5u;
const uint TUSSOCK_TILE = 6u;
const uint CLIFF_TILE = 7u;
const uint TILE_COUNT = 8u; // Also in Rust
const uint TILE_TEXELS = 512u; // Also in Rust

#endif
