#version 450
// Selects the CDLOD patches and frustum-culls them for each view. There is one invocation for each candidate: x and y
// are its place around the eye, and z is its level.

#include "common/cdlod.glsl"
#include "common/draw_command.glsl"
#include "common/ground.glsl"
#include "common/hi_z.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(set = 1, binding = 0) writeonly buffer Selected { Patch selected[]; };
layout(set = 1, binding = 1) buffer Draws { DrawCommand draws[]; };
// For each candidate, 1 if it was not hidden when it was last in view.
layout(set = 1, binding = 2) buffer Seen { uint seen[]; };

// Metres that waves may rise or sink.
const float WAVE_MARGIN = 12.0;

// Whether the next finer level tiles this patch instead.
bool is_split(ivec2 index, int level) {
    if (level > patches.coarsest_level) return true;
    int size = int(PATCH_CELLS) << level;
    vec2 gap = max(abs(place_from_eye(index * size + size / 2)) - float(size / 2), 0.0);
    return level > patches.finest_level && patch_distance(gap) < 0.5 * patches.reach * float(1 << level);
}

// The lowest and highest ground in a patch, from every other vertex and a margin for those between.
vec2 ground_range(ivec2 corner, int level) {
    const int SIDE = int(PATCH_CELLS) / 2 + 1;
    const vec2 EMPTY = vec2(1e9, -1e9);
    vec2 range = EMPTY;
    for (int i = 0; i < SIDE * SIDE; i++) {
        ivec2 place = corner + (ivec2(i % SIDE, i / SIDE) << (level + 1));
        float height = ground_texel(place, min(level, int(GROUND_LEVELS) - 1));
        range = vec2(min(range.x, height), max(range.y, height));
    }
    return range + vec2(-0.5, 0.5) * (range.y - range.x + float(1 << level));
}

// The same exactly, from every vertex of the patch and of the coarser one that it morphs into.
vec2 exact_range(ivec2 corner, int level) {
    vec2 range = vec2(1e9, -1e9);
    for (int coarser = 0; coarser < 2; coarser++) {
        int side = (int(PATCH_CELLS) >> coarser) + 1, own = level + coarser;
        for (int y = 0; y < side; y++) {
            for (int x = 0; x < side; x++) {
                float height = ground_texel(corner + (ivec2(x, y) << own), min(own, int(GROUND_LEVELS) - 1));
                range = vec2(min(range.x, height), max(range.y, height));
            }
        }
    }
    return range;
}

// A patch keeps its place in `seen` as the eye moves.
uint seen_index(ivec2 index) {
    int side = 2 << findMSB(gl_NumWorkGroups.x * gl_WorkGroupSize.x - 1u);
    return uint((int(gl_GlobalInvocationID.z) * side + (index.y & side - 1)) * side + (index.x & side - 1));
}

void select_patch(uint lane, Patch tile) {
    selected[lane * patches.capacity + atomicAdd(draws[lane].instance_count, 1u)] = tile;
}

void main() {
    int level = patches.finest_level + int(gl_GlobalInvocationID.z);
    int size = int(PATCH_CELLS) << level;
    ivec2 offset = ivec2(gl_GlobalInvocationID.xy) - ivec2(gl_NumWorkGroups.xy * gl_WorkGroupSize.xy) / 2;
    ivec2 index = (frame.eye_whole.xz >> findMSB(size)) + offset;
    if (!is_split(index >> 1, level + 1) || is_split(index, level)) return;

    vec2 middle = place_from_eye(index * size + size / 2);
    if (length(max(abs(middle) - float(size / 2), 0.0)) > VIEW_RANGE) return;
    vec2 range = ground_range(index * size, level);
    float margin = 0.0;
    if (patches.is_sea == 1u) {
        if (range.x > WAVE_MARGIN) return;
        range = vec2(0.0);
        margin = WAVE_MARGIN;
    }

    vec3 center = vec3(middle.x, 0.5 * (range.x + range.y) - frame.altitude, middle.y);
    vec3 extent = 0.5 * vec3(size, range.y - range.x, size);
    Patch tile = Patch(index * size, level, 0);
    if (patches.occlusion == OCCLUSION_SECOND_PHASE) {
        if (!is_in_view(CAMERA_VIEW, center, extent, margin)) return;
        range = exact_range(tile.corner, level);
        center.y = 0.5 * (range.x + range.y) - frame.altitude;
        extent.y = 0.5 * (range.y - range.x);
        bool is_seen = !is_hidden(center, extent);
        if (is_seen && seen[seen_index(index)] == 0u) select_patch(1u, tile);
        seen[seen_index(index)] = uint(is_seen);
        return;
    }
    if (patches.goes_by_seen == 1u && seen[seen_index(index)] == 0u) return;
    if (patches.occlusion == OCCLUSION_TEST && is_hidden(center, extent + margin)) return;
    for (uint lane = 0u; lane < patches.lane_count; lane++) {
        if (is_in_view(patches.view + lane, center, extent, margin)) select_patch(lane, tile);
    }
}
