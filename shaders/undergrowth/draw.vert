#version 450
// Places a vertex of a plant, a log or a stone, for the camera or for a shadow map.

#include "common/wind.glsl"
#include "debug/report_lod.glsl"
#include "undergrowth/draw.glsl"

layout(constant_id = 0) const bool IS_SOLID = false;

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
// A stone has no texture, and its x is a random number.
layout(location = 2) in vec3 in_uv_layer;
layout(location = 3) in float in_openness;

layout(location = 0) out vec4 normal_openness;
layout(location = 1) out vec3 uv_layer;
layout(location = 2) flat out vec4 traits;
// Foliage's interval of the dither; a solid's heading.
layout(location = 3) flat out vec2 share_or_turn;
// How far foliage has moved since the last frame; a solid's position.
layout(location = 4) out vec3 moved_or_position;

// How far the wind moves a point a metre up, in metres for each m/s. Leaves flutter out of step with each other.
const float BEND_PER_WIND = 0.008;
const float FLUTTER_HERTZ = 0.93;
const vec3 FLUTTER_WAVE = vec3(0.9, 0.4, 0.7); // turns for each unit of the mesh

// No two have the same proportions, and no two lone stones the same lumps.
const vec2 STRETCH = vec2(0.75, 1.0), SQUASH = vec2(0.7, 1.0);
const float LUMP_TURNS = 0.45, LUMP_DEPTH = 0.17;

vec3 sway(Growth growth, float seconds_ago) {
    float phase = cycle(FLUTTER_HERTZ) - FLUTTER_HERTZ * seconds_ago + dot(in_position, FLUTTER_WAVE);
    float push = gust_at(growth.root.xz, seconds_ago) * (1.0 + sine(phase + random1(growth.bits)));
    float lever = sqrt(growth.size) * max(in_position.y, 0.0) * growth.exposure;
    return vec3(frame.wind, 0.0).xzy * (BEND_PER_WIND * push * lever);
}

vec3 lumpy(vec3 position) {
    bool is_lone = draw.kind == KIND_BOULDER || draw.kind == KIND_ROCK || draw.kind == KIND_HUMMOCK;
    return is_lone ? position + LUMP_DEPTH * (sine(LUMP_TURNS * position.zxy + traits.xyz) - sine(traits.xyz)) : position;
}

void main() {
    Growth growth = growths[draw.first + gl_InstanceIndex];
    traits = random4(growth.bits);
    vec3 scale = vec3(1.0, mix_range(SQUASH, traits.z), mix_range(STRETCH, traits.w));
    vec3 local = (IS_SOLID ? lumpy(in_position) : in_position) * scale;
    local.y += dot(local.xz, growth.slope) - (IS_SOLID ? growth.share.x * draw.height : 0.0);
    vec3 position = growth.root + rotate_about_y(local, growth.turn) * growth.size;
    vec3 bend = IS_SOLID ? vec3(0.0) : sway(growth, 0.0);
    gl_Position = project(draw.view, position + bend);

    vec3 normal = in_normal / scale;
    normal.xz -= normal.y * growth.slope;
    normal_openness = vec4(rotate_about_y(unit(normal), growth.turn), in_openness);
    uv_layer = in_uv_layer;
    share_or_turn = IS_SOLID ? growth.turn : growth.share;
    moved_or_position = IS_SOLID ? position : bend - sway(growth, frame.time_step);
    report_lod(draw.list);
}
