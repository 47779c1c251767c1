#version 450

#include "objects/vertex.glsl"

void main() { write_vertex(placing()); }
