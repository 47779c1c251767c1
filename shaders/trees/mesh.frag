#version 450
// Writes a tree's alpha-tested mesh into the G-buffer.

#include "common/moving_output.glsl"
#include "trees/draw.glsl"

layout(location = 0) in vec4 normal_openness;
layout(location = 1) in vec3 uv_layer;
layout(location = 2) flat in vec4 color_trait;
layout(location = 3) flat in vec2 share;
layout(location = 4) in vec3 moved;

const vec3 GREY_BARK = vec3(0.092, 0.085, 0.075);
const vec3 RED_BARK = vec3(0.088, 0.062, 0.043);
const vec3 PALE_BARK = vec3(0.44, 0.42, 0.37);
const vec3 LICHEN = vec3(0.11, 0.125, 0.095);
// What old needles and this year's are multiplied by. On average they leave the impostor's colour.
const vec3 OLD_NEEDLES = vec3(0.72, 0.82, 1.0), YOUNG_NEEDLES = vec3(1.5, 1.55, 1.3);
// How far needles are tilted from their spray, as a share of how far leaves are.
const float BRISTLE = 0.7;

Surface foliage_surface(vec4 texel, uint layer) {
    Leaf leaf = unpack_leaf(texel);
    float openness = spray_openness(normal_openness.w, layer, gl_FrontFacing);
    vec3 green = color_trait.rgb * mix(OLD_NEEDLES, YOUNG_NEEDLES, layer == LEAF_LAYER ? 0.6 * leaf.tint : leaf.tint);
    vec3 albedo = mix(green * foliage_brightness(openness), GREY_BARK * openness, leaf.woodiness) * leaf.brightness;
    vec3 normal = mix(normal_openness.xyz, leaf_normal(leaf, normal_openness.xyz), layer == LEAF_LAYER ? 1.0 : BRISTLE);
    return Surface(albedo, openness, normal, TREE_ROUGHNESS, 0.0, FOLIAGE);
}

// Lichen lies in patches on the plates, and moss climbs from the roots. Only a trunk's texture runs forwards.
Surface bark_surface(vec4 texel, uint layer) {
    const vec2 PATCHES_PER_REPEAT = vec2(0.5, 0.17);
    const vec2 LICHEN_NOISE = vec2(-0.05, 0.7), MOSSY_REPEATS = vec2(0.7, 0.3);
    const float MOSS_BY_NOISE = 1.3, INNERMOST_BRIGHTNESS = 0.3, MOTTLE_STOPS = 0.7;
    vec4 patches = grain_at(vec3(uv_layer.xy * PATCHES_PER_REPEAT, color_trait.w));
    float brightness = bark_brightness(texel), openness = normal_openness.w;
    vec3 bark = mix(GREY_BARK, RED_BARK, saturate(color_trait.w + patches.x));
    bark = mix(bark, LICHEN, ease(LICHEN_NOISE, patches.w * brightness)) * mix(INNERMOST_BRIGHTNESS, 1.0, openness);
    vec3 albedo = (layer == PALE_BARK_LAYER ? PALE_BARK : bark * exp2(MOTTLE_STOPS * patches.z)) * brightness;
    float moss = uv_layer.y > 0.0 ? ease(MOSSY_REPEATS, uv_layer.y + MOSS_BY_NOISE * patches.w) : 0.0;
    albedo = mix(albedo, moss_albedo(patches.y + 0.5 * (brightness - 1.0)), moss);
    vec3 normal = bark_normal(mix(texel, vec4(0.5), 0.7 * moss), normal_openness.xyz, vec3(0.0, 1.0, 0.0));
    return Surface(albedo, openness * saturate(0.4 + 0.6 * brightness), normal, TREE_ROUGHNESS, 0.0, SOLID);
}

void main() {
    vec4 texel = texture(sampler2DArray(foliage, linear_repeat), uv_layer, MIP_BIAS);
    if (texel.a < ALPHA_CUTOFF || !owns_pixel(share, gradient_noise(gl_FragCoord.xy, frame.noise_index))) discard;

    uint layer = uint(uv_layer.z + 0.5);
    write_surface(layer < DARK_BARK_LAYER ? foliage_surface(texel, layer) : bark_surface(texel, layer), moved);
}
