#version 450

#include "common/surface_output.glsl"
#include "trees/impostor.glsl"
#include "trees/fade.glsl"

layout(constant_id = 1) const bool IS_FAR = false;

void main() {
    float noise = gradient_noise(gl_FragCoord.xy, frame.noise_index);
    vec4 texel = impostor_texel(0.999 * vec2(noise, fract(7.0 * noise)));
    if (texel.a < ALPHA_CUTOFF || !(IS_FAR || owns_pixel(vec2(0.0, color_share.a), noise))) discard;

    vec3 baked = texel.rgb / texel.a, lean = decode_direction(baked.xy).xzy;
    vec3 right = unit(vec3(facing.z, 0.0, -facing.x));
    vec3 normal = right * lean.x + cross(facing, right) * lean.y + facing * lean.z;
    write_surface(Surface(color_share.rgb * foliage_brightness(baked.z), baked.z, normal, 0.9, FOLIAGE));
}
