// Reading a card's pictures, which take the place of a material's maps.
layout(set = 2, binding = 0) uniform sampler2D albedos;
layout(set = 2, binding = 1) uniform sampler2D normals;

layout(location = 0) in vec3 uv_side;
layout(location = 1) flat in vec4 right_mip;
layout(location = 2) flat in vec3 front;

vec4 card_albedo() { return textureLod(albedos, uv_side.xy, right_mip.w); }

// An outline may be wider than its cell.
bool is_covered(vec4 albedo) { return albedo.a >= 0.5 && abs(uv_side.z) < 1.0; }
