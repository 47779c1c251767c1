#version 450
// The view under water: the surface from below, daylight and caustics on whatever is submerged, and the water between.

#include "common/gbuffer.glsl"
#include "common/ground_cover.glsl"
#include "water/foam.glsl"
#include "water/medium.glsl"
#include "water/motes.glsl"
#include "water/ripples.glsl"
#include "water/wake_maps.glsl"
#include "water/waterline.glsl"

layout(set = 1, binding = 4) uniform texture2D overhead;
layout(set = 1, binding = 5) uniform texture2D shafts;

layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;

// Nothing shows through more metres of water.
const float OPAQUE_METRES = 200.0;
// An eye under water adapts to the gloom.
const float ADAPTATION = 1.7;
const float MENISCUS_BRIGHTNESS = 0.35;

// The sun in Snell's window, spread by ripples too small to see: the cosine's exponent, and its brightness.
const vec2 SUN_CORE = vec2(900.0, 12.0);
const vec2 SUN_AUREOLE = vec2(24.0, 0.22);
// What is overhead is looked up as if it stood this many metres beyond the surface.
const float OVERHEAD_METRES = 5.0;
const float OVERHEAD_EDGE = 0.12; // of the screen, over which it gives way to the sky
// The bed that the surface mirrors: its albedo as a share of dry shingle's, and its blur for each metre away.
const float BED_SHARE = 0.7;
const float MIRRORED_BLUR = 0.015;
const float MOTE_ALBEDO = 0.3;
const float FOAM_TRANSMITTANCE = 0.45;

// Metres above the ground map over which a surface is no longer the land, whose albedo has the sea's tint in it.
const vec2 LAND_METRES = vec2(0.25, 0.6);
const float MOST_UNTINTING = 5.0;
// Caustics show faintly in shade and under hulls too, thrown back by the bed and the water.
const float STRAY_CAUSTICS = 0.15;

// Fresnel's equations for unpolarised light, from the cosines in the water and in the air.
float reflectance_from_below(float inside, float outside) {
    vec2 from = vec2(WATER_INDEX * inside, inside), to = vec2(outside, WATER_INDEX * outside);
    vec2 amplitudes = (from - to) / max(from + to, 1e-6);
    return 0.5 * dot(amplitudes, amplitudes);
}

vec3 light_from_air(vec3 position, vec3 direction, float sun) {
    float to_sun = max(dot(direction, frame.key_direction), 1e-4);
    vec3 sky = cloudy_sky_radiance(direction) + key_light(0.0) * sun
        * (SUN_CORE.y * pow(to_sun, SUN_CORE.x) + SUN_AUREOLE.y * pow(to_sun, SUN_AUREOLE.x));
    vec4 clip = project(CAMERA_VIEW, position + direction * OVERHEAD_METRES);
    vec2 at = clip.xy / max(clip.w, 1e-3) * 0.5 + 0.5;
    vec4 thing = textureLod(sampler2D(overhead, linear_clamp), at, 0.0)
        * ramp(0.0, OVERHEAD_EDGE, min(min(at.x, at.y), 1.0 - max(at.x, at.y)));
    return thing.rgb + (1.0 - thing.a) * sky;
}

// What a ray that the surface has turned back finds: the deep, or a guess at the bed.
vec3 light_from_deep(vec3 start, vec3 direction, float depth, float noise) {
    float metres = min(depth / max(-direction.y, 1e-3), OPAQUE_METRES);
    vec3 entry = light_entry(start + direction * metres);
    float open = distant_visibility(start, 0.0, noise);
    float sun = open * cascade_visibility(entry, UP, noise, 1u) * caustic_light(entry, depth, MIRRORED_BLUR * metres);
    vec3 bed = BED_SHARE * SHINGLE * (entering_key() * sun / PI + ambient_light(UP)) * daylight_left(depth);
    return murk(0.0, direction, metres, open) + bed * beam_transmittance(metres);
}

// Within 48.6 degrees of its normal the surface shows all the sky: Snell's window. Beyond, it is a perfect mirror.
vec3 surface_from_below(vec3 position, vec3 direction, float footprint) {
    float depth = max(-ground_height(position.xz), 0.0), noise = dither(gl_FragCoord.xy);
    Ripples ripples = sum_cascades(position.xz, sqrt(shelter(depth)), footprint);
    Wake wake = wakes_at(position.xz);
    vec2 slope = ripples.total.xy + wake.slope;
    vec3 normal = normalize(vec3(slope.x, -1.0, slope.y));
    float sun = key_visibility(position, UP, noise, 1u);
    vec3 daylight = entering_key() * sun / PI + ambient_light(UP);

    vec3 mirrored = reflect(direction, normal), refracted = refract(direction, normal, WATER_INDEX);
    mirrored.y = -abs(mirrored.y);
    float reflectance = reflectance_from_below(max(-dot(direction, normal), 1e-3), max(-dot(refracted, normal), 0.0));
    // Squeezed into a narrower cone, radiance rises by the square of the index.
    vec3 light = mix(square(WATER_INDEX) * light_from_air(position, refracted, sun),
                     light_from_deep(position, mirrored, depth, noise), reflectance);
    float amount = max(whitecap_foam(ripples.total.zw), wake.foam);
    float foam = foam_cover(position.xz, amount, vec2(ripples.finest.z, ripples.capillary.z), footprint);
    return mix(light, FOAM_TRANSMITTANCE * daylight, foam);
}

// What a surface's light is multiplied by, since it was lit as if it stood in the air.
vec3 submersion(vec3 position, float footprint) {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 normal = unpack_surface(uvec4(0u), texelFetch(scene_normal, pixel, 0)).normal;
    float depth = max(-frame.altitude - position.y, 0.0);
    float direct = luminance(key_light(0.0)) * saturate(dot(normal, frame.key_direction)) / PI
        * masked_visibility(pixel) * cloud_visibility(position);
    float share = max(direct / (direct + luminance(ambient_light(normal)) + 1e-6),
                      STRAY_CAUSTICS * saturate(frame.sun_direction.y));
    float is_land = ramp(LAND_METRES.y, LAND_METRES.x, -depth - ground_height(position.xz)) * saturate(2.0 * normal.y);
    vec3 left = exp(min(-DAYLIGHT_EXTINCTION * depth - is_land * depth * log(SEA_TRANSMITTANCE), log(MOST_UNTINTING)));
    return left * mix(1.0, caustic_light(light_entry(position), depth, footprint), share);
}

void main() {
    float clearance = lens_clearance(uv);
    color = vec4(0.0);
    if (clearance > MENISCUS) return;

    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 lit = texelFetch(scene_color, pixel, 0);
    vec3 position = position_at(uv, texelFetch(scene_depth, pixel, 0).r), direction = normalize(position);
    float metres = min(length(position), OPAQUE_METRES), footprint = metres * frame.picture_angle;
    vec3 seen = vec3(0.0);
    if (metres < OPAQUE_METRES) {
        seen = is_sea(lit) ? surface_from_below(position, direction, footprint / max(abs(direction.y), 0.05))
                           : lit.rgb * submersion(position, footprint);
    }
    float sun = textureLod(sampler2D(shafts, linear_clamp), uv, 0.0).r;
    vec3 light = seen * beam_transmittance(metres) + murk(-frame.altitude, direction, metres, sun);
    vec3 daylight = (entering_key() * sun / PI + ambient_light(UP)) * daylight_left(-frame.altitude);
    light += MOTE_ALBEDO * daylight * mote_cover(direction, metres);
    light *= ADAPTATION * mix(1.0, MENISCUS_BRIGHTNESS, ease(-2.0 * MENISCUS, 0.0, clearance));
    color = vec4(min(light, MAX_LIGHT), 1.0);
}
