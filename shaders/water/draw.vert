#version 450
// Displaces a vertex of a CDLOD patch of the sea by the waves.

#include "clouds/output.glsl"
#include "common/cdlod.glsl"
#include "debug/report_lod.glsl"
#include "water/displacement.glsl"

layout(set = 1, binding = 0) readonly buffer Selected { Patch selected[]; };

layout(location = 0) out vec3 position;
// Where this water lies when there are no waves.
layout(location = 1) out vec2 at_rest;
// The gust's strength and the clouds' visibility, which vary slowly enough to be found per vertex.
layout(location = 2) out vec2 gust_and_cloud;
layout(location = 3) out vec4 shore;

// Gusts roughen the sea in patches, which also hides that the tiles repeat.
const vec2 GUST_NOISE_RANGE = vec2(-0.55, 0.45);
const vec2 GUST_FADE_METRES = vec2(1000.0, 4000.0);

float gust_strength(vec3 on_sea) {
    vec3 tilted = frame.tilted_eye + mat3(frame.tilt) * on_sea;
    float noise = grain_at(tilted / EYE_PERIOD + frame.time / TIME_PERIOD).w
        * ramp(GUST_FADE_METRES.y, GUST_FADE_METRES.x, length(on_sea));
    return ease(GUST_NOISE_RANGE.x, GUST_NOISE_RANGE.y, noise);
}

void main() {
    Patch tile = selected[gl_InstanceIndex];
    ivec2 vertex = patch_vertex(gl_VertexIndex);
    at_rest = place_from_eye(tile.corner + (vertex << tile.level));
    // The morph slides odd vertices onto even ones. The rest depends on position alone, so no cracks open.
    at_rest -= vec2((vertex & 1) << tile.level) * patch_morph(at_rest, tile.level);

    vec3 moved = displacement(at_rest, 1.5 * patch_distance(at_rest) / patches.reach);
    position = vec3(at_rest.x, -frame.altitude, at_rest.y) + moved;
    gl_Position = project(CAMERA_VIEW, position);
    gust_and_cloud = vec2(gust_strength(position), cloud_visibility(position));
    shore = shore_site(at_rest);
    report_lod(uint(tile.level - patches.finest_level));
}
