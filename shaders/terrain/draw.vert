#version 450
// Places a vertex of a CDLOD patch of the terrain, for the camera's depth or for a shadow cascade.

#include "common/cdlod.glsl"
#include "common/ground.glsl"
#include "debug/report_lod.glsl"

layout(set = 1, binding = 0) readonly buffer Selected { Patch selected[]; };

float height_at(ivec2 place, int level) { return ground_texel(place, min(level, int(GROUND_LEVELS) - 1)); }

void main() {
    Patch tile = selected[patches.lane * patches.capacity + gl_InstanceIndex];
    ivec2 vertex = patch_vertex(gl_VertexIndex);
    ivec2 place = tile.corner + (vertex << tile.level);
    vec2 across = place_from_eye(place);

    // The morph: an odd vertex lies halfway along an edge of the coarser level, and moves up or down onto that edge.
    ivec2 half_edge = (vertex & 1) << tile.level;
    float coarse = 0.5 * (height_at(place - half_edge, tile.level + 1) + height_at(place + half_edge, tile.level + 1));
    float height = mix(height_at(place, tile.level), coarse, patch_morph(across, tile.level));

    gl_Position = project(patches.view, vec3(across.x, height - frame.altitude, across.y));
    report_lod(uint(tile.level - patches.finest_level));
}
