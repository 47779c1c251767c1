#version 450

#include "objects/vertex.glsl"

// Three texels make an `ObjectMotion`.
layout(set = 1, binding = 3) uniform utextureBuffer motions;

layout(location = 4) out vec3 moved;

void main() {
    Placing placed = placing();
    write_vertex(placed);
    moved = vec4(in_position, 1.0) * rows_at(motions, 3 * placed.instance);
}
