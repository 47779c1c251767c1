#version 450
// Places a vertex of a moving object, and finds how far it has moved since the last frame.

#include "objects/vertex.glsl"

layout(location = 4) out vec3 moved;

void main() {
    Placing placed = placing();
    write_vertex(placed);
    moved = vec4(placed.position, 1.0) * rows_of(motions[placed.instance].change);
    if (IS_DEFORMED) moved += placed.turn * movement_of(posed_vertex(placed.instance));
}
