// How far a spot of ground lies under trees, for what grows there.
#include "common/ground.glsl"
#include "common/woodland.glsl"

// From 0 in the open to 1 in a closed stand, or under a lone tree's skirt. `forest` is the cover at the spot.
float shelter_at(vec2 place, float forest, float tree_density) {
    // From the trunk. The four nearest cells hold every tree that is so near.
    const vec2 SKIRT_METRES = vec2(4.0, 2.2);
    const float CELL = float(TREE_CELL_METRES);
    float density = min(tree_density, 1.0), shelter = forest * density;
    if (shelter <= 0.0 || shelter >= 1.0) return shelter;

    ivec2 within = frame.eye_whole.xz & (TREE_CELL_METRES - 1);
    ivec2 eye_cell = (frame.eye_whole.xz - within) / TREE_CELL_METRES;
    ivec2 first = eye_cell + ivec2(floor((vec2(within) + frame.eye_part.xz + place) / CELL - 0.5));
    for (int i = 0; i < 4; i++) {
        TreeSite site = tree_site(first + ivec2(i & 1, i >> 1), 0u);
        vec2 trunk = 0.25 * vec2(site.quarters - 4 * frame.eye_whole.xz) - frame.eye_part.xz;
        float cover = unpack_ground_surface(ground_surface_texel(trunk, int(ground_level(trunk)))).forest;
        if (site.random.x < cover * density) shelter = max(shelter, ease(SKIRT_METRES, distance(place, trunk)));
    }
    return shelter;
}
