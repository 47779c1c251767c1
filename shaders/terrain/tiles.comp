#version 450
// Bakes the detail tiles that `tiles.glsl` lists.

#include "common/math.glsl"
#include "common/tiling_plane.glsl"
#include "terrain/bake_cliff.glsl"
#include "terrain/bake_plants.glsl"
#include "terrain/bake_stones.glsl"
#include "terrain/tiles.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(set = 0, binding = 0, rgba8) writeonly uniform image2DArray tiles;

vec4 tile_texel(uint tile, vec2 uv) {
    switch (tile) {
    case PEBBLE_TILE: return pebbles(uv);
    case ROCK_TILE: return rock(uv);
    case LITTER_TILE: return litter(uv);
    case MOSS_TILE: return moss(uv);
    case TURF_TILE: return turf(uv);
    case ROOT_TILE: return roots(uv);
    case TUSSOCK_TILE: return tussocks(uv);
    default: return cliff(uv);
    }
}

void main() {
    vec2 uv = (vec2(gl_GlobalInvocationID.xy) + 0.5) / float(TILE_TEXELS);
    imageStore(tiles, ivec3(gl_GlobalInvocationID), tile_texel(gl_GlobalInvocationID.z, uv) * 0.5 + 0.5);
}
