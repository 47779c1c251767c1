// Clustered shading: point and spot lights are sorted into clusters, which are cells of the screen sliced by depth.
// After Olsson, Billeter and Assarsson, "Clustered Deferred and Forward Shading", 2012.
#ifndef LAMP_GLSL
#define LAMP_GLSL

#include "common/frame.glsl"

const uint MAX_LIGHTS = 4096u; // Also in Rust
const uint CLUSTERS_ACROSS = 32u; // Also in Rust
const uint CLUSTERS_DOWN = 18u; // Also in Rust
const uint CLUSTER_SLICES = 16u; // Also in Rust
// The slices are spaced logarithmically from this depth on.
const float FIRST_SLICE_METRES = 2.0;
const float SLICES_PER_OCTAVE = 1.5;
const uint WORD_BITS = 32u;
// In place of a cosine, for a light that shines along its direction everywhere alike.
const float DIRECTIONAL = -2.0; // Also in Rust

struct Lamp {
    // Its position is `whole` + `part`.
    ivec3 whole;
    float range;
    vec3 part;
    float flicker;
    // Times its intensity.
    vec3 color;
    // 1 if it is lit by day too.
    float always;
    vec3 direction;
    // Of half its cone's angle; -1 for a point light.
    float cosine;
    // Within this, it is at its full strength.
    float inner_cosine;
    // Of its bulb, which keeps the falloff finite beside it.
    float radius;
    float unused;
    float glow;
};

// A lamp as this frame shows it, relative to the eye.
struct LitLamp {
    vec3 position;
    float range;
    vec3 color;
    float glow;
    vec3 direction;
    float cosine;
    float inner_cosine;
    float radius;
    // As in `LampShadow`, and its row of the atlas.
    float shadow_strength;
    float shadow_row;
};

const vec2 CLUSTER_GRID = vec2(CLUSTERS_ACROSS, CLUSTERS_DOWN);

uint slice_at(float depth) {
    return min(uint(SLICES_PER_OCTAVE * log2(max(depth / FIRST_SLICE_METRES, 1.0))), CLUSTER_SLICES - 1u);
}

uvec2 cell_at(vec2 uv) { return uvec2(clamp(uv, 0.0, 0.9999) * CLUSTER_GRID); }

uvec3 cluster_at(vec2 uv, float depth) { return uvec3(cell_at(uv), slice_at(depth_to_metres(depth))); }

uint first_word_of(uvec3 cluster) {
    return ((cluster.z * CLUSTERS_DOWN + cluster.y) * CLUSTERS_ACROSS + cluster.x) * effects.lights.words_a_cluster;
}

// The least and the greatest uv of the box around a sphere.
vec4 screen_bounds(vec3 center, float radius) {
    vec2 half_view = vec2(length(frame.ray_right), length(frame.ray_down));
    vec2 across = vec2(dot(center, frame.ray_right), dot(center, frame.ray_down)) / half_view;
    float depth = dot(center, frame.ray_forward);
    float near = max(depth - radius, frame.near);
    float far = max(depth + radius, frame.near);
    vec2 low = min((across - radius) / near, (across - radius) / far);
    vec2 high = max((across + radius) / near, (across + radius) / far);
    return clamp(vec4(low, high) / half_view.xyxy * 0.5 + 0.5 + frame.jitter.xyxy, 0.0, 1.0);
}

// A sphere around what a lamp reaches within `metres`, as centre and radius.
vec4 bounding_sphere(LitLamp lamp, float metres) {
    const float COSINE_45_DEGREES = 0.71;
    const float EVERYWHERE = 1e9;
    if (lamp.cosine == DIRECTIONAL) return vec4(0.0, 0.0, 0.0, EVERYWHERE);
    bool is_narrow = lamp.cosine > COSINE_45_DEGREES;
    float radius = is_narrow ? 0.5 * metres / lamp.cosine : metres;
    return vec4(lamp.position + lamp.direction * radius * float(is_narrow), radius);
}

// Fades the inverse-square falloff to zero at the range: Karis, "Real Shading in Unreal Engine 4", 2013.
float range_window(float squared_metres, float range) {
    return square(saturate(1.0 - square(squared_metres / square(range))));
}

#endif
