#version 450
// Emits, moves and lights chimney smoke. Particles are reborn on a fixed schedule, so none is allocated.

#include "common/hash.glsl"
#include "common/lighting.glsl"
#include "common/shadow.glsl"
#include "particles/particle.glsl"

layout(local_size_x = 64) in;

layout(set = 1, binding = 0) readonly buffer Emitters { Emitter emitters[]; };
layout(set = 1, binding = 1) buffer Particles { Particle particles[]; };
layout(set = 1, binding = 2) writeonly buffer Sprites { Sprite sprites[]; };
layout(set = 1, binding = 3) writeonly buffer Keys { uint keys[]; };

layout(push_constant) uniform ParticlePush {
    uint count;
    // After a seek, every particle lives its life so far in `steps` steps.
    uint is_seek;
    uint steps;
    float step_seconds;
    // Of the last step, modulo TIME_PERIOD.
    float time;
    // Seconds from the last step to this frame.
    float lead;
} tick;

// Seconds. It divides TIME_PERIOD.
const float LIFETIME = 12.0;
const float EDDY_METRES = 150.0;
// The count at which puffs have their nominal size; more puffs are smaller and fainter, for the same plume.
const float NOMINAL_COUNT = 200.0;
const vec3 SMOKE_ALBEDO = vec3(0.58, 0.62, 0.68);

float age_at(float time, float phase) { return fract(time / LIFETIME + phase) * LIFETIME; }

void emit(inout Particle particle, uint index) {
    vec3 scatter = random3(hash(index)) - 0.5;
    particle.position = 0.16 * scatter;
    particle.velocity = vec3(0.0, 1.7, 0.0) + 0.35 * scatter;
}

// Warm smoke rises, cools, and gives itself up to the wind and its eddies.
void advance(inout Particle particle, uint index, float time, float age, float seconds) {
    vec3 at = particle.position / EDDY_METRES + float(particle.emitter) * 0.37
        - vec3(0.0, 6.0 * time / TIME_PERIOD, 0.0);
    vec3 eddy = cross(grain_at(at).xyz, vec3(0.6, 0.5, -0.6)) * 2.6 + 0.75 * (random3(hash(~index)) - 0.5);
    vec3 air = vec3(frame.wind.x, 0.0, frame.wind.y) * mix(0.05, 0.25, ramp(0.0, 12.0, particle.position.y))
        + eddy * ramp(0.0, 3.0, age) + vec3(0.0, 0.8 + 1.1 * exp(-0.25 * age), 0.0);
    particle.velocity = mix(air, particle.velocity, exp(-1.2 * seconds));
    particle.position += particle.velocity * seconds;
}

Particle replay(uint index) {
    uint emitter = 0u;
    while (index >= emitters[emitter].end) emitter++;
    uint first = emitters[emitter].first;
    Particle particle = Particle(vec3(0.0), float(index - first) / float(emitters[emitter].end - first),
                                 vec3(0.0), emitter);
    emit(particle, index);
    float age = age_at(tick.time, particle.phase), seconds = age / float(tick.steps);
    for (uint i = 1u; i <= tick.steps; i++) {
        advance(particle, index, tick.time - age + float(i) * seconds, float(i) * seconds, seconds);
    }
    return particle;
}

Particle carry_on(uint index) {
    Particle particle = particles[index];
    for (uint i = tick.steps; i > 0u; i--) {
        float time = tick.time - float(i - 1u) * tick.step_seconds, age = age_at(time, particle.phase);
        // With room for rounding: being born twice is harmless, and never being born is not.
        if (age < 1.5 * tick.step_seconds) emit(particle, index);
        advance(particle, index, time, age, tick.step_seconds);
    }
    return particle;
}

Sprite sprite_of(Particle particle, uint index) {
    Emitter emitter = emitters[particle.emitter];
    vec3 position = from_eye(emitter.whole, emitter.part + particle.position + particle.velocity * tick.lead);
    float life = age_at(tick.time, particle.phase) / LIFETIME, metres = length(position);
    vec2 traits = random2(hash(index + 77u));

    float crowding = float(emitter.end - emitter.first) / NOMINAL_COUNT, shrink = min(pow(crowding, -0.4), 1.5);
    float radius = (0.24 + 2.2 * life) * (0.7 + 0.6 * traits.x) * shrink;
    float opacity = 0.55 * ramp(0.0, 0.012, life) * square(1.0 - life) / (1.0 + 4.5 * life)
        / (crowding * square(shrink));
    opacity *= ramp(0.5, 2.0, metres / radius);

    float sun = cascade_light(position, frame.key_direction, 0.0, 1u) * mountain_light(position, 0.0)
        * cloud_light(position);
    float phase = 0.13 + 0.5 * phase_hg(dot(unit(position), frame.key_direction), 0.55);
    vec3 light = key_light(frame.altitude + position.y) * sun * phase * (0.5 + 1.0 * traits.y)
        + ambient_light(vec3(0.0, 0.4, 0.0));
    vec4 clip = project(CAMERA_VIEW, position);
    vec4 haze = air_between(clip.xy / max(clip.w, 1e-3) * 0.5 + 0.5, metres);
    return Sprite(position, radius, SMOKE_ALBEDO * light * (1.0 - haze.a) + haze.rgb, min(opacity, 1.0));
}

// Logarithmic, so that near particles are told apart most finely.
uint sort_key(Sprite sprite, uint index) {
    const float FARTHEST = 8192.0;
    float nearness = 1.0 - saturate(log2(1.0 + length(sprite.position)) / log2(FARTHEST));
    return uint(nearness * float(DIGITS * DIGITS - 1u)) << INDEX_BITS | index;
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (index >= tick.count) return;
    Particle particle = tick.is_seek == 1u ? replay(index) : carry_on(index);
    Sprite sprite = sprite_of(particle, index);
    particles[index] = particle;
    sprites[index] = sprite;
    keys[index] = sort_key(sprite, index);
}
