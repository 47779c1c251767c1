// What animation leaves for the draws: each figure's bounds, and its vertices.
#include "common/math.glsl"

struct PosedFigure {
    vec3 center;
    // From a vertex's index to its place among the posed ones.
    int vertex_offset;
    vec3 extent;
    // The most that its joints scale it.
    float stretch;
};

// Scalars, because a vector would pad it from 24 bytes to 32.
struct PosedVertex {
    float position[3];
    // Octahedral.
    uint normal;
    // How far it has moved since the last frame, in three half floats; and then its tangent, octahedral.
    uint moved_xy;
    uint moved_z_tangent;
};

PosedVertex pack_posed(vec3 position, vec3 normal, vec3 tangent, vec3 moved) {
    const float LARGEST_HALF = 65000.0;
    moved = clamp(moved, -LARGEST_HALF, LARGEST_HALF);
    uint last = packHalf2x16(vec2(moved.z, 0.0)) | packUnorm4x8(vec4(0.0, 0.0, encode_direction(unit(tangent))));
    return PosedVertex(float[](position.x, position.y, position.z), packUnorm2x16(encode_direction(normal)),
                       packHalf2x16(moved.xy), last);
}

vec3 position_of(PosedVertex posed) { return vec3(posed.position[0], posed.position[1], posed.position[2]); }
vec3 normal_of(PosedVertex posed) { return decode_direction(unpackUnorm2x16(posed.normal)); }
vec3 tangent_of(PosedVertex posed) { return decode_direction(unpackUnorm4x8(posed.moved_z_tangent).zw); }

vec3 movement_of(PosedVertex posed) {
    return vec3(unpackHalf2x16(posed.moved_xy), unpackHalf2x16(posed.moved_z_tangent & 0xffffu).x);
}
