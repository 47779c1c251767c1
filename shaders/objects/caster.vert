#version 450
// Opaque parts cast their shadows by position alone.

#include "objects/placing.glsl"

void main() {
    Placing placed = placing();
    gl_Position = project(draw.view, placed.origin + placed.turn * in_position);
}
