#version 450
// A lamp's in-scattering along the view ray, in closed form: a halo around a point light, or a spot light's beam.

#include "lights/glow.glsl"

layout(location = 0) in vec2 uv;
layout(location = 1) flat in uint index;
layout(location = 0) out vec4 color;

// For each metre of clear air, and how many times more of it fog brings.
const float SCATTERING = 0.0011;
const float FOG_GAIN = 3.0;
const float BULB_METRES = 0.25;
const float BRIGHTEST_GLOW = 100.0;
// A beam's cross-section is a Gaussian. Its width is this share of the cone's radius.
const float BEAM_WIDTH_SHARE = 0.6;
const float GAUSSIAN_INTEGRAL = 1.8; // in widths: about the square root of pi
const float WIDEST_BEAM_COSINE = 0.2;

// The inverse square of the distance to the lamp, integrated along the ray as far as `metres`.
float halo(LitLamp lamp, vec3 ray, float metres) {
    float nearest = dot(lamp.position, ray);
    vec3 miss = lamp.position - ray * max(nearest, 0.0);
    float gap = sqrt(dot(miss, miss) + square(BULB_METRES));
    float fade = square(saturate(1.0 - gap / glow_metres(lamp)));
    return (atan((metres - nearest) / gap) + atan(nearest / gap)) / gap * fade;
}

// The same for a beam, whose width and brightness are taken where the ray passes closest to its axis.
float beam(LitLamp lamp, vec3 ray, float metres) {
    float cone_tangent = sqrt(1.0 - square(lamp.cosine)) / max(lamp.cosine, WIDEST_BEAM_COSINE);
    float cosine = dot(ray, lamp.direction);
    float sine_squared = max(1.0 - square(cosine), 0.0);
    float along_beam = (dot(lamp.position, ray) * cosine - dot(lamp.position, lamp.direction))
        / max(sine_squared, 1e-4);
    along_beam = clamp(along_beam, 0.0, lamp.range);
    vec3 on_axis = lamp.position + lamp.direction * along_beam;
    float along_ray = max(dot(on_axis, ray), 0.0);
    vec3 miss = on_axis - ray * along_ray;

    float width = BULB_METRES + BEAM_WIDTH_SHARE * cone_tangent * along_beam;
    float profile = exp(-dot(miss, miss) / square(width));
    float chord = GAUSSIAN_INTEGRAL * width * inversesqrt(sine_squared + square(cone_tangent));
    float unoccluded = ramp(-chord, chord, metres - along_ray);
    float fade = square(1.0 - along_beam / lamp.range);
    return profile * chord * unoccluded * fade / (square(along_beam) + square(BULB_METRES / cone_tangent));
}

void main() {
    LitLamp lamp = lit_lamps[index];
    vec3 ray = normalize(view_ray(uv));
    float metres = min(length(position_at(uv, texelFetch(scene_depth, ivec2(gl_FragCoord.xy), 0).r)), VIEW_RANGE);
    float integral = is_spot(lamp) ? beam(lamp, ray, metres) : halo(lamp, ray, metres);
    vec3 in_scattering = lamp.color * lamp.glow * integral * SCATTERING * (1.0 + FOG_GAIN * effects.fog.amount);
    // Every lamp may add to the same pixel.
    float most = min(BRIGHTEST_GLOW, MAX_LIGHT / float(lit_lamps.length()));
    color = vec4(min(in_scattering, most), 0.0);
}
