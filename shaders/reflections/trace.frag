#version 450
// Traces one reflected ray for each smooth surface of the G-buffer. Screen-space reflections (SSR) come first, from the
// last frame's picture, since they show all that is drawn. Where they find nothing, the ray goes on through the world.

#include "common/coarse.glsl"
#include "common/gbuffer.glsl"
#include "reflections/surroundings.glsl"

layout(constant_id = 0) const uint STEPS = 12u;

layout(push_constant) uniform ReflectionPush {
    // 1 if `scene_color` holds the last frame.
    uint has_history;
} trace;

layout(location = 0) out vec4 light;

// In multiples of the surface's distance from the eye: the first step, and the last.
const vec2 STEP_DISTANCES = vec2(0.01, 12.0);
const uint REFINEMENTS = 4u;
// A surface is taken to be as thick as this share of the way that the ray has come.
const float THICKNESS = 0.12;
// SSR fades out over this share of the picture at its edges.
const float EDGE_FADE = 0.06;
const float BRIGHTEST = 12.0;

// How far a point is behind what the screen shows there. It is negative off screen too.
float metres_behind(vec3 point) {
    vec4 clip = project(CAMERA_VIEW, point);
    vec2 uv = clip.xy / max(clip.w, frame.near) * 0.5 + 0.5;
    if (clip.w < frame.near || !is_on_screen(uv)) return -1.0;
    return clip.w - depth_to_metres(texelFetch(scene_depth, scene_pixel_at(uv), 0).r);
}

// The radiance, and in alpha how far it can be trusted.
vec4 on_screen(vec3 position, vec3 direction, float noise) {
    float growth = pow(STEP_DISTANCES.y / STEP_DISTANCES.x, 1.0 / float(STEPS));
    float metres = STEP_DISTANCES.x * length(position) * mix(1.0, growth, noise);
    bool has_crossed = false;
    for (uint nth = 0u; nth < STEPS; nth++, metres *= growth) {
        has_crossed = metres_behind(position + direction * metres) > 0.0;
        if (has_crossed) break;
    }
    vec2 between = vec2(metres / growth, metres);
    for (uint nth = 0u; nth < (has_crossed ? REFINEMENTS : 0u); nth++) {
        float middle = 0.5 * (between.x + between.y);
        between = metres_behind(position + direction * middle) > 0.0 ? vec2(between.x, middle) : vec2(middle, between.y);
    }
    vec3 hit = position + direction * between.y;
    vec2 uv = previous_uv(vec4(hit, 1.0)), from_edge = min(uv, 1.0 - uv);
    if (!has_crossed || metres_behind(hit) > THICKNESS * between.y) return vec4(0.0);
    vec3 radiance = textureLod(sampler2D(scene_color, linear_clamp), uv, 0.0).rgb;
    return vec4(min(radiance, BRIGHTEST), ramp(0.0, EDGE_FADE, min(from_edge.x, from_edge.y)));
}

void main() {
    ivec2 pixel = coarse_pixel(ivec2(gl_FragCoord.xy), effects.reflections.pixel_step);
    Surface surface = unpack_surface(uvec4(0u), texelFetch(scene_normal, pixel, 0));
    bool is_plant = surface.kind == FOLIAGE || surface.kind == BLADE;
    float share = texelFetch(scene_depth, pixel, 0).r == 0.0 || is_plant ? 0.0 : traced_share(surface.roughness);
    // The target has been cleared.
    if (share == 0.0) discard;

    vec3 position = position_of_pixel(pixel);
    float noise = dither(gl_FragCoord.xy);
    vec3 direction = scattered_reflection(surface.normal, -normalize(position), surface.roughness, noise);
    // Not a branch, for which lavapipe would compile the shader again.
    vec4 seen = mix(vec4(0.0), on_screen(position, direction, noise), bvec4(trace.has_history));
    light = vec4(seen.rgb, share);
    if (seen.a < 1.0) light.rgb = mix(surroundings(position, surface.normal, direction, noise), seen.rgb, seen.a);
}
