#version 450

#include "common/surface_output.glsl"
#include "trees/impostor.glsl"
#include "trees/fade.glsl"

layout(constant_id = 1) const bool IS_FAR = false;

// The far side of a crown shows through the near one, so on average its normals face the eye less than a solid's.
const float FACING_SHARE = 0.35;

void main() {
    // The view is chosen for a 2x2 quad at a time, so that the mip level comes from one cell.
    vec4 texel = impostor_texel(IS_FAR ? 0.5 : 0.999 * fade_noise(floor(gl_FragCoord.xy * 0.5)));
    if (texel.a < ALPHA_CUTOFF
        || !(IS_FAR || owns_pixel(vec2(0.0, color_share.a), fade_noise(gl_FragCoord.xy))))
        discard;

    vec3 baked = texel.rgb / texel.a;
    vec2 lean = baked.xy * 2.0 - 1.0;
    vec3 right = unit(vec3(facing.z, 0.0, -facing.x));
    vec3 normal = right * lean.x + cross(facing, right) * lean.y
        + FACING_SHARE * facing * sqrt(saturate(1.0 - dot(lean, lean)));
    write_surface(Surface(color_share.rgb * foliage_brightness(baked.z), baked.z, normal, 0.9, FOLIAGE));
}
