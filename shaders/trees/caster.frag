#version 450

#include "trees/impostor.glsl"

void main() {
    if (impostor_texel(vec2(0.5)).a < 0.5) discard;
}
