#version 450
// Places a vertex of a weathered object that moves, with its motion vector.

#include "objects/weathered_vertex.glsl"

layout(location = 4) out vec3 moved;

void main() {
    Placing placed = placing();
    write_weathered_vertex(placed, true);
    moved = vec4(placed.position, 1.0) * rows_of(motions[placed.instance].change);
    if (IS_DEFORMED) moved += placed.turn * movement_of(posed_vertex(placed.instance));
}
