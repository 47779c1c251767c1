#version 450
// An object's impostor, into the G-buffer.

#include "common/impostor_texel.glsl"
#include "common/surface_output.glsl"
#include "objects/draw.glsl"

// An object may lean, so this does not follow from `to_viewer`.
layout(location = 3) flat in vec3 right;

void main() {
    vec2 uv = atlas_uv(vec2(0.5));
    vec4 texel = impostor_texel(uv);
    if (texel.a < 0.5) discard;
    vec3 normal = impostor_normal(texel, mat3(right, cross(to_viewer, right), to_viewer));
    uint kind = kind_of(draw.metallic);
    write_surface(Surface(impostor_albedo(uv), 1.0, normal, draw.roughness, draw.metallic, kind), draw.style);
}
