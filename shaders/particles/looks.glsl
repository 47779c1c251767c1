// Makes a sprite of each kind of particle, and lights it. `life` runs from 0 at birth to 1 at death.
#include "clouds/output.glsl"
#include "common/hash.glsl"
#include "common/lighting.glsl"
#include "particles/particle.glsl"

// A `_SPREAD` is the least value of something, and how much more it may be. A `_FADE` runs from unseen to fully seen.
// A rate varies in whole `_STEPS` of 0.01 Hz, as `cycle` requires.

const vec3 SMOKE_ALBEDO = vec3(0.42, 0.48, 0.58);
// The count at which puffs have their nominal size; more puffs are smaller and fainter, for the same plume.
const float NOMINAL_COUNT = 200.0;
const float CROWDING_EXPONENT = -0.4;
const float LARGEST_PUFF_SCALE = 1.5;
const vec2 PUFF_RADIUS_SPREAD = vec2(0.2, 2.0); // metres, over its life
const vec2 PUFF_SCALE_SPREAD = vec2(0.45, 1.0);
const float PUFF_OPACITY = 0.25;
const float PUFF_FADE_IN = 0.012; // of its life
const float PUFF_DILUTION = 5.5;
const vec2 PUFF_NEAR_FADE = vec2(0.5, 2.0); // radii from the eye

const vec3 SPARK_LIGHT = vec3(26.0, 11.0, 2.2);
const float SPARK_RADIUS = 0.018; // metres
const float SPARK_OPACITY = 0.6;
const float SPARK_FADE_IN = 0.05; // of its life
const vec2 TWINKLE = vec2(0.6, 0.4); // the mean, and the swing
const float TWINKLE_HERTZ = 0.7;
const float TWINKLE_STEPS = 90.0;

const vec3 FLAKE_COLOR = vec3(1.6);
const vec2 FLAKE_BOX_METRES = vec2(8.0, 32.0);
const vec2 FLAKE_RADIUS_SPREAD = vec2(0.004, 0.005); // metres
const float FLAKE_RADIUS_PER_BOX = 0.0005;
const vec2 FALL_SPEED_SPREAD = vec2(0.9, 0.6); // m/s
const float FLAKE_WIND_SHARE = 0.22;
const float SWIRL_METRES = 0.15;
const float SWIRL_HERTZ = 0.3;
const float SWIRL_STEPS = 40.0;
const vec2 FLAKE_NEAR_FADE = vec2(0.2, 0.5); // metres from the eye
const vec2 FLAKE_FAR_FADE = vec2(0.5, 0.4); // boxes from the eye
const vec2 FLAKE_EDGE_FADE = vec2(1.0, 0.7); // of the emitter's radius
const vec2 FLAKE_CLOUD_FADE = vec2(0.9, 0.4); // the share of the key light that the clouds let through

// A smaller sprite would flicker.
const float LEAST_RADIUS_PIXELS = 1.1;
// The phase function is a constant and a Henyey-Greenstein lobe.
const float ISOTROPIC_PHASE = 0.13;
const float PHASE_G = 0.55;
const vec3 AMBIENT_NORMAL = vec3(0.0, 0.4, 0.0);

// Independent of `hash(index)`, which places the particle.
uint look_bits(uint index) { return hash(index + 77u); }

Sprite puff(Emitter emitter, uint index, vec3 position, float life) {
    float crowding = float(emitter.end - emitter.first) / NOMINAL_COUNT;
    float scale = min(pow(crowding, CROWDING_EXPONENT), LARGEST_PUFF_SCALE);
    float radius = (PUFF_RADIUS_SPREAD.x + PUFF_RADIUS_SPREAD.y * life)
        * (PUFF_SCALE_SPREAD.x + PUFF_SCALE_SPREAD.y * random1(look_bits(index))) * scale;
    float opacity = PUFF_OPACITY * ramp(0.0, PUFF_FADE_IN, life) * square(1.0 - life)
        / (1.0 + PUFF_DILUTION * life) / (crowding * square(scale));
    opacity *= ramp(PUFF_NEAR_FADE.x, PUFF_NEAR_FADE.y, length(position) / radius);
    return Sprite(position, radius, SMOKE_ALBEDO, min(opacity, 1.0));
}

// A plain dot. Where it would be too small, it is drawn larger and fainter.
Sprite speck(vec3 position, float radius, vec3 color, float opacity) {
    float shown = max(radius, LEAST_RADIUS_PIXELS * length(position) * frame.pixel_angle);
    return Sprite(position, -shown, color, opacity * square(radius / shown));
}

Sprite spark(uint index, vec3 position, float life) {
    vec2 traits = random2(look_bits(index));
    float hertz = TWINKLE_HERTZ + 0.01 * floor(TWINKLE_STEPS * traits.x);
    float twinkle = TWINKLE.x + TWINKLE.y * sine(cycle(hertz) + traits.y);
    float opacity = SPARK_OPACITY * frame.darkness * ramp(0.0, SPARK_FADE_IN, life) * square(1.0 - life);
    return speck(position, SPARK_RADIUS, SPARK_LIGHT * twinkle, opacity);
}

// Flakes fill a box that repeats through the world, and only the copy around the eye is drawn.
vec3 flake_position(uint index, vec3 traits, float box) {
    vec3 velocity = vec3(FLAKE_WIND_SHARE * frame.wind, -FALL_SPEED_SPREAD.x - FALL_SPEED_SPREAD.y * traits.x).xzy;
    // Rounded to whole boxes in TIME_PERIOD, so that nothing jumps when the clock wraps.
    vec3 fallen = roundEven(velocity * TIME_PERIOD / box) * frame.time / TIME_PERIOD;
    vec3 position = (fract(random3(hash(index)) + fallen - frame.wrapped_eye / box) - 0.5) * box;
    float hertz = SWIRL_HERTZ + 0.01 * floor(SWIRL_STEPS * traits.y);
    position.xz += SWIRL_METRES * circle(cycle(hertz) + traits.z);
    return position;
}

// Half of the flakes share the small box, so that many are near enough to look large.
Sprite flake(Emitter emitter, uint index) {
    float box = (index & 1u) == 0u ? FLAKE_BOX_METRES.x : FLAKE_BOX_METRES.y;
    vec3 traits = random3(look_bits(index));
    vec3 position = flake_position(index, traits, box);
    float radius = FLAKE_RADIUS_SPREAD.x + FLAKE_RADIUS_PER_BOX * box + FLAKE_RADIUS_SPREAD.y * traits.y;

    float metres = length(position);
    float from_center = distance(position, from_eye(emitter.whole, emitter.part));
    // Where there are clouds, it snows only under them.
    float opacity = effects.clouds.coverage > 0.0
        ? ramp(FLAKE_CLOUD_FADE.x, FLAKE_CLOUD_FADE.y, cloud_visibility(position))
        : 1.0;
    opacity *= ramp(FLAKE_FAR_FADE.x * box, FLAKE_FAR_FADE.y * box, metres);
    opacity *= ramp(FLAKE_NEAR_FADE.x, FLAKE_NEAR_FADE.y, metres);
    opacity *= ramp(FLAKE_EDGE_FADE.x, FLAKE_EDGE_FADE.y, from_center / emitter.radius);
    return speck(position, radius, FLAKE_COLOR, opacity);
}

// Turns a sprite's colour from its albedo, or its emission if it glows, into the radiance that reaches the eye.
Sprite lit(Sprite sprite, bool glows, uint index) {
    vec3 position = sprite.position;
    if (sprite.opacity < 1e-3) return Sprite(position, 0.0, vec3(0.0), 0.0);
    float sun = key_visibility(position, frame.key_direction, 0.0, 1u);
    float phase = ISOTROPIC_PHASE + 0.5 * phase_hg(dot(unit(position), frame.key_direction), PHASE_G);
    vec3 light = key_light(frame.altitude + position.y) * sun * phase * (0.5 + random1(hash(~index)))
        + ambient_light(AMBIENT_NORMAL);
    vec4 clip = project(CAMERA_VIEW, position);
    vec4 haze = air_between(clip.xy / max(clip.w, 1e-3) * 0.5 + 0.5, length(position));
    sprite.color = sprite.color * (glows ? vec3(1.0) : light) * (1.0 - haze.a) + haze.rgb;
    return sprite;
}
