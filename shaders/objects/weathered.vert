#version 450
// Places a vertex of a weathered object that stands still.

#include "objects/weathered_vertex.glsl"

void main() { write_weathered_vertex(placing(), false); }
