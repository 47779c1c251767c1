#version 450

#include "common/ground_cover.glsl"
#include "common/surface_output.glsl"

layout(location = 0) in vec3 position;

// Each scale of grain is this many times the last.
const float GRAIN_RATIO = 4.0;
// Metres over which the finest scale repeats.
const float FINEST_GRAIN = 1.0;
const float COARSEST_SCALE = 5.0;

GroundSurface surface_here() {
    float level = ground_level(position.xz);
    int fine = int(level), coarse = min(fine + 1, int(GROUND_LEVELS) - 1);
    vec4 texel = mix(ground_surface_texel(position.xz, fine), ground_surface_texel(position.xz, coarse),
                     ease(0.45, 1.0, fract(level)));
    return unpack_ground_surface(texel);
}

void main() {
    GroundSurface surface = surface_here();
    vec3 tilted = frame.tilted_eye + mat3(frame.tilt) * position;

    // Two neighbouring scales of grain, the finer about a pixel and a half to a texel, cross-faded so that
    // there is detail at every distance.
    float metres = length(position);
    float footprint = metres * frame.pixel_angle * inversesqrt(max(abs(dot(surface.normal, position)) / metres, 0.1));
    float scale = clamp(log2(footprint * 2.6 * float(GRAIN_SIZE) / FINEST_GRAIN) / log2(GRAIN_RATIO), 0.0, COARSEST_SCALE);
    float period = FINEST_GRAIN * exp2(floor(scale) * log2(GRAIN_RATIO));
    vec4 fine = grain_at(tilted / period) * sqrt(1.0 - fract(scale))
        + grain_at(tilted / (period * GRAIN_RATIO)) * sqrt(fract(scale));
    // The broad patches keep one size, so that borders stay where they are.
    float broad = grain_at(tilted / 512.0).w;

    float canopy = ease(600.0, 1800.0, metres);
    Cover cover = ground_cover(surface, frame.altitude + position.y, broad, fine.w, canopy);

    vec3 bump = fine.xyz * mat3(frame.tilt);
    vec3 normal = normalize(surface.normal - cover.relief * (bump - surface.normal * dot(bump, surface.normal)));
    float occlusion = saturate(0.88 + 0.4 * surface.convexity) * (1.0 - 0.4 * surface.forest);
    write_surface(Surface(cover.albedo, occlusion, normal, cover.roughness, SOLID));
}
