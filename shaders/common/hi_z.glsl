// Occlusion culling by a hierarchical depth buffer (Hi-Z): a pyramid in which each texel holds the farthest depth of
// the pixels under it. Greene, Kass and Miller, "Hierarchical Z-Buffer Visibility", 1993.
//
// Its size does not depend on the picture's. It lies in a buffer, the finest level first.
#include "common/frame.glsl"

const uint HI_Z_WIDTH = 256u; // Also in Rust
const uint HI_Z_HEIGHT = 128u; // Also in Rust
const int HI_Z_LEVELS = 4;

// How a culling shader uses the pyramid.
const uint OCCLUSION_NONE = 0u; // Also in Rust
// Everything is tested against it.
const uint OCCLUSION_TEST = 1u; // Also in Rust
// What hides others is culled in two phases: Haar and Aaltonen, "GPU-Driven Rendering Pipelines", 2015. The first draws
// what was seen in the last frame. The second tests everything against that depth, and draws what the first missed.
const uint OCCLUSION_SECOND_PHASE = 2u; // Also in Rust

#ifndef HI_Z_ACCESS
#define HI_Z_ACCESS readonly
#endif
layout(set = 1, binding = 15) HI_Z_ACCESS buffer HiZ { float hi_z[]; };

uint hi_z_index(uvec2 texel, int level) {
    const uint FINEST = HI_Z_WIDTH * HI_Z_HEIGHT;
    return (FINEST - (FINEST >> 2 * level)) / 3u * 4u + texel.y * (HI_Z_WIDTH >> level) + texel.x;
}

// Whether all of a box, with half-size `extent`, is behind what has been drawn.
bool is_hidden(vec3 center, vec3 extent) {
    // The box spans up to this many texels of the level that it is tested in.
    const float SPAN = 3.0;
    // These cover the rasteriser's rounding.
    const float SLACK_PIXELS = 0.5, DEPTH_SLACK = 1.001;

    mat4 clip_from_world = frame.views[CAMERA_VIEW].clip_from_world;
    vec4 middle = clip_from_world * vec4(center, 1.0);
    float nearest = middle.w - dot(abs(frame.ray_forward), extent);
    if (nearest <= frame.near) return false;

    vec2 ndc = middle.xy / middle.w, reach = vec2(0.0);
    for (int axis = 0; axis < 3; axis++) reach += abs(clip_from_world[axis].xy - ndc * clip_from_world[axis].w) * extent[axis];
    reach = 0.5 * reach / nearest + SLACK_PIXELS / frame.render_size;
    vec2 size = vec2(HI_Z_WIDTH, HI_Z_HEIGHT);
    vec4 corners = clamp((0.5 * ndc.xyxy + 0.5 + vec4(-reach, reach)) * size.xyxy, vec4(0.0), size.xyxy - 1.0);
    vec2 span = corners.zw - corners.xy;
    int level = min(findMSB(uint(max(span.x, span.y) / SPAN)) + 1, HI_Z_LEVELS - 1);
    uvec4 texels = uvec4(corners) >> level;

    float depth = DEPTH_SLACK * frame.near / nearest;
    uvec2 count = texels.zw - texels.xy + 1u, texel = texels.xy;
    for (uint nth = 0u; nth < count.x * count.y; nth++) {
        if (hi_z[hi_z_index(texel, level)] <= depth) return false;
        texel = texel.x < texels.z ? uvec2(texel.x + 1u, texel.y) : uvec2(texels.x, texel.y + 1u);
    }
    return true;
}
