// The vertex attributes of objects, and the outputs that `material.glsl` reads.
#include "debug/report_lod.glsl"
#include "objects/placing.glsl"

layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec2 in_uv;
layout(location = 3) in vec4 in_color;

#define VARYING out
#include "objects/varyings.glsl"

// Emissive and partly opaque surfaces are drawn twice, and must get exactly the same depth.
invariant gl_Position;

uint extra_word(uint nth) { return extras[uint(draw.extras_offset + gl_VertexIndex * int(draw.extras_stride)) + nth]; }

void write_tangent(Placing placed) {
    tangent = unpackSnorm4x8(extra_word(0u));
    if (IS_DEFORMED) tangent.xyz = tangent_of(posed_vertex(placed.instance));
    tangent = vec4(unit(placed.turn * tangent.xyz), IS_MIRRORED ? -tangent.w : tangent.w);
}

void write_map_uvs() {
    for (uint map = 1u; map < MAP_COUNT; map++) {
        if (!has_own_uv(map)) continue;
        uint set = bitfieldExtract(draw.uv_sets, int(UV_SET_BITS * map), int(UV_SET_BITS));
        map_uvs[map - 1u] = uintBitsToFloat(uvec2(extra_word(2u * set - 1u), extra_word(2u * set)));
    }
}

void write_vertex(Placing placed) {
    position = placed.origin + placed.turn * placed.position;
    normal = turned_normal(IS_DEFORMED ? normal_of(posed_vertex(placed.instance)) : in_normal, placed.turn);
    uv = in_uv * draw.repeat;
    tint = draw.color * vec4(in_color.rgb * in_color.rgb, in_color.a);
    if (HAS_TANGENTS) write_tangent(placed);
    write_map_uvs();
    gl_Position = project(draw.view, position);
    report_lod(slots[draw.slot].level);
}
