// Evaluates an object's metallic-roughness material at a fragment.
#include "common/frame.glsl"
#include "common/gbuffer.glsl"
#include "common/tone.glsl"
#include "objects/draw.glsl"

layout(set = 2, binding = 0) uniform sampler2D color_map;
layout(set = 2, binding = 1) uniform sampler2D normal_map;
layout(set = 2, binding = 2) uniform sampler2D roughness_map;
layout(set = 2, binding = 3) uniform sampler2D emissive_map;
layout(set = 2, binding = 4) uniform sampler2D occlusion_map;
layout(set = 2, binding = 5) uniform sampler2D transmission_map;

#define VARYING in
#include "objects/varyings.glsl"

// Mips average thin shapes away, so alpha is raised by this share for each level.
const float ALPHA_GAIN_PER_MIP = 0.15;
// From this opacity on, a part of a blended material casts a shadow.
const float SHADOWING_OPACITY = 0.5;
// The share of the roughest glass's light that is scattered back, which stands in for a blur.
const float FROSTING = 0.6;
const float LEAST_NORMAL_Z = 0.05;
// A billboard stands for something round, and is lit as a tree's crown is.
const float BILLBOARD_TOP_TILT = 1.2;
const float BILLBOARD_FOOT_OCCLUSION = 0.25;

vec2 uv_of(uint map) { return has_own_uv(map) ? map_uvs[max(map, 1u) - 1u] : uv; }

// White if the material lacks that map. A triangle that is seen edge-on can span a whole map many times between two
// pixels. Some drivers' anisotropic filters take minutes over that, so the whole quad then reads the map's average.
vec4 read_map(sampler2D image, uint map) {
    if (!has_map(map)) return vec4(1.0);
    if (!IS_ANISOTROPIC) return texture(image, uv_of(map));
    float is_edge_on = float(!all(lessThan(fwidth(uv_of(map)), vec2(2.0))));
    is_edge_on += abs(dFdx(is_edge_on));
    is_edge_on += abs(dFdy(is_edge_on));
    return texture(image, is_edge_on > 0.0 ? gl_FragCoord.xy : uv_of(map));
}

vec4 base_color() { return tint * read_map(color_map, COLOR_MAP); }

vec2 roughness_metalness() { return vec2(draw.roughness, draw.metallic) * read_map(roughness_map, ROUGHNESS_MAP).gb; }

vec3 emission_of(vec3 color) {
    return IS_UNLIT ? light_that_shows(color) : draw.emissive * read_map(emissive_map, EMISSIVE_MAP).rgb;
}

// The share of the light that passes through the surface, where there is one.
float transmission_here() {
    if (!TRANSMITS) return 0.0;
    vec2 finish = roughness_metalness();
    float clearness = (1.0 - FROSTING * square(finish.x)) * (1.0 - finish.y);
    return draw.transmission.a * read_map(transmission_map, TRANSMISSION_MAP).r * clearness;
}

// The share of the pixel that the surface covers.
float coverage_of(float alpha) {
    if (ALPHA_MODE != ALPHA_MASK) return ALPHA_MODE == ALPHA_BLEND ? alpha : 1.0;
    vec2 texels = fwidth(uv) * vec2(textureSize(color_map, 0));
    float mip = log2(max(max(texels.x, texels.y), 1.0));
    return step(draw.cutoff, alpha * (1.0 + ALPHA_GAIN_PER_MIP * mip));
}

// The alpha test.
bool is_cut_away(float alpha) {
    if (!IS_SOLID_PART) return ALPHA_MODE == ALPHA_MASK && coverage_of(alpha) == 0.0;
    float opacity = coverage_of(alpha) * (1.0 - transmission_here());
    return opacity < (draw.view == CAMERA_VIEW ? SOLID_OPACITY : SHADOWING_OPACITY);
}

// The directions in which the normal map's u and v grow, without tangents: Schueler, "Normal Mapping Without
// Precomputed Tangents", 2006.
mat2x3 derived_axes(vec3 smooth_normal, vec3 along_x, vec3 along_y) {
    vec3 across_x = cross(along_y, smooth_normal);
    vec3 across_y = cross(smooth_normal, along_x);
    float handedness = dot(along_x, across_x) < 0.0 ? -1.0 : 1.0;
    vec2 uv_x = dFdx(uv_of(NORMAL_MAP));
    vec2 uv_y = dFdy(uv_of(NORMAL_MAP));
    // Steps between pixels are tiny, and their products would vanish.
    float gain = handedness / max(length(along_x) * (length(uv_x) + length(uv_y)), 1e-30);
    return mat2x3(unit((across_x * uv_x.x + across_y * uv_y.x) * gain),
                  unit((across_x * uv_x.y + across_y * uv_y.y) * gain));
}

vec3 mapped_normal(vec3 smooth_normal, vec3 along_x, vec3 along_y) {
    mat2x3 axes = derived_axes(smooth_normal, along_x, along_y);
    vec3 up = cross(smooth_normal, tangent.xyz) * tangent.w;
    // A tangent that is missing, or lies along the normal, is no use.
    if (HAS_TANGENTS && dot(up, up) > 0.01) axes = mat2x3(unit(cross(up, smooth_normal) * tangent.w), -unit(up));
    vec3 mapped = read_map(normal_map, NORMAL_MAP).xyz * 2.0 - 1.0;
    return unit(axes * vec2(mapped.x, -mapped.y) * draw.relief + smooth_normal * max(mapped.z, LEAST_NORMAL_Z));
}

Surface surface_of(vec3 albedo) {
    vec3 along_x = dFdx(position);
    vec3 along_y = dFdy(position);
    vec3 facing = has_map(NORMAL_MAP) ? mapped_normal(unit(normal), along_x, along_y) : unit(normal);
    // Files disagree about winding, so the normal is turned to the side in view.
    if (IS_TWO_SIDED && dot(normal, cross(along_y, along_x)) < 0.0) facing = -facing;
    // Its colour is added as light, later.
    if (IS_UNLIT) return Surface(vec3(0.0), 0.0, facing, 1.0, 0.0, SOLID);

    vec2 finish = roughness_metalness();
    float openness = mix(1.0, read_map(occlusion_map, OCCLUSION_MAP).r, draw.occlusion);
    if (FACING == FACING_FIXED) return Surface(albedo, openness, facing, finish.x, finish.y, kind_of(finish.y));

    vec2 on_quad = uv / draw.repeat;
    vec3 rounded = facing + 2.0 * (on_quad.x - 0.5) * cross(vec3(0.0, 1.0, 0.0), facing)
        + vec3(0.0, BILLBOARD_TOP_TILT - BILLBOARD_TOP_TILT * on_quad.y, 0.0);
    float occlusion = mix(1.0, BILLBOARD_FOOT_OCCLUSION, square(on_quad.y));
    return Surface(albedo, occlusion, unit(rounded), finish.x, 0.0, FOLIAGE);
}
