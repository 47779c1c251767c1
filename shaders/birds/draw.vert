#version 450
// Poses a vertex of a bird: bends each wing at the shoulder and the wrist, and banks the body.

#include "birds/pose.glsl"
#include "debug/report_lod.glsl"

layout(set = 1, binding = 2) readonly buffer Listed { uint listed[]; };

// For a wingspan of 1: +x is the right wing, +y up, and the beak points to -z.
layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec3 in_color;

layout(location = 0) out vec3 normal;
layout(location = 1) out vec3 color;
layout(location = 2) out vec3 moved;

// In wingspans from the middle.
const float SHOULDER = 0.035;
const float WRIST = 0.22;
// How far back the arm and the hand are swept, for each unit of their length.
const vec2 SWEEPS = vec2(-0.2, 0.3);

// In radians above level, for the arm and for the hand.
const vec2 GLIDE_ANGLES = vec2(0.2, -0.16);
const vec2 FLAP_MEAN = vec2(0.14, -0.1);
const vec2 FLAP_SWING = vec2(0.6, 0.85);
const float HAND_LAG_RADIANS = 0.8;
// Each bird beats faster than the slowest by its own number of steps of 0.01 Hz, as `cycle` requires.
const float SLOWEST_BEAT_HERTZ = 2.4;
const float BEAT_STEPS = 80.0;
// Spells of flapping alternate with glides, and a climbing bird flaps more.
const float SPELL_HERTZ = 0.17;
const float URGE_PER_CLIMB = 0.3; // for each m/s
const vec2 FLAPPING_URGES = vec2(-0.5, 0.1);

// The angles, in turns, of the arm and of the hand.
vec2 wing_angles(uint index, float climb) {
    vec3 traits = random3(hash(index));
    float beat = cycle(SLOWEST_BEAT_HERTZ + 0.01 * floor(BEAT_STEPS * traits.x)) + traits.y;
    float urge = sine(cycle(SPELL_HERTZ) + traits.z) + URGE_PER_CLIMB * climb;
    vec2 flapping = vec2(FLAP_MEAN.x + FLAP_SWING.x * sine(beat),
                         FLAP_MEAN.y + FLAP_SWING.y * sine(beat - HAND_LAG_RADIANS / TAU));
    return mix(GLIDE_ANGLES, flapping, ease(FLAPPING_URGES.x, FLAPPING_URGES.y, urge)) / TAU;
}

// Right, up and back.
mat3 body_axes(Bird bird) {
    vec3 back = -unit(bird.velocity);
    vec3 level_right = unit(vec3(back.z, 0.0, -back.x));
    vec3 level_up = cross(back, level_right);
    vec2 roll = circle(bird.bank / TAU);
    return mat3(level_right * roll.x - level_up * roll.y, level_up * roll.x + level_right * roll.y, back);
}

void main() {
    uint index = listed[draw.list * draw.count + gl_InstanceIndex];
    Bird bird = birds[index];

    // The vertex is posed as if on the right wing, and `side` mirrors it for the left.
    vec2 angles = wing_angles(index, bird.velocity.y);
    vec2 arm = circle(angles.x);
    vec2 hand = circle(angles.y);
    float reach = abs(in_position.x);
    vec2 side = vec2(in_position.x < 0.0 ? -1.0 : 1.0, 1.0);
    vec2 bent = vec2(min(reach, SHOULDER), in_position.y) + arm * (clamp(reach, SHOULDER, WRIST) - SHOULDER)
        + hand * max(reach - WRIST, 0.0);
    vec2 tilt = reach > WRIST ? hand : reach > SHOULDER ? arm : vec2(1.0, 0.0);

    mat3 body = body_axes(bird);
    float sweep = dot(SWEEPS, vec2(clamp(reach, SHOULDER, WRIST) - SHOULDER, max(reach - WRIST, 0.0)));
    vec3 position = bird_position(bird) + body * vec3(bent * side, in_position.z + sweep) * flocks[bird.flock].wingspan;
    gl_Position = project(draw.view, position);
    normal = body * vec3(rotate(in_normal.xy * side, tilt) * side, in_normal.z);
    color = in_color;
    moved = bird.velocity * frame.time_step;
    report_lod(draw.list == LIST_NEAR_BIRDS ? 0u : 1u);
}
