#version 450

#include "objects/card_texel.glsl"

void main() {
    if (!is_covered(card_albedo())) discard;
}
