#version 450
// The minimap, from straight above and north up: land from the ground map, and objects from a G-buffer of their own.

#include "common/gbuffer.glsl"
#include "common/ground_cover.glsl"
#include "common/lighting.glsl"
#include "common/tone.glsl"
#include "minimap/map.glsl"

layout(set = 1, binding = 0) uniform utexture2D object_albedo;
layout(set = 1, binding = 1) uniform utexture2D object_normal;
layout(set = 1, binding = 2) uniform texture2D object_depth;

layout(set = 1, binding = 3) uniform MinimapUniforms {
    // Where the eye has been, in x and z from where it is, the latest first.
    vec4 trail[TRAIL_POINTS];
    // Metres from the middle to the edges.
    vec2 reach;
} map;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

const vec3 DEEP_SEA = vec3(0.012, 0.04, 0.075);
const vec3 SHALLOW_SEA = vec3(0.03, 0.11, 0.12);
const float DEEP_METRES = 25.0;
const vec3 NO_LAND_ALBEDO = vec3(0.05);
// Noise stands in for the crowns of trees, until a pixel spans too many metres.
const float CROWN_GRAIN = 256.0;
const vec2 CROWN_FADE = vec2(3.0, 12.0);
// A map must be legible in the shade and by night too.
const float AMBIENT_GAIN = 1.3;
const float LEAST_AMBIENT = 0.5;

// A line's half-width is the map's height over this. The eye's marker is measured in those half-widths.
const float HALF_WIDTHS_PER_MAP = 130.0;
const float DOT_RADIUS = 2.5;
const float POINTER_LENGTH = 8.0;
const float POINTER_THINNING = 1.5;
// These two are sRGB.
const vec3 TRAIL_COLOR = vec3(1.0, 0.08, 0.05);
const vec3 FRAME_COLOR = vec3(0.92);

// With its altitude in `height`.
Surface land_at(vec2 across, float pixel_metres, out float height) {
    height = NO_GROUND;
    Surface surface = Surface(NO_LAND_ALBEDO, 1.0, vec3(0.0, 1.0, 0.0), 1.0, 0.0, SOLID);
    if (effects.terrain.is_drawn == 1u) {
        int level = int(max(ground_level(across), min(log2(pixel_metres), float(GROUND_LEVELS - 1u))));
        GroundSurface ground = unpack_ground_surface(ground_surface_texel(across, level));
        height = ground_height(across, level);
        vec3 tilted = frame.tilted_eye + mat3(frame.tilt) * vec3(across.x, height - frame.altitude, across.y);
        float crowns = grain_at(tilted / CROWN_GRAIN).w * ramp(CROWN_FADE.y, CROWN_FADE.x, pixel_metres);
        surface.albedo = ground_cover(ground, height, grain_at(tilted / BROAD_GRAIN).w, crowns, 1.0).albedo;
        surface.normal = ground.normal;
    }
    if (effects.water.is_drawn == 1u && height < 0.0) {
        vec3 albedo = mix(SHALLOW_SEA, DEEP_SEA, ease(0.0, -DEEP_METRES, height));
        surface = Surface(albedo, 1.0, vec3(0.0, 1.0, 0.0), 1.0, 0.0, SOLID);
        height = 0.0;
    }
    return surface;
}

vec3 shade(Surface surface, vec2 across, float height, float pixel_metres) {
    vec3 position = vec3(across.x, height - frame.altitude, across.y);
    float sun = saturate(dot(surface.normal, frame.key_direction)) * distant_visibility(position, pixel_metres, 0.0);
    vec3 light = key_light(height) * sun / PI + max(AMBIENT_GAIN * ambient_light(surface.normal), LEAST_AMBIENT);
    return tone_mapped(surface.albedo * light);
}

float from_segment(vec2 point, vec2 from, vec2 to) {
    vec2 along = to - from;
    return length(point - from - along * saturate(dot(point - from, along) / max(dot(along, along), 1e-9)));
}

// Draws the trail, the eye's marker and the border, each anti-aliased by its distance field.
vec3 add_markings(vec3 picture, vec2 across, vec2 size, float pixel_metres) {
    float half_width = max(size.y / HALF_WIDTHS_PER_MAP, 1.0);
    float from_trail = 1e30;
    for (uint i = 1u; i < TRAIL_POINTS; i++)
        from_trail = min(from_trail, from_segment(across, map.trail[i - 1u].xy, map.trail[i].xy));
    picture = mix(picture, TRAIL_COLOR, saturate(half_width + 0.5 - from_trail / pixel_metres));

    vec2 pointer = unit(frame.ray_forward * vec3(1.0, 0.0, 1.0)).xz * POINTER_LENGTH * half_width * pixel_metres;
    float from_marker = min(length(across) / DOT_RADIUS, POINTER_THINNING * from_segment(across, vec2(0.0), pointer));
    vec2 from_edge = min(uv, 1.0 - uv) * size;
    float pixels = min(from_marker / pixel_metres, min(from_edge.x, from_edge.y));
    return mix(picture, FRAME_COLOR, saturate(half_width + 0.5 - pixels));
}

void main() {
    vec2 size = vec2(textureSize(object_depth, 0));
    vec2 across = (uv * 2.0 - 1.0) * map.reach;
    float pixel_metres = 2.0 * map.reach.y / size.y;
    float height;
    Surface surface = land_at(across, pixel_metres, height);

    ivec2 pixel = ivec2(uv * size);
    float depth = texelFetch(object_depth, pixel, 0).r;
    float object_height = frame.altitude + (depth - 0.5) * MAP_DEPTH;
    if (depth > 0.0 && object_height > height) {
        surface = unpack_surface(texelFetch(object_albedo, pixel, 0), texelFetch(object_normal, pixel, 0));
        height = object_height;
    }
    color = vec4(add_markings(shade(surface, across, height, pixel_metres), across, size, pixel_metres), 1.0);
}
