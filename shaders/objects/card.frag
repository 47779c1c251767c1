#version 450

#include "common/surface_output.glsl"
#include "objects/card_texel.glsl"
#include "objects/draw.glsl"

void main() {
    vec4 albedo = card_albedo();
    if (!is_covered(albedo)) discard;
    vec4 baked = textureLod(normals, uv_side.xy, right_mip.w);
    vec3 lean = 2.0 * baked.xyz - baked.a + vec3(0.0, 0.0, 1e-3), color = albedo.rgb / albedo.a;
    vec3 normal = right_mip.xyz * lean.x + cross(front, right_mip.xyz) * lean.y + front * lean.z;
    write_surface(Surface(color * color, 1.0, normal, draw.roughness, draw.metallic > 0.5 ? METAL : SOLID), draw.style);
}
