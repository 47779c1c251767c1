// Cliffs: the strata, joints and ledges that the height map is too coarse for. The cliff tile is projected sideways.

// How often each scale of the tile repeats within EYE_PERIOD.
const vec2 CRAG_REPEATS = STRATA_REPEATS * vec2(1.0, 5.0);
// The clipmap level that says which way a face looks. It is fixed, so that ledges stay put as the eye nears them.
const int FACING_LEVEL = 5;

// The nearest of four level directions to a face's contour. Their parts are whole, so the tile still repeats.
vec2 strike_at(vec3 position, float noise) {
    const float SEAM_RAGGEDNESS = 0.25;
    const float TAN_EIGHTH = 0.41421356;
    int level = max(FACING_LEVEL, int(ground_level(vec2(max(abs(position.x), abs(position.z)), 0.0))));
    vec2 facing = unpack_ground_surface(ground_surface_texel(position.xz, level)).normal.xz;
    facing = rotate(facing, vec2(1.0, SEAM_RAGGEDNESS * noise));
    if (abs(facing.x) < TAN_EIGHTH * abs(facing.y)) return vec2(1.0, 0.0);
    if (abs(facing.y) < TAN_EIGHTH * abs(facing.x)) return vec2(0.0, 1.0);
    return vec2(1.0, facing.x * facing.y > 0.0 ? -1.0 : 1.0);
}

vec4 crag_texel(vec2 place, float repeats, float footprint) {
    return tile_at(CLIFF_TILE, place * repeats / EYE_PERIOD, footprint * repeats / EYE_PERIOD);
}

Crags crags_at(vec3 position, GroundSurface ground, LandGrain grain) {
    // The finer scale's strength from afar and from near by, where the coarser one is blurred.
    const float COARSE_STRENGTH = 1.1;
    const vec2 FINE_STRENGTH = vec2(0.55, 1.0), NEAR_FOOTPRINTS = vec2(2.0, 0.5);
    // Broad noise leaves some faces as slabs, and shatters others.
    const float FINER_BY_BROAD = 1.9;
    // The finer scale is faint on the coarser one's ledges.
    const vec2 LEDGE_SLOPES = vec2(-0.55, -0.2);
    const float ON_LEDGES = 0.55;

    vec2 strike = strike_at(position, grain.boulders.w);
    vec2 place = vec2(dot(frame.wrapped_eye.xz + position.xz, strike), strata_level(position, grain));
    vec4 texel = COARSE_STRENGTH * crag_texel(place, CRAG_REPEATS.x, grain.footprint);
    if (CRAG_SCALES > 1u) {
        float share = mix(ON_LEDGES, 1.0, ramp(LEDGE_SLOPES, texel.y)) * (1.0 + FINER_BY_BROAD * grain.broad.w);
        share *= mix_range(FINE_STRENGTH, ramp(NEAR_FOOTPRINTS, grain.footprint));
        texel += share * crag_texel(place, CRAG_REPEATS.y, grain.footprint);
    }
    texel *= cragginess(ground);
    vec2 along = normalize(strike) * texel.x;
    return Crags(vec3(along.x, texel.y, along.y), texel.z, texel.w);
}
