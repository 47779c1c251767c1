#version 450
// Builds the Hi-Z pyramid from the depth so far. Each workgroup reduces its own tile through all the levels.

#define HI_Z_ACCESS
#include "common/hi_z.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

shared float tile[8][8];

void main() {
    uvec2 texel = gl_GlobalInvocationID.xy, own = gl_LocalInvocationID.xy;
    uvec2 size = uvec2(HI_Z_WIDTH, HI_Z_HEIGHT), pixels = uvec2(frame.render_size);
    // Every pixel that the texel touches.
    uvec2 first = texel * pixels / size, end = ((texel + 1u) * pixels + size - 1u) / size;
    float farthest = 1.0;
    for (uint y = first.y; y < end.y; y++) {
        for (uint x = first.x; x < end.x; x++) farthest = min(farthest, texelFetch(scene_depth, ivec2(x, y), 0).r);
    }
    hi_z[hi_z_index(texel, 0)] = tile[own.y][own.x] = farthest;

    for (int level = 1; level < HI_Z_LEVELS; level++) {
        barrier();
        uvec2 beside = own + (1u << (level - 1));
        if (((own.x | own.y) & ((1u << level) - 1u)) != 0u) continue;
        farthest = min(min(farthest, tile[own.y][beside.x]), min(tile[beside.y][own.x], tile[beside.y][beside.x]));
        hi_z[hi_z_index(texel >> level, level)] = tile[own.y][own.x] = farthest;
    }
}
