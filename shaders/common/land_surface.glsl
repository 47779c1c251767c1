// The ground's cover with all its grain, for the terrain and for objects that are to pass for land.
#include "common/gbuffer.glsl"
#include "common/ground_cover.glsl"

// Each scale of grain is this many times the last.
const float GRAIN_RATIO = 4.0;
// Metres over which the finest scale repeats.
const float FINEST_GRAIN = 1.0;
const float COARSEST_SCALE = 5.0;

struct LandSurface {
    Cover cover;
    // Without its smallest bumps, which `grain` holds.
    vec3 normal;
    vec4 grain;
    float occlusion;
    // Metres that a pixel spans.
    float footprint;
};

// `slope` is along the grain's tilted axes.
vec3 bumped(vec3 normal, vec3 slope) {
    slope = slope * mat3(frame.tilt);
    return normalize(normal - slope + normal * dot(slope, normal));
}

LandSurface land_surface(vec3 position, GroundSurface surface) {
    vec3 tilted = frame.tilted_eye + mat3(frame.tilt) * position;

    // Two neighbouring scales of grain, the finer about a pixel and a half to a texel, cross-faded so that
    // there is detail at every distance.
    float metres = length(position);
    float footprint = metres * frame.picture_angle
        * inversesqrt(max(abs(dot(surface.normal, position)) / metres, 0.1));
    float scale = clamp(log2(footprint * 0.9 * float(GRAIN_SIZE) / FINEST_GRAIN) / log2(GRAIN_RATIO), 0.0,
                        COARSEST_SCALE);
    float period = FINEST_GRAIN * exp2(floor(scale) * log2(GRAIN_RATIO));
    vec4 fine = grain_at(tilted / period) * sqrt(1.0 - fract(scale))
        + grain_at(tilted / (period * GRAIN_RATIO)) * sqrt(fract(scale));
    // These two keep their sizes, so that crags and borders stay where they are.
    vec4 broad = grain_at(tilted / BROAD_GRAIN);
    vec4 boulders = grain_at(tilted / BOULDER_GRAIN) * ramp(1.5 * BOULDER_GRAIN / float(GRAIN_SIZE), 0.0, footprint);

    // Cliffs get ledges that a map of heights is too coarse for, and snow lies on them.
    float cliff = ease(0.85, 0.6, surface.normal.y)
        * ramp(4.0 * BROAD_GRAIN / float(GRAIN_SIZE), 0.0, footprint);
    surface.normal = bumped(surface.normal, (0.2 * broad.xyz + 0.35 * boulders.xyz) * cliff);

    float canopy = ease(500.0, 1500.0, metres);
    Cover cover = ground_cover(surface, frame.altitude + position.y, broad.w, 0.85 * fine.w + 0.6 * boulders.w, canopy);
    vec3 bumps = (fine.xyz + 0.7 * square(cover.relief) * boulders.xyz) * mix(1.0, 0.7, canopy);
    float occlusion = saturate(0.92 + 0.35 * surface.convexity + 0.3 * cliff * broad.w)
        * (1.0 - 0.3 * canopy * surface.forest);
    return LandSurface(cover, surface.normal, vec4(bumps, fine.w), occlusion, footprint);
}

Surface surface_of(LandSurface land) {
    return Surface(land.cover.albedo, land.occlusion, bumped(land.normal, land.grain.xyz * land.cover.relief),
                   land.cover.roughness, land.cover.turf > 0.65 ? BLADE : SOLID);
}
