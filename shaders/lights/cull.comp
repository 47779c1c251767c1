#version 450
// Light culling for clustered shading: one workgroup for each lamp sets its bit in every cluster that it may reach.

#include "common/hash.glsl"
#include "lights/lamp.glsl"

layout(local_size_x = 32) in;

layout(set = 1, binding = 0) readonly buffer Lamps { Lamp lamps[]; };
layout(set = 1, binding = 1) writeonly buffer Lit { LitLamp lit[]; };
layout(set = 1, binding = 2) buffer Clusters { uint clusters[]; };

// A flame's flicker is three sine waves.
const vec3 FLICKER_HERTZ = vec3(0.73, 2.91, 7.37);
const vec3 FLICKER_AMPLITUDES = vec3(0.24, 0.16, 0.1);

// From 0 to 1, and out of step with other lamps.
float flicker_of(uint index) {
    vec3 phases = random3(hash(index));
    vec3 turns = vec3(cycle(FLICKER_HERTZ.x), cycle(FLICKER_HERTZ.y), cycle(FLICKER_HERTZ.z)) + phases;
    return 0.5 + dot(sine(turns), FLICKER_AMPLITUDES);
}

// The workgroup's invocations share out the box of clusters around the sphere.
void mark_clusters(uint index, vec4 sphere) {
    vec4 bounds = screen_bounds(sphere.xyz, sphere.w);
    float depth = dot(sphere.xyz, frame.ray_forward);
    uvec3 first = uvec3(cell_at(bounds.xy), slice_at(depth - sphere.w));
    uvec3 size = uvec3(cell_at(bounds.zw), slice_at(depth + sphere.w)) - first + 1u;
    for (uint i = gl_LocalInvocationIndex; i < size.x * size.y * size.z; i += gl_WorkGroupSize.x) {
        uint word = first_word_of(first + uvec3(i % size.x, i / size.x % size.y, i / (size.x * size.y)));
        atomicOr(clusters[word], 1u << (index / WORD_BITS / effects.lights.words_a_group));
        atomicOr(clusters[word + 1u + index / WORD_BITS], 1u << (index % WORD_BITS));
    }
}

void main() {
    uint index = gl_WorkGroupID.x;
    Lamp lamp = lamps[index];
    float power = max(frame.darkness, lamp.always) * (1.0 - lamp.flicker * flicker_of(index));
    LitLamp shown = LitLamp(from_eye(lamp.whole, lamp.part), lamp.range, lamp.color * power, lamp.glow,
                            lamp.direction, lamp.cosine, lamp.inner_cosine, lamp.radius, 0.0, 0.0);
    for (uint row = 0u; row < MAX_SHADOWED_LAMPS; row++) {
        LampShadow shadow = effects.lights.shadows[row];
        if (shadow.lamp != index || shadow.strength == 0.0) continue;
        shown.shadow_strength = shadow.strength;
        shown.shadow_row = float(row);
    }
    vec4 sphere = bounding_sphere(shown, lamp.range);
    bool is_seen = power > 0.0 && is_in_view(CAMERA_VIEW, sphere.xyz, vec3(0.0), sphere.w);
    shown.glow *= float(is_seen);
    if (gl_LocalInvocationIndex == 0u) lit[index] = shown;
    if (!is_seen) return;
    mark_clusters(index, sphere);
}
