// The ground's material with its detail noise (the grain), for the terrain and for objects that should look like land.
#include "common/gbuffer.glsl"
#include "common/ground_cover.glsl"
#include "common/hash.glsl"

// Each scale of grain is this many times the last.
const float GRAIN_RATIO = 4.0;
// Metres over which the finest scale repeats.
const float FINEST_GRAIN = 1.0;
const float COARSEST_SCALE = 5.0;
// How often the sequence of strata repeats within EYE_PERIOD.
const float STRATA_REPEATS = 5.0;
// Over these distances the ground takes on the look of the forest's canopy.
const vec2 CANOPY_METRES = vec2(500.0, 1500.0);

struct LandSurface {
    Cover cover;
    // Without its smallest bumps, which `grain` holds.
    vec3 normal;
    vec4 grain;
    float occlusion;
    // Metres that a pixel spans.
    float footprint;
    // Noise of a few metres, for what lies in patches.
    float patches;
};

// The grain at a point. Only `fine` changes its size with distance, so that crags and borders stay where they are.
struct LandGrain {
    vec4 fine;
    vec4 boulders;
    vec4 broad;
    float footprint;
};

// Relief on cliffs that the height map is too coarse for. It decides where snow lies and where plants grow.
struct Crags {
    vec3 slope;
    // Each from -1 to 1: the rock's shade, and its openness, which is negative in joints.
    float tint;
    float openness;
};

// Bump mapping.
vec3 leaned(vec3 normal, vec3 slope) { return normalize(normal - slope + normal * dot(slope, normal)); }

// The same for a slope along the grain's tilted axes.
vec3 bumped(vec3 normal, vec3 slope) { return leaned(normal, slope * mat3(frame.tilt)); }

// Metres of ground that a pixel spans, which is more at a grazing angle.
float land_footprint(vec3 position, float metres, vec3 normal) {
    const float MOST_GRAZING = 0.1;
    float n_dot_v = max(abs(dot(normal, position)) / metres, MOST_GRAZING);
    return metres * detail_angle() * inversesqrt(n_dot_v);
}

// Cross-fades two neighbouring scales of grain, so that there is detail at every distance. The finer has about a pixel
// and a half to a texel.
vec4 fine_grain_at(vec3 tilted, float footprint) {
    const float TEXEL_FOOTPRINTS = 0.9;
    float wanted_period = footprint * TEXEL_FOOTPRINTS * float(GRAIN_SIZE);
    float scale = clamp(log2(wanted_period / FINEST_GRAIN) / log2(GRAIN_RATIO), 0.0, COARSEST_SCALE);
    float period = FINEST_GRAIN * exp2(floor(scale) * log2(GRAIN_RATIO));
    return grain_at(tilted / period) * sqrt(1.0 - fract(scale))
        + grain_at(tilted / (period * GRAIN_RATIO)) * sqrt(fract(scale));
}

LandGrain land_grain(vec3 position, vec3 normal) {
    // The footprint at which boulders have faded out: a few texels of their grain.
    const float BOULDER_FADE = 4.0 * BOULDER_GRAIN / float(GRAIN_SIZE);
    vec3 tilted = frame.tilted_eye + mat3(frame.tilt) * position;
    float footprint = land_footprint(position, length(position), normal);
    vec4 boulders = grain_at(tilted / BOULDER_GRAIN) * ramp(BOULDER_FADE, 0.0, footprint);
    return LandGrain(fine_grain_at(tilted, footprint), boulders, grain_at(tilted / BROAD_GRAIN), footprint);
}

// Crags begin as outcrops on gentle slopes. Gullies are scoured smoother than ribs.
float cragginess(GroundSurface surface) {
    const vec2 CRAGGY_NORMAL_Y = vec2(0.88, 0.7), SCOURED_CONVEXITY = vec2(-0.55, -0.1);
    const float SCOURED = 0.45;
    return ease(CRAGGY_NORMAL_Y, surface.normal.y) * mix(SCOURED, 1.0, ease(SCOURED_CONVEXITY, surface.convexity));
}

// Metres up through the beds of rock, which dip and are folded. They still repeat where the eye's position wraps.
float strata_level(vec3 position, LandGrain grain) {
    const float DIP = 1.0 / STRATA_REPEATS, FOLD_METRES = 14.0;
    vec3 world = frame.wrapped_eye + position;
    return world.y + DIP * world.x + FOLD_METRES * grain.broad.w;
}

// One of `count` beds in the sequence, as a wall above a ledge: its upward slope, tint and openness. `pinch` is noise
// that narrows and widens the ledge.
vec3 bed_relief(float level, float count, float pinch, float footprint) {
    const vec3 LEDGE = vec3(-0.6, 0.2, 0.2), WALL = vec3(0.15, 0.0, 0.1), UNDERCUT = vec3(0.35, 0.0, -0.7);
    const vec2 UNDERCUT_RISE = vec2(0.55, 0.95), FADE_BEDS = vec2(0.5, 0.15);
    const float WIDTH_BY_BED = 0.4, TINT = 0.6;

    float beds_per_metre = count * STRATA_REPEATS / EYE_PERIOD;
    float at = count * fract(level * STRATA_REPEATS / EYE_PERIOD), rise = fract(at);
    vec3 traits = random3(hash(uint(at + count)));
    vec3 wall = WALL + UNDERCUT * ease(UNDERCUT_RISE, rise) * saturate(traits.z + pinch);
    wall.y = TINT * (traits.x - 0.5);
    float blur = footprint * beds_per_metre;
    return mix(LEDGE, wall, ramp(-blur, blur, rise - WIDTH_BY_BED * traits.y - pinch)) * ramp(FADE_BEDS, blur);
}

// Crags without the terrain's cliff tile: thick beds and thin ones, roughened by the grain.
Crags plain_crags(vec3 position, GroundSurface surface, LandGrain grain) {
    const vec2 BEDS = vec2(13.0, 47.0), BED_WEIGHTS = vec2(0.6, 0.6);
    const float JAG_METRES = 9.0, FAULT_METRES = 14.0, PINCH = 0.9, BY_BOULDERS = 0.3, BY_FINE = 0.25;

    vec4 rough = BY_BOULDERS * grain.boulders + BY_FINE * grain.fine;
    float level = strata_level(position, grain) + JAG_METRES * grain.boulders.w
        + FAULT_METRES * (step(0.0, grain.broad.w) + grain.broad.z);
    vec2 pinch = PINCH * grain.broad.xy + rough.w;
    vec3 beds = BED_WEIGHTS.x * bed_relief(level, BEDS.x, pinch.x, grain.footprint)
        + BED_WEIGHTS.y * bed_relief(level, BEDS.y, pinch.y, grain.footprint);
    float amount = cragginess(surface);
    vec3 slope = rough.xyz * mat3(frame.tilt) + vec3(0.0, beds.x, 0.0);
    return Crags(amount * slope, amount * (beds.y + rough.w), amount * (beds.z + rough.w));
}

// Ambient occlusion from the land's shape, and under distant forest.
float land_occlusion(GroundSurface surface, float joint, float canopy) {
    const float LEVEL_OPENNESS = 0.92, OPEN_BY_CONVEXITY = 0.35, OPEN_BY_JOINT = 0.7;
    const float CANOPY_SHADE = 0.3;
    float openness = LEVEL_OPENNESS + OPEN_BY_CONVEXITY * surface.convexity + OPEN_BY_JOINT * joint;
    return saturate(openness) * (1.0 - CANOPY_SHADE * canopy * surface.forest);
}

// What a bed's shade and its joints do to the colour of stone. Pale beds are warm, and dark ones cool.
vec3 crag_tint(Crags crags) {
    const vec3 STOPS_BY_TINT = vec3(1.1, 0.95, 0.78);
    const float STOPS_BY_OPENNESS = 1.1;
    return exp2(STOPS_BY_TINT * crags.tint + STOPS_BY_OPENNESS * crags.openness);
}

LandSurface land_surface(vec3 position, GroundSurface surface, LandGrain grain, Crags crags) {
    const float DETAIL_BY_FINE = 0.85, DETAIL_BY_BOULDERS = 0.5;
    const float BOULDER_BUMPS = 0.35, DISTANT_BUMPS = 0.7;

    vec3 craggy = leaned(surface.normal, crags.slope);
    float canopy = ease(CANOPY_METRES, length(position));
    float detail = DETAIL_BY_FINE * grain.fine.w + DETAIL_BY_BOULDERS * grain.boulders.w;
    CoverSite site = cover_site(surface, frame.altitude + position.y, grain.broad.w, detail);
    site.facet_slope = 1.0 - craggy.y;
    site.joint = -crags.openness;
    Cover cover = cover_at(site, surface.forest, canopy);

    float bare = 1.0 - cover.mantle;
    cover.albedo *= mix(vec3(1.0), crag_tint(crags), bare * (cover.stone.x + cover.stone.y));
    vec3 normal = normalize(mix(surface.normal, craggy, bare));
    vec3 bumps = grain.fine.xyz + BOULDER_BUMPS * square(cover.relief) * grain.boulders.xyz;
    bumps *= mix(1.0, DISTANT_BUMPS, canopy);
    float occlusion = land_occlusion(surface, bare * crags.openness, canopy);
    return LandSurface(cover, normal, vec4(bumps, grain.fine.w), occlusion, grain.footprint, grain.boulders.w);
}

Surface surface_of(LandSurface land) {
    // Thicker turf than this is shaded as blades of grass.
    const float GRASSY_TURF = 0.65;
    vec3 normal = bumped(land.normal, land.grain.xyz * land.cover.relief);
    uint kind = land.cover.turf > GRASSY_TURF ? BLADE : SOLID;
    return Surface(land.cover.albedo, land.occlusion, normal, land.cover.roughness, 0.0, kind);
}
