// Continuous distance-dependent level of detail (CDLOD): square patches that tile the land or the sea, finer
// towards the eye. Strugar, "Continuous Distance-Dependent Level of Detail for Rendering Heightmaps", 2009.
#ifndef CDLOD_GLSL
#define CDLOD_GLSL

#include "common/frame.glsl"

const uint PATCH_CELLS = 8u; // Also in Rust

struct Patch {
    // In whole metres.
    ivec2 corner;
    // Cells are 2^level metres wide.
    int level;
    int unused;
};

layout(push_constant) uniform PatchPush {
    // Each LOD's range: its greatest distance from the eye, in its own cells.
    float reach;
    // The eye's height above the surface, which counts as distance to every patch alike.
    float eye_height;
    int finest_level;
    int coarsest_level;
    // The most patches that one lane can hold.
    uint capacity;
    // Selection serves `lane_count` views from this one on. A draw serves this view, from the list in `lane`.
    uint view;
    uint lane_count;
    uint lane;
    uint is_sea;
    // Whether only what was seen in the last frame is selected, as in the first phase of occlusion culling.
    uint goes_by_seen;
    uint occlusion;
} patches;

float patch_distance(vec2 from_eye) { return length(vec3(from_eye, patches.eye_height)); }

vec2 place_from_eye(ivec2 place) { return vec2(place - frame.eye_whole.xz) - frame.eye_part.xz; }

// The morph factor: 0 near the eye, and 1 where the next LOD takes over. Morphing starts beyond the farthest that a
// finer patch can reach, so neighbours always agree on their shared edge.
float patch_morph(vec2 from_eye, int level) {
    // A patch's diagonal over its side, rounded up.
    const float DIAGONAL = 1.5;
    float start = 0.5 * patches.reach + DIAGONAL * float(PATCH_CELLS);
    return ramp(start, patches.reach, patch_distance(from_eye) / float(1 << level));
}

ivec2 patch_vertex(uint index) { return ivec2(index % (PATCH_CELLS + 1u), index / (PATCH_CELLS + 1u)); }

#endif
