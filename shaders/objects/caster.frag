#version 450

#include "objects/material.glsl"

void main() {
    if (is_cut_away(base_color().a)) discard;
}
