// The cloud layer's density, after Schneider and Vos, "The Real-time Volumetric Cloudscapes of Horizon: Zero
// Dawn", 2015. Points are in the clouds' own drifting frame, with y above their base.
#include "clouds/output.glsl"

layout(set = 1, binding = 0) uniform texture3D billows;
layout(set = 1, binding = 1) uniform texture2D weather;

layout(push_constant) uniform CloudPush {
    // Which texel of each 2x2 square is marched in this frame.
    ivec2 turn;
    // Of the maps, only every `row_stride`th row is refreshed in a frame.
    uint first_row;
    uint row_stride;
    float thickness;
    uint steps;
    // Frames since the last cut.
    uint age;
} clouds;

// The periods of the shape noise (lumps) and of the detail noise (curls). Both divide CLOUD_PERIOD.
const float LUMP_METRES = 2730.6667;
const float CURL_METRES = 512.0;
// How deep the lumps and the curls cut into a cloud.
const float LUMP_DEPTH = 0.76;
const float CURL_DEPTH = 0.27;
// Frays are a finer octave of curls, for clouds within this many metres.
const float FRAY_RANGE = 10000.0;
const float FRAY_FREQUENCY = 3.0;
const float FRAY_STRENGTH = 0.7;
// How far the swirl drags the frays, in their own periods.
const float FRAY_TEAR = 0.5;
const float MEAN_CURL = 0.55;
// Per metre of the densest cloud.
const float EXTINCTION = 0.036;
const float EDGE_SHARPNESS = 9.0;

// The weather map's value at which clouds begin, under a clear sky and under an overcast one.
const vec2 WEATHER_THRESHOLD = vec2(0.82, -0.03);
const float WEATHER_CONTRAST = 2.6;
const float ENVELOPE_PEAK = 1.1;
// Keeps a narrow cloud low: at 1 its height goes with its cover.
const float FLATTENING = 0.8;
// The map is flat, and where it changes fast it would raise a plumb wall. So the swirl shifts it, differently at each
// height, by up to half of this.
const float SWIRL_METRES = 300.0;
// The base is level on the whole, where rising air reaches its dew point. Lumps move it by this many metres for each
// unit that they are from the level, and the cloud thickens above it at this rate.
const float BASE_RELIEF_METRES = 330.0;
const float BASE_LUMP_LEVEL = 0.8;
const float BASE_GAIN_PER_METRE = 0.0019;

struct Weather {
    // Above 0 where there may be cloud.
    float cover;
    // How tall it may grow, as a share of the layer.
    float height;
};

Weather weather_at(vec3 point) {
    vec2 texel = textureLod(sampler2D(weather, linear_repeat), point.xz / CLOUD_PERIOD, 0.0).xy;
    float threshold = mix_range(WEATHER_THRESHOLD, effects.clouds.coverage);
    return Weather((texel.x - threshold) * WEATHER_CONTRAST, min(texel.y, 1.0));
}

// How far a point is inside the smooth dome that bounds a cloud. It is negative outside.
float envelope(vec3 point, Weather local) {
    float height = max(point.y, 0.0) / (clouds.thickness * local.height);
    return min(local.cover, ENVELOPE_PEAK) - ENVELOPE_PEAK * height * mix(sqrt(height), 1.0, FLATTENING);
}

// From 0 in a crease to 1 in the middle of a lump.
float lumps_at(vec3 point) { return textureLod(sampler3D(billows, linear_repeat), point / LUMP_METRES, 0.0).r; }

// The weather as the swirl has shifted it, and the lumps, which come from the same texel.
Weather swirled_weather_at(vec3 point, out float lumps) {
    vec4 texel = textureLod(sampler3D(billows, linear_repeat), point / LUMP_METRES, 0.0);
    lumps = texel.r;
    return weather_at(point + SWIRL_METRES * vec3(texel.b - 0.5, 0.0, texel.a - 0.5));
}

// The same as `envelope` for the cloud's shape, which is eroded by lumps and cut off at the base.
float shape(vec3 point, Weather local, float lumps) {
    float above_base = point.y - BASE_RELIEF_METRES * (BASE_LUMP_LEVEL - lumps);
    return min(envelope(point, local) - LUMP_DEPTH * (1.0 - lumps), above_base * BASE_GAIN_PER_METRE);
}

// It starts slowly, so that a cloud has a thin fringe.
float density_of(float inside) { return ease(0.0, 1.0, inside * EDGE_SHARPNESS); }

struct Curls {
    // From 0 in a crease to 1 in the middle of a curl.
    float height;
    // How much of a thread of vapour is here, torn off the cloud.
    float wisp;
};

// The detail noise, for a point that is `metres` from the eye. It rises slowly.
Curls curls_at(vec3 point, float metres) {
    const vec2 WISP_FRAYS = vec2(0.58, 0.25), WISP_SWIRL = vec2(0.42, 0.6);
    vec3 rising = point / CURL_METRES - vec3(0.0, frame.time / TIME_PERIOD, 0.0);
    vec4 texel = textureLod(sampler3D(billows, linear_repeat), rising, 0.0);
    float nearness = ramp(FRAY_RANGE, 0.5 * FRAY_RANGE, metres);
    if (nearness == 0.0) return Curls(texel.g, 0.0);
    vec3 torn = FRAY_FREQUENCY * rising.zyx + FRAY_TEAR * texel.baa;
    float frays = textureLod(sampler3D(billows, linear_repeat), torn, 0.0).g;
    // The creases between the frays' cells are what is left, as threads.
    return Curls(texel.g - FRAY_STRENGTH * nearness * (frays - MEAN_CURL),
                 nearness * ramp(WISP_FRAYS, frays) * ramp(WISP_SWIRL, texel.b));
}

// Curls cut into the shape, and wisps hang in what they have cut away.
float eroded_density(float inside, Curls curls) {
    const float WISP_DENSITY = 0.45, WISP_FADE = 0.05;
    float wisp = WISP_DENSITY * curls.wisp * ramp(0.0, WISP_FADE, inside);
    return max(density_of(inside - CURL_DEPTH * (1.0 - curls.height)), wisp);
}
