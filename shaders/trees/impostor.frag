#version 450
// Writes a tree's impostor into the G-buffer.

#include "common/impostor_texel.glsl"
#include "common/surface_output.glsl"
#include "trees/draw.glsl"

layout(constant_id = 1) const bool IS_FAR = false;

// The foliage's albedo, and in alpha the share of the pixels that the cross-fade gives the impostor.
layout(location = 3) flat in vec4 color_share;

void main() {
    float noise = gradient_noise(gl_FragCoord.xy, frame.noise_index);
    // Two dithers from one, both kept under 1.
    vec2 cell_dither = 0.999 * vec2(noise, fract(7.0 * noise));
    vec4 texel = impostor_texel(atlas_uv(cell_dither));
    if (texel.a < ALPHA_CUTOFF || !(IS_FAR || owns_pixel(vec2(0.0, color_share.a), noise))) discard;

    float occlusion = impostor_occlusion(texel);
    vec3 normal = impostor_normal(texel, impostor_axes(to_viewer));
    write_surface(Surface(color_share.rgb * foliage_brightness(occlusion), occlusion, normal, TREE_ROUGHNESS, 0.0, FOLIAGE));
}
