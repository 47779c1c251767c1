#version 450
// Writes the undergrowth's leaves and stems into the G-buffer, in September's colours.

#include "common/moving_output.glsl"
#include "undergrowth/draw.glsl"

layout(location = 0) in vec4 normal_openness;
layout(location = 1) in vec3 uv_layer;
layout(location = 2) flat in vec4 traits;
layout(location = 3) flat in vec2 share;
layout(location = 4) in vec3 moved;

struct Palette {
    vec3 green;
    vec3 turned;
    // How far the season has gone, from 0 to 1.
    float autumn;
    float roughness;
};

// By kind.
const Palette PALETTES[KIND_HUMMOCK] = Palette[](
    Palette(vec3(0.066, 0.125, 0.02), vec3(0.17, 0.1, 0.028), 0.26, 0.85),
    Palette(vec3(0.06, 0.125, 0.024), vec3(0.12, 0.04, 0.02), 0.1, 0.75),
    Palette(vec3(0.066, 0.12, 0.026), vec3(0.17, 0.05, 0.022), 0.3, 0.8),
    Palette(vec3(0.07, 0.14, 0.028), vec3(0.24, 0.2, 0.03), 0.36, 0.78),
    Palette(vec3(0.05, 0.092, 0.02), vec3(0.12, 0.125, 0.022), 0.33, 0.85),
    Palette(vec3(0.036, 0.078, 0.03), vec3(0.08, 0.135, 0.036), 0.5, 0.9),
    Palette(vec3(0.036, 0.07, 0.03), vec3(0.06, 0.1, 0.032), 0.5, 0.9),
    Palette(vec3(0.028, 0.022, 0.009), vec3(0.11, 0.068, 0.014), 0.4, 0.5));
const vec3 STEM = vec3(0.075, 0.06, 0.045), LICHEN = vec3(0.11, 0.13, 0.095);
const vec2 LICHEN_PER_REPEAT = vec2(1.0, 0.3), LICHEN_NOISE = vec2(0.0, 0.45);
const vec2 BRIGHTNESS_SPREAD = vec2(0.8, 1.2);
// Inner leaves are older and duller.
const float INNERMOST_BRIGHTNESS = 0.5;
const vec2 TURNING = vec2(0.85, 1.35);
const float MIP_BIAS = -0.7;

void main() {
    vec4 texel = texture(sampler2DArray(skins, linear_repeat), uv_layer, MIP_BIAS);
    if (texel.a < LEAF_CUTOFF || !owns_pixel(share, gradient_noise(gl_FragCoord.xy, frame.noise_index))) discard;

    bool is_stem = uv_layer.z > float(SKIN_BARK) - 0.5;
    Palette palette = PALETTES[draw.kind];
    Leaf leaf = unpack_leaf(texel);
    float openness = normal_openness.w;
    float turned = ease(TURNING, 0.6 * leaf.tint + 0.7 * square(traits.x) + palette.autumn);
    vec3 albedo = mix(mix(palette.green, palette.turned, turned), STEM, leaf.woodiness);
    if (is_stem) {
        vec4 patches = grain_at(vec3(uv_layer.xy * LICHEN_PER_REPEAT, traits.y));
        albedo = mix(STEM, LICHEN, ease(LICHEN_NOISE, patches.w)) * exp2(patches.x);
    }
    albedo *= leaf.brightness * mix_range(BRIGHTNESS_SPREAD, traits.y) * mix(INNERMOST_BRIGHTNESS, 1.0, openness);
    uint kind = is_stem ? SOLID : draw.kind >= KIND_WILLOW && draw.kind <= KIND_SNAG ? FOLIAGE : BLADE;
    vec3 normal = is_stem ? bark_normal(texel, normal_openness.xyz, vec3(0.0, 1.0, 0.0)) : leaf_normal(leaf, normal_openness.xyz);
    write_surface(Surface(albedo, openness, normal, is_stem ? 0.9 : palette.roughness, 0.0, kind), moved);
}
