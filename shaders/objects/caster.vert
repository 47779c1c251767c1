#version 450
// Places a vertex of an opaque shadow caster, which needs only its position.

#include "objects/placing.glsl"

void main() {
    Placing placed = placing();
    gl_Position = project(draw.view, placed.origin + placed.turn * placed.position);
}
