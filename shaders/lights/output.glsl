// What the lamps give other effects: their light on any surface, with their shadows. While they are off, there is none.
#ifndef LIGHTS_OUTPUT_GLSL
#define LIGHTS_OUTPUT_GLSL

#include "common/shading.glsl"
#include "lights/lamp.glsl"

layout(set = 0, binding = 30) readonly buffer LitLamps { LitLamp lit_lamps[]; };
layout(set = 0, binding = 31) readonly buffer LampClusters { uint lamp_clusters[]; };
// A row for each lamp that casts shadows, of the six faces of a cube: -x, +x, -y, +y, -z, +z.
layout(set = 0, binding = 32) uniform texture2D lamp_atlas;

// A face sees a little more than its quarter turn, which leaves a border for filtering.
const float FACE_ZOOM = 0.96; // Also in Rust
// Casters begin at this share of the bulb's radius, so that a lantern does not hide its own light.
const float NEAREST_CASTER = 0.6; // Also in Rust

// One filtered comparison, which `noise` moves about for TAA to average.
float lamp_visibility(LitLamp lamp, vec3 position, vec3 normal, float noise) {
    const float NORMAL_OFFSET_TEXELS = 2.0, FILTER_TEXELS = 1.2, DEPTH_BIAS = 1.01;
    vec2 atlas_size = vec2(textureSize(lamp_atlas, 0));
    float face_texels = atlas_size.x / 6.0;
    vec3 away = position - lamp.position;
    away += normal * NORMAL_OFFSET_TEXELS * 2.0 * length(away) / face_texels;

    vec3 size = abs(away);
    float axis = size.x >= max(size.y, size.z) ? 0.0 : size.y >= size.z ? 1.0 : 2.0;
    vec3 seen = axis == 0.0 ? away.yzx : axis == 1.0 ? away.zxy : away;
    float depth = max(abs(seen.z), 1e-9);
    vec2 on_face = 0.5 + 0.5 * FACE_ZOOM * seen.xy / depth;
    vec2 texel = (vec2(2.0 * axis + step(0.0, seen.z), lamp.shadow_row) + on_face) * face_texels;
    vec3 at = vec3((texel + circle(noise) * FILTER_TEXELS) / atlas_size, DEPTH_BIAS * NEAREST_CASTER * lamp.radius / depth);
    return mix(1.0, textureLod(sampler2DShadow(lamp_atlas, shadow_compare), at, 0.0), lamp.shadow_strength);
}

vec3 light_of_lamp(LitLamp lamp, Surface surface, vec3 position, vec3 to_eye, float noise) {
    vec3 to_lamp = lamp.position - position;
    float squared = dot(to_lamp, to_lamp);
    to_lamp = unit(to_lamp);
    float falloff = range_window(squared, lamp.range) / (squared + square(lamp.radius));
    if (lamp.cosine > -1.0) falloff *= ease(lamp.cosine, lamp.inner_cosine, dot(-to_lamp, lamp.direction));
    if (lamp.cosine == DIRECTIONAL) {
        to_lamp = -lamp.direction;
        falloff = 1.0;
    }
    if (lamp.shadow_strength > 0.0 && falloff > 0.0) falloff *= lamp_visibility(lamp, position, surface.normal, noise);
    return lamp.color * falloff * direct_reflection(surface, to_eye, to_lamp);
}

// Gives the lowest bit's number, and clears it.
uint take_bit(inout uint bits) {
    uint lowest = uint(findLSB(bits));
    bits &= bits - 1u;
    return lowest;
}

// What a surface reflects to the eye of all the lamps in its cluster. `pixel` is where it is drawn.
vec3 lamplight(Surface surface, vec3 position, vec2 pixel) {
    // The noon sun's illuminance, once exposed, which is what an intensity of 1 gives at a metre.
    const float NOON = 3.5;
    const float BRIGHTEST = 1000.0;
    uint first = first_word_of(uvec3(cell_at(pixel / frame.render_size), slice_at(dot(position, frame.ray_forward))));
    vec3 to_eye = -normalize(position), light = vec3(0.0);
    float noise = gradient_noise(pixel, frame.noise_index);
    for (uint groups = effects.lights.words_a_cluster > 0u ? lamp_clusters[first] : 0u; groups != 0u;) {
        uint word = take_bit(groups) * effects.lights.words_a_group;
        for (uint end = word + effects.lights.words_a_group; word < end; word++) {
            for (uint bits = lamp_clusters[first + 1u + word]; bits != 0u;)
                light += light_of_lamp(lit_lamps[WORD_BITS * word + take_bit(bits)], surface, position, to_eye, noise);
        }
    }
    return min(NOON * light, BRIGHTEST);
}

#endif
