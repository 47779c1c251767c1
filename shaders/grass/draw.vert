#version 450
// Builds a blade of grass from the vertex index alone: two vertices at the root, two part way up if it is near, and
// one at the tip.

#include "debug/report_lod.glsl"
#include "grass/blade.glsl"

layout(constant_id = 0) const bool IS_FAR = false;

layout(set = 1, binding = 0) readonly buffer Blades { Blade blades[]; };

// The albedo, and the ambient occlusion.
layout(location = 0) out vec4 color;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec2 moved;
// The flower's albedo. Alpha is above 0 where the petals are.
layout(location = 3) out vec4 petals;

// Shape. `rise` runs from 0 at the root to 1 at the tip, and widths are multiples of the blade's own.
const float MIDDLE_RISE = 0.6;
const float FLOWER_MIDDLE_RISE = 0.8;
const vec2 FLOWER_WIDTH = vec2(0.4, 1.3); // at the root, and the gain with rise
const float FAR_WIDTH = 1.5;
const vec2 ARCH = vec2(1.3, 0.3); // height is x * rise - y * rise^2
const float NORMAL_TILT = 0.6; // from the ground's normal towards the blade's own

const vec3 ROOT_TINT = vec3(0.45, 0.5, 0.5);
const vec3 TIP_TINT = vec3(1.5, 1.52, 1.35);
const float ROOT_OCCLUSION = 0.45;
const float GROUND_OCCLUSION = 0.92;

const vec3 FIREWEED_ALBEDO = vec3(0.22, 0.065, 0.16);
const vec3 YARROW_ALBEDO = vec3(0.6, 0.6, 0.52);
const vec3 ARNICA_ALBEDO = vec3(0.62, 0.42, 0.02);
// The rise at which petals begin.
const float FIREWEED_PETALS = 0.62;
const float OTHER_PETALS = 0.82;

vec4 petals_at(uint flower, float rise) {
    vec3 albedo = flower == FIREWEED ? FIREWEED_ALBEDO : flower == YARROW ? YARROW_ALBEDO : ARNICA_ALBEDO;
    return vec4(albedo, flower > 0u ? rise - (flower == FIREWEED ? FIREWEED_PETALS : OTHER_PETALS) : -1.0);
}

// Turned halfway towards the eye, so that no blade vanishes edge on.
vec2 width_direction(vec3 root, vec2 front) {
    vec2 along_screen = unit(vec3(-root.z, 0.0, root.x)).xz;
    vec2 across = vec2(-front.y, front.x);
    return 0.5 * (across * (dot(across, along_screen) < 0.0 ? -1.0 : 1.0) + along_screen);
}

void main() {
    uint corners = IS_FAR ? 3u : 5u;
    uint index = uint(gl_VertexIndex) / corners;
    uint corner = uint(gl_VertexIndex) - index * corners;
    Blade blade = blades[index + (IS_FAR ? grass.first_far_blade : 0u)];
    vec4 stance = unpackUnorm4x8(blade.stance);
    vec2 lean = unpackHalf2x16(blade.lean);
    vec2 size = unpackHalf2x16(blade.size);
    vec2 front = circle(stance.w);
    uint flower = blade.color >> 24;

    bool is_tip = corner == corners - 1u;
    float rise = is_tip ? 1.0 : corner < 2u ? 0.0 : flower > 0u ? FLOWER_MIDDLE_RISE : MIDDLE_RISE;
    float side = is_tip ? 0.0 : (corner & 1u) == 0u ? -1.0 : 1.0;
    side *= IS_FAR ? FAR_WIDTH : flower > 0u ? FLOWER_WIDTH.x + FLOWER_WIDTH.y * rise : 1.0;
    vec2 across = width_direction(blade.root, front);
    vec2 offset = lean * square(rise) + across * side * size.y;
    float height = size.x * rise * (ARCH.x - ARCH.y * rise);
    gl_Position = project(CAMERA_VIEW, blade.root + vec3(offset.x, height, offset.y));

    // With distance, a blade's colour, occlusion and normal fade to the ground's, which hides where the grass ends.
    float contrast = stance.z;
    vec3 sqrt_albedo = unpackUnorm4x8(blade.color).rgb;
    color = vec4(sqrt_albedo * sqrt_albedo * mix(vec3(1.0), mix(ROOT_TINT, TIP_TINT, rise), contrast),
                 mix(GROUND_OCCLUSION, mix(ROOT_OCCLUSION, 1.0, rise), contrast));
    vec2 tilt = stance.xy * 2.0 - 1.0 + NORMAL_TILT * contrast * (front + 0.5 * across * side);
    normal = vec3(tilt.x, 1.0, tilt.y);
    moved = unpackHalf2x16(blade.moved) * square(rise);
    petals = petals_at(flower, rise);
    report_lod(IS_FAR ? 1u : 0u);
}
