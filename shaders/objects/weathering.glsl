// Procedural weathering, in layers. A material's finish says what it is: metal rusts, what is smooth is paint and
// peels, and what is rough is bare and grows lichen and moss. All of them stain.
#include "objects/material.glsl"

// In xyz, metres along the object's own axes. In w, metres above the sea.
layout(location = 6) in vec4 on_object;
layout(location = 13) flat in vec3 noise_origin;

// Each amount takes its own batches and pipelines, so the scene's `weathering` is rounded to this many steps.
const float WEATHERING_STEPS = 10.0; // Also in Rust
layout(constant_id = 13) const uint WEATHERING_STEP = 0u;
// Without it there are only the broad marks, which take half the noise.
layout(constant_id = 14) const bool HAS_FINE_WEAR = true;
// What stands on the ground is taken to be clear of the tide, however low it lies.
layout(constant_id = 15) const bool IS_ASHORE = false;

// Metres over which each noise repeats.
const vec3 PATCH_PERIOD = vec3(11.0);
const vec3 STREAK_PERIOD = vec3(2.2, 30.0, 2.2);
const vec2 FLAKE_PERIOD = vec2(0.7, 4.5); // across the grain, and along it
const vec3 SPECK_PERIOD = vec3(0.45);
// Texels of the noise in a pixel, between which it fades out, since it has no mips.
const vec2 NOISE_FADE = vec2(7.0, 1.5);
// The standard deviation of the noise, and so the width of an edge that it no longer frays.
const float NOISE_SPREAD = 0.28;
// From paint to a bare surface, by roughness.
const vec2 BARE_ROUGHNESS = vec2(0.72, 0.78);

// Each noise is within ±1, and is 0 where it is too fine to see.
struct Wear {
    float patches;
    float streaks;
    float flakes;
    float specks;
    vec3 bumps;
    // Half the width of a mark's edge, in the noise's values.
    float blur;
    // The texture's brightness over its mean, which carries its boards and grain into what covers it.
    float pattern;
    // 1 on a wall, and 0 on a floor.
    float upright;
};

// From 0 for new to 1.
float age() { return float(WEATHERING_STEP) / WEATHERING_STEPS; }

float noise_visibility(float period, float footprint) {
    return ramp(NOISE_FADE, footprint * float(GRAIN_SIZE) / period);
}

// The tilt keeps a flat wall from meeting the same noise again.
vec4 wear_noise(vec3 period) { return grain_at(mat3(frame.tilt) * (on_object.xyz / period) + noise_origin); }

// Paint lifts along the grain, which is taken to follow the object's axis that is nearest to the texture's u.
vec3 flake_period() {
    // Unequal, so that a brace at 45 degrees does not flicker between two axes.
    const vec3 PREFERENCE = vec3(1.0, 0.83, 0.93);
    vec3 along = PREFERENCE * abs(dFdx(on_object.xyz) * dFdy(uv.y) - dFdy(on_object.xyz) * dFdx(uv.y));
    return mix(FLAKE_PERIOD.xxx, FLAKE_PERIOD.yyy, greaterThan(along, max(along.yzx, along.zxy)));
}

float texture_pattern(vec3 albedo) {
    const float COARSEST_MIP = 16.0, DARKEST = 1e-4, BRIGHTEST = 1.5;
    if (!has_map(COLOR_MAP)) return 1.0;
    vec3 mean = tint.rgb * textureLod(color_map, uv, COARSEST_MIP).rgb;
    return min(luminance(albedo) / max(luminance(mean), DARKEST), BRIGHTEST);
}

Wear wear_here(Surface surface) {
    const float SHARPEST_EDGE = 0.02, FLAKES_IN_EDGE = 0.7, SPECKS_IN_EDGE = 0.15;
    float footprint = length(position) * frame.picture_angle;
    float streaks = wear_noise(STREAK_PERIOD).w * noise_visibility(STREAK_PERIOD.x, footprint);
    vec2 seen = vec2(0.0);
    vec4 flakes = vec4(0.0), specks = vec4(0.0);
    if (HAS_FINE_WEAR) {
        seen = vec2(noise_visibility(FLAKE_PERIOD.x, footprint), noise_visibility(SPECK_PERIOD.x, footprint));
        vec3 period = flake_period();
        if (seen.x > 0.0) flakes = wear_noise(period) * seen.x;
        if (seen.y > 0.0) specks = wear_noise(SPECK_PERIOD) * seen.y;
    }
    float blur = SHARPEST_EDGE + NOISE_SPREAD * dot(1.0 - seen, vec2(FLAKES_IN_EDGE, SPECKS_IN_EDGE));
    return Wear(wear_noise(PATCH_PERIOD).w, streaks, flakes.w, specks.w, specks.xyz, blur,
                texture_pattern(surface.albedo), 1.0 - square(unit(normal).y));
}

// How much of the pixel a mark covers. `thresholds` are what `field` must pass when new, and when wholly weathered.
float mark(Wear wear, float field, vec2 thresholds) {
    return ramp(-wear.blur, wear.blur, field - mix_range(thresholds, age()));
}

void coat(inout Surface surface, vec3 albedo, float roughness, float share) {
    surface.albedo = mix(surface.albedo, albedo, share);
    surface.roughness = mix(surface.roughness, roughness, share);
    surface.metalness *= 1.0 - share;
}

// 1 at the object's foot, where rain splashes back, and 0 from a ragged line above it.
float dampness(Wear wear) {
    const float REACH_METRES = 1.5, RAGGED_METRES = 1.1;
    return wear.upright * ease(REACH_METRES, 0.0, on_object.y + RAGGED_METRES * (wear.patches + 0.5 * wear.streaks));
}

void fade_and_peel(inout Surface surface, Wear wear, float paint) {
    const vec3 GREY_WOOD = vec3(0.13, 0.118, 0.1);
    const vec3 CHALK = vec3(0.022, 0.02, 0.017);
    const vec2 PEELS = vec2(1.05, 0.24);
    const float CHALKING = 0.55, CHALK_ROUGHNESS = 0.8, WOOD_ROUGHNESS = 0.92, WOOD_GRAIN = 0.8;
    // The paint's edge curls, and dirt lodges under it.
    const float RIM_WIDTH = 0.06, RIM_DIRT = 0.4;
    const float BY_PATTERN = 0.9, MOST_BY_PATTERN = 0.22, BY_DAMP = 0.3, BY_SPECKS = 0.4, BY_SHELTER = 0.4;

    vec3 chalked = mix(surface.albedo, vec3(luminance(surface.albedo)), 0.4) + CHALK * wear.pattern;
    coat(surface, chalked, CHALK_ROUGHNESS, paint * age() * saturate(CHALKING - 1.5 * wear.patches));

    float lifting = wear.flakes + wear.patches + BY_SPECKS * wear.specks + BY_DAMP * dampness(wear)
        + clamp(BY_PATTERN * (wear.pattern - 1.0), -MOST_BY_PATTERN, MOST_BY_PATTERN)
        + BY_SHELTER * min(unit(normal).y, 0.0);
    float bare = mark(wear, lifting, PEELS);
    float rim = bare - mark(wear, lifting - RIM_WIDTH, PEELS);
    vec3 wood = GREY_WOOD * wear.pattern * (1.0 + WOOD_GRAIN * wear.streaks) * (1.0 - RIM_DIRT * rim);
    coat(surface, wood, WOOD_ROUGHNESS, paint * bare);
}

void rust(inout Surface surface, Wear wear, float metal) {
    const vec3 FRESH = vec3(0.2, 0.07, 0.025), OLD = vec3(0.06, 0.028, 0.018);
    const vec2 RUSTS = vec2(1.2, 0.0);
    // Rain carries a thin stain this far beyond the scale, in the noise's values.
    const float BLEED = 0.4, BLEED_OPACITY = 0.5, ROUGHNESS = 0.9;
    float field = wear.patches + 0.7 * wear.streaks + 0.4 * (wear.flakes + wear.specks);
    float depth = field - mix_range(RUSTS, age());
    vec3 scale = mix(FRESH, OLD, saturate(2.0 * depth + wear.specks)) * wear.pattern;
    coat(surface, scale, ROUGHNESS, metal * max(mark(wear, field, RUSTS), BLEED_OPACITY * ramp(-BLEED, 0.0, depth)));
}

void grow_lichen_and_moss(inout Surface surface, Wear wear, float bare) {
    const vec3 DEEP_MOSS = vec3(0.022, 0.036, 0.01), DRY_MOSS = vec3(0.1, 0.105, 0.022);
    const vec3 LICHEN_TINT = vec3(1.5, 1.7, 1.45);
    const vec2 LICHEN_GROWS = vec2(1.3, 0.4), MOSS_GROWS = vec2(1.2, -0.05);
    // By the normal's y: moss holds on to slopes, and is trodden off floors.
    const vec2 HOLDS = vec2(0.0, 0.5), TRODDEN = vec2(0.975, 0.995);
    const float MOTTLING = 0.9, BY_NORTH = 0.2, BY_FEET = 0.6, MOSS_RELIEF = 0.8;

    surface.albedo *= exp2(bare * age() * MOTTLING * (0.5 * wear.flakes - wear.patches));
    float lichen = mark(wear, wear.specks - wear.patches + 0.3 * wear.flakes, LICHEN_GROWS);
    coat(surface, min(surface.albedo * LICHEN_TINT, 1.0), 1.0, bare * wear.upright * lichen);

    vec3 facing = unit(normal);
    float site = ramp(HOLDS, facing.y) - 1.0 - BY_FEET * ramp(TRODDEN, facing.y) - BY_NORTH * facing.z;
    float moss = bare * mark(wear, site + wear.patches + 0.5 * wear.specks + 0.25 * (1.0 - wear.pattern), MOSS_GROWS);
    coat(surface, mix(DEEP_MOSS, DRY_MOSS, saturate(0.5 + wear.specks + wear.streaks)), 1.0, moss);
    surface.normal = unit(surface.normal + moss * MOSS_RELIEF * wear.bumps);
}

// These multiply the albedo.
void stain(inout Surface surface, Wear wear) {
    const vec3 RUN_OFF = vec3(0.45, 0.43, 0.37), GREEN_DAMP = vec3(0.3, 0.34, 0.22), DUST = vec3(0.62, 0.58, 0.5);
    float runs = wear.upright * ramp(-0.1, 0.6, wear.streaks + 0.7 * wear.patches);
    surface.albedo *= mix(vec3(1.0), RUN_OFF, age() * runs);
    surface.albedo *= mix(vec3(1.0), DUST, age() * ramp(-0.1, 0.5, wear.patches + 0.3 * wear.specks));
    surface.albedo *= mix(vec3(1.0), GREEN_DAMP, age() * dampness(wear));
}

// The bands of a shore, from the top: black lichen, barnacles, and wet weed.
void foul(inout Surface surface, Wear wear) {
    const vec3 BLACK_LICHEN = vec3(0.022, 0.021, 0.018), SHELL = vec3(0.3, 0.28, 0.23);
    const vec3 WEED = vec3(0.028, 0.034, 0.008);
    // Metres above the sea, from none to all.
    const vec2 SPLASHED = vec2(1.9, 1.0), CRUSTED = vec2(1.15, 0.7), WEEDY = vec2(0.6, 0.3);
    const float RAGGED_METRES = 0.45, SPLASH_OPACITY = 0.75, WET_ROUGHNESS = 0.35, SHELL_RELIEF = 0.9;
    float height = on_object.w + RAGGED_METRES * (wear.patches + wear.streaks);
    float amount = saturate(2.0 * age());
    if (height > SPLASHED.x) return;
    coat(surface, BLACK_LICHEN * wear.pattern, surface.roughness, amount * SPLASH_OPACITY * ease(SPLASHED, height));
    float shells = amount * ramp(CRUSTED, height) * mark(wear, wear.specks, vec2(0.3, 0.05));
    coat(surface, SHELL * saturate(0.5 + wear.specks), 0.9, shells);
    surface.normal = unit(surface.normal + shells * SHELL_RELIEF * wear.bumps);
    coat(surface, WEED * exp2(wear.streaks + wear.specks), WET_ROUGHNESS, amount * ramp(WEEDY, height));
}

Surface weathered(Surface surface) {
    Wear wear = wear_here(surface);
    float metal = float(surface.kind == METAL);
    float bare = (1.0 - metal) * ramp(BARE_ROUGHNESS, surface.roughness);
    float paint = 1.0 - metal - bare;
    if (paint > 0.0) fade_and_peel(surface, wear, paint);
    if (metal > 0.0) rust(surface, wear, metal);
    if (bare > 0.0) grow_lichen_and_moss(surface, wear, bare);
    stain(surface, wear);
    if (!IS_ASHORE) foul(surface, wear);
    if (surface.kind == METAL) surface.kind = kind_of(surface.metalness);
    return surface;
}
