#version 450
// Shades the sea: reflection and refraction weighted by Fresnel, the sun's specular glints, and foam.

#include "common/brdf.glsl"
#include "common/lighting.glsl"
#include "lights/output.glsl"
#include "shadows/output.glsl"
#include "water/foam.glsl"
#include "water/ripples.glsl"
#include "water/shore.glsl"
#include "water/wake_maps.glsl"

// The two outputs of `ssr.frag`.
layout(set = 1, binding = 4) uniform texture2D reflections;
layout(set = 1, binding = 5) uniform texture2D seabed;

layout(location = 0) in vec3 position;
layout(location = 1) in vec2 at_rest;
layout(location = 2) in vec2 gust_and_cloud;
layout(location = 3) in vec4 shore;
layout(location = 0) out vec4 color;

// Ripples.
const vec3 LULL_WEIGHTS = vec3(0.9, 0.7, 0.5); // of each cascade; a gust makes them 1

// A wake's churned water is smooth, and pale with bubbles, long after its foam has gone.
const vec2 SLICK_FOAM = vec2(0.02, 0.2); // the amounts of foam over which ripples die
const vec3 SLICK_WEIGHTS = vec3(1.0, 0.75, 0.45); // of each cascade
const vec3 AERATED_ALBEDO = vec3(0.04, 0.16, 0.165);
const vec2 WAKE_FADE = vec2(24.0, 3.0); // the pixel footprints, in metres, over which its waves appear

// Waves smaller than a pixel become roughness.
const float LEAST_ROUGHNESS = 0.018;
const float SUBPIXEL_ROUGHNESS = 0.16;
const vec2 ROUGHENING_LOG2_METRES = vec2(-2.0, 6.0); // the pixel footprints over which it grows
const float TILT_TO_EYE = 0.3; // per unit of roughness: facets that face the eye fill most of a pixel

// Reflection.
const float WATER_F0 = 0.02;
const float FRESNEL_LEAST_N_DOT_V = 0.04;
const float BRIGHTEST_GLINT = 8.0; // glints saturate, as on a sensor
const float REFLECTION_DISTORTION = 0.6;
const float SSR_JITTER_TEXELS = 0.5;
const float NEAR_STEADINESS = 0.85; // the share of the distortion that things at the waterline are spared
const vec2 CLEARS_LAND = vec2(0.42, 0.62); // sines of elevation over which a reflected ray rises above any mountain

// Refraction.
const float REFRACTION_DEPTH = 1.5; // metres, beyond which the bed is displaced no further
// From above, a net of lines that the ripples bend stands in for caustics.
const vec2 CAUSTIC_TURN = vec2(10.0, -5.0);
const float CAUSTIC_SWAY = 2.8; // metres for each unit of slope
const vec2 CAUSTIC_LIGHT = vec2(-0.2, 1.9); // between the lines, and their gain
const float MEAN_NET = 0.11;
const float CAUSTIC_GAIN = 5.0; // for each unit of the capillary waves' compression
const vec3 EXTINCTION = vec3(0.5, 0.27, 0.3); // per metre
const float SURFACE_TRANSMITTANCE = 0.6;
const float SURFACE_ONSET = 6.0; // per metre: the thinnest water is wholly clear

// What deep water scatters back, and the glacial silt that turns the shallows turquoise.
const vec3 DEEP_ALBEDO = vec3(0.003, 0.02, 0.028);
const vec3 SHALLOW_ALBEDO = vec3(0.008, 0.046, 0.043);
const float DEEP_METRES = 22.0;
const float INFLOW_GAIN = 1.8;
const float SUBSURFACE_GAIN = 0.06; // of the light that shines through a crest

// The swash fades in over this depth, which a pixel's footprint adds to. Where it has drained, it leaves a film.
const float EDGE_METRES = 0.008;
const float EDGE_PER_FOOTPRINT = 0.02;
const float FILM_OPACITY = 0.35;
const float FILM_METRES = 0.03;
const vec2 SEEN_BED_DEPTHS = vec2(0.5, 0.2);
const vec2 SEEN_BED_FOOTPRINTS = vec2(1.5, 0.4);
// Styles know the sea by an alpha above zero, which must survive in a half float.
const float LEAST_OPACITY = 0.001;

const vec3 UP = vec3(0.0, 1.0, 0.0);

// The surface at this pixel, before it is lit.
struct Sea {
    Ripples ripples;
    vec3 normal;
    float roughness;
    // Metres down to the ground map.
    float depth;
    // Metres of it that the pixel spans.
    float footprint;
    float aeration;
    // The share of the pixel that foam covers, and that the sea does.
    float foam;
    float opacity;
};

// Adds the swash. Close by, the depth buffer says where the bed is, since the land's mesh and its stones stray from the
// ground map. Returns the sea's opacity.
float lap_shore(float bed_height, float seen_height, float footprint, inout vec2 slope, inout float foam) {
    float trust = ramp(SEEN_BED_DEPTHS, -bed_height) * ramp(SEEN_BED_FOOTPRINTS, footprint);
    Swash swash = swash_at(shore, mix(bed_height, seen_height, trust));
    slope += swash.slope;
    float flooded = ramp(-EDGE_PER_FOOTPRINT * footprint, EDGE_METRES, swash.depth);
    foam = max(foam, swash.foam) * flooded;
    return max(flooded, FILM_OPACITY * ramp(-run_up(), 0.0, swash.depth))
        * mix(1.0, ramp(0.0, FILM_METRES, frame.altitude + position.y - seen_height), trust);
}

Sea sea_here(vec2 uv, vec3 to_eye, float metres) {
    // Roughness replaces what the mips filter away, so both go by the finished picture's pixels at any render scale.
    float pixel_metres = max(length(dFdx(at_rest)), length(dFdy(at_rest))) * frame.picture_angle / frame.pixel_angle;
    float footprint = metres * frame.picture_angle / max(abs(to_eye.y), 0.02);
    float height = frame.altitude + position.y, bed_height = ground_height(position.xz);
    float seen_height = -textureLod(sampler2D(seabed, linear_clamp), uv, 0.0).a;
    float inshore = shore_share(-bed_height);

    Wake wake = wakes_at(at_rest);
    vec3 weights = shelter(-bed_height) * mix(LULL_WEIGHTS, vec3(1.0), gust_and_cloud.x)
        * mix(vec3(1.0), SLICK_WEIGHTS, ramp(SLICK_FOAM, wake.foam));
    Sea sea;
    sea.ripples = sum_cascades(at_rest, weights, pixel_metres);
    sea.depth = max(height - bed_height, 0.0);
    sea.footprint = footprint;
    sea.aeration = saturate(wake.foam);
    vec2 slope = sea.ripples.total.xy + wake.slope * ramp(WAKE_FADE, footprint);
    float wash = (1.0 - inshore) * wash_foam(height - seen_height);
    float foam = max(max(whitecap_foam(sea.ripples.total.zw), wake.foam), wash);
    sea.opacity = inshore > 0.0 ? lap_shore(bed_height, seen_height, footprint, slope, foam) : 1.0;
    sea.foam = foam_cover(at_rest, foam, vec2(sea.ripples.finest.z, sea.ripples.capillary.z), footprint);
    sea.roughness = LEAST_ROUGHNESS + SUBPIXEL_ROUGHNESS * weights.z * ramp(ROUGHENING_LOG2_METRES, log2(footprint));
    sea.normal = normalize(vec3(-slope.x, 1.0, -slope.y) + TILT_TO_EYE * sea.roughness * vec3(to_eye.x, 0.0, to_eye.z));
    return sea;
}

// The SSR image holds a flat sea's reflection. A tilted facet reads it where flat water reflects the same direction.
vec3 reflection(vec2 uv, vec3 to_eye, vec3 normal, float noise) {
    vec3 reflected = reflect(-to_eye, normal);
    reflected = normalize(vec3(reflected.x, abs(reflected.y) + 0.01, reflected.z));
    // What is near the water is hardly distorted, which joins a hull to its reflection.
    float nearness = saturate((textureLod(sampler2D(reflections, linear_clamp), uv, 0.0).a - 1.0) / NEARNESS_ALPHA);
    vec3 flat_ray = mix(-to_eye, reflected * vec3(1.0, -1.0, 1.0),
                        REFLECTION_DISTORTION * (1.0 - NEAR_STEADINESS * nearness));
    vec4 clip = frame.views[CAMERA_VIEW].clip_from_world * vec4(flat_ray, 0.0);
    // A hollow in the waves magnifies the image's texels. TAA smooths their steps if the sample moves about.
    vec2 jitter = SSR_JITTER_TEXELS * circle(noise) / vec2(textureSize(reflections, 0));
    vec4 land = textureLod(sampler2D(reflections, linear_clamp), clip.xy / max(clip.w, 1e-3) * 0.5 + 0.5 + jitter, 0.0);
    land.a = min(land.a, 1.0);
    land *= max(ramp(CLEARS_LAND.y, CLEARS_LAND.x, reflected.y), nearness);
    return land.rgb + (1.0 - land.a) * cloudy_sky_radiance(reflected);
}

// The bed's radiance, and in alpha the metres of water over it. Over a rock or beside a hull that is less than the
// ground map's depth.
vec4 refracted_bed(vec2 uv, Sea sea, float metres, float sun) {
    vec3 shift = vec3(sea.ripples.total.x, 0.0, sea.ripples.total.y) * min(sea.depth, REFRACTION_DEPTH) / metres;
    vec2 refracted_uv = uv + 0.5 * vec2(dot(shift, unit(frame.ray_right)), dot(shift, frame.ray_forward));
    vec4 bed = textureLod(sampler2D(seabed, linear_clamp), refracted_uv, 0.0);
    float thickness = max(bed.a + frame.altitude + position.y, 0.0);
    vec2 swayed = at_rest + CAUSTIC_SWAY * sea.ripples.total.xy;
    float net = LACE_SCALES > 2u ? lace_at(swayed, CAUSTIC_TURN, sea.footprint).y : MEAN_NET;
    float caustic = CAUSTIC_LIGHT.x + CAUSTIC_LIGHT.y * net * max(1.0 + CAUSTIC_GAIN * sea.ripples.capillary.z, 0.0);
    return vec4(bed.rgb * (1.0 + sun * caustic * saturate(2.0 * thickness)), thickness);
}

// Refraction bends the view down, so even a grazing ray crosses only twice the thickness.
vec3 water_transmittance(float thickness, vec3 to_eye) {
    return mix(1.0, SURFACE_TRANSMITTANCE, saturate(SURFACE_ONSET * thickness))
        * exp(-EXTINCTION * thickness * (2.0 - abs(to_eye.y)));
}

// The water's own colour, with the light that shines through crests.
vec3 in_scattering(Sea sea, vec3 to_eye, vec3 key, vec3 daylight) {
    vec3 body = mix(SHALLOW_ALBEDO, DEEP_ALBEDO, ease(0.0, DEEP_METRES, sea.depth));
    float backlit = square(saturate(dot(-to_eye, frame.key_direction)))
        * saturate(sea.ripples.total.z + frame.altitude + position.y);
    // A slope that faces the sun lets more of it in, which shows waves from straight above.
    vec3 inflow = key * INFLOW_GAIN * dot(sea.normal - UP, frame.key_direction) / PI;
    return mix(body, AERATED_ALBEDO, sea.aeration) * max(daylight + inflow, 0.5 * daylight)
        + SUBSURFACE_GAIN * SHALLOW_ALBEDO * key * backlit;
}

vec3 glint(vec3 key, vec3 normal, vec3 to_eye, float roughness) {
    vec3 specular = key * specular_ggx(normal, to_eye, frame.key_direction, roughness)
        * fresnel_between(WATER_F0, to_eye, frame.key_direction);
    return specular / (1.0 + luminance(specular) / BRIGHTEST_GLINT);
}

// The lamps' glints, and their light on the foam and in the water.
vec3 from_lamps(Sea sea) {
    // A bulb is not a point, so its glints are broad. Water reflects half as much as other dielectrics.
    const float LEAST_LAMP_ROUGHNESS = 0.22, REFLECTANCE = WATER_F0 / DIELECTRIC_REFLECTANCE;
    if (effects.lights.words_a_cluster == 0u) return vec3(0.0);
    vec3 albedo = mix(SHALLOW_ALBEDO, vec3(FOAM_ALBEDO), sea.foam) / REFLECTANCE;
    float roughness = max(sqrt(sea.roughness), LEAST_LAMP_ROUGHNESS);
    vec3 light = REFLECTANCE * lamplight(Surface(albedo, 1.0, sea.normal, roughness, 0.0, SOLID), position, gl_FragCoord.xy);
    return light / (1.0 + luminance(light) / BRIGHTEST_GLINT);
}

void main() {
    float metres = length(position);
    vec3 to_eye = -position / metres;
    vec2 uv = gl_FragCoord.xy / frame.render_size;
    Sea sea = sea_here(uv, to_eye, metres);

    float noise = dither(gl_FragCoord.xy);
    float sun = cascade_visibility(position, UP, noise, 1u) * mountain_visibility(position, noise);
    vec3 key = key_light(0.0) * sun * gust_and_cloud.y;
    vec3 daylight = key * saturate(frame.key_direction.y) / PI + ambient_light(UP);

    vec4 bed = refracted_bed(uv, sea, metres, sun);
    vec3 clarity = water_transmittance(bed.a, to_eye) * (1.0 - sea.aeration);
    vec3 refracted = mix(in_scattering(sea, to_eye, key, daylight), bed.rgb, clarity);
    float fresnel = fresnel_schlick(WATER_F0, max(dot(sea.normal, to_eye), FRESNEL_LEAST_N_DOT_V));
    vec3 specular = glint(key, sea.normal, to_eye, sea.roughness);
    vec3 light = mix(refracted, reflection(uv, to_eye, sea.normal, noise), fresnel) + specular;

    vec3 on_foam = key * saturate(dot(sea.normal, frame.key_direction)) / PI + ambient_light(UP);
    color = vec4(mix(light, FOAM_ALBEDO * on_foam, sea.foam) + from_lamps(sea), 1.0) * max(sea.opacity, LEAST_OPACITY);
}
