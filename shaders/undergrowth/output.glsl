// The undergrowth's output, by which the terrain stands in for the plants that are too far away to be drawn.
#include "common/frame.glsl"

// Of ferns, herbs and low shrubs together, with the shade between their leaves.
const vec3 UNDERSTOREY_ALBEDO = vec3(0.072, 0.105, 0.024);

// The share of a forest's floor that is painted as its plants. It is 0 while the undergrowth is off.
float painted_understorey(float metres) {
    const vec2 FADE = vec2(0.4, 0.85); // shares of the range
    const float COVER = 0.6;
    float range = effects.undergrowth.fern_range;
    return range > 0.0 ? COVER * ramp(FADE * range, metres) : 0.0;
}
