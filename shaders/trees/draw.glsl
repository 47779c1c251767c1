// What meshes and impostors share when they are drawn.
#include "trees/tree.glsl"

// Impostors are baked from this many heights, from level to overhead: one column each, and a row a species.
const uint IMPOSTOR_VIEWS = 6u;
// Layers of the texture that meshes wear.
const uint NEEDLE_LAYER = 0u;
const uint FROND_LAYER = 1u;
const uint LEAF_LAYER = 2u;
const uint DARK_BARK_LAYER = 3u;
const uint PALE_BARK_LAYER = 4u;
// Below half, so that thin twigs survive their mipmaps.
const float ALPHA_CUTOFF = 0.45;

// Foliage is read sharper than its mip level says: blurred, a spray of needles becomes a solid card.
const float MIP_BIAS = -0.8;

layout(push_constant) uniform TreeDrawPush {
    // The half-width of each species' crown, as a share of its height.
    vec4 crown_radii;
    uint list;
    uint list_start;
    float detail;
    float range;
    uint swaying_cascades;
} draw;

// The half-size of the card that holds a tree of unit height, seen from an angle above level.
vec2 card_extent(float crown_radius, vec2 cos_sin) {
    return vec2(crown_radius, 0.52 * cos_sin.x + crown_radius * cos_sin.y);
}

float faded_out(float lod, float end) { return ramp(FADE_START * end, end, lod); }
