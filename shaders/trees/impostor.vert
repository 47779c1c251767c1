#version 450
// A card that faces the eye, or the key light when it casts a shadow.

#include "trees/draw.glsl"

layout(constant_id = 0) const bool FOR_SHADOWS = false;
// Far away a tree is one triangle, and too small to be seen swaying.
layout(constant_id = 1) const bool IS_FAR = false;

layout(set = 1, binding = 0) readonly buffer Listed { uint listed[]; };
layout(set = 1, binding = 2) readonly buffer Trees { uvec2 trees[]; };

// From -1 to 1 across the card, upwards.
layout(location = 0) out vec2 on_card;
// The bearing and the elevation are in cells, with fractions.
layout(location = 1) flat out vec4 cell_mip_species;
layout(location = 2) flat out vec4 color_share;
layout(location = 3) flat out vec3 facing;

// Blurred, a ragged crown becomes a smooth cone. Averaging the frames filters what is read too sharply.
const float IMPOSTOR_MIP_BIAS = -1.7;
// Of the crown's radius.
const float STANDOFF = 0.35;

// The outline hugs the crown, which narrows towards the top by `taper`.
vec2 corner(uint vertex, float taper) {
    if (IS_FAR) {
        float slack = 1.0 - taper;
        return vertex == 2u ? vec2(0.0, 1.0 + 1.3 * slack)
                            : vec2((vertex == 0u ? -1.0 : 1.0) * (1.0 + 0.8 * slack), -1.0);
    }
    vec2 at = quad_corner(vertex);
    return (at * 2.0 - 1.0) * vec2(1.0 - taper * at.y, 1.0);
}

void main() {
    uint vertex = uint(gl_VertexIndex), index = IS_FAR ? vertex / 3u : vertex / 6u;
    Tree tree = unpack_tree(trees[listed[draw.list_start + index]]);

    float metres = length(tree.position), vanishing = vanishing_distance(tree, draw.range);
    float height = tree.height * ramp(vanishing, 0.95 * vanishing, metres);
    // Distant ground is drawn coarser than the trees were planted on, and they must not float above it.
    vec3 middle = tree.position + vec3(0.0, 0.5 * height - 0.002 * max(metres - 600.0, 0.0), 0.0);

    vec3 toward = FOR_SHADOWS ? frame.key_direction : unit(-middle);
    // From below, a tree is shown as from level.
    facing = unit(vec3(toward.x + 1e-5, max(toward.y, 0.0), toward.z));
    vec3 right = unit(vec3(facing.z, 0.0, -facing.x)), up = cross(facing, right);
    vec2 angle = vec2(length(facing.xz), facing.y);

    float taper = tree.species == BIRCH ? 0.0 : 0.72 * ramp(0.75, 0.2, angle.y);
    on_card = corner(vertex - index * (IS_FAR ? 3u : 6u), taper);
    float crown_radius = draw.crown_radii[tree.species] * crown_scale(tree);
    vec2 offset = on_card * card_extent(crown_radius, angle) * height;
    vec3 position = middle + right * offset.x + up * offset.y;
    bool sways = !FOR_SHADOWS || draw.list < draw.swaying_cascades;
    if (!IS_FAR) position += (sways ? tree_bend(tree, 0.0) : tree_lean(tree)) * (0.4 + 0.5 * on_card.y);
    if (FOR_SHADOWS) {
        // A caster stands behind its crown's middle, or it would shade the whole far half of its own tree.
        position -= toward * crown_radius * height * (0.25 + 0.2 * on_card.y);
    } else {
        // What is seen of a crown lies before its trunk. Along the line of sight, it stays put on the screen.
        position *= 1.0 - STANDOFF * crown_radius * height * (1.0 - taper * (0.5 + 0.5 * on_card.y)) / length(middle);
    }
    gl_Position = project(FOR_SHADOWS ? draw.list : CAMERA_VIEW, position);

    // A caster keeps one bearing, or its shadow would jump as the sun moves.
    float bearing = fract(tree.traits.y - (FOR_SHADOWS ? 0.0 : atan(-facing.x, facing.z) / TAU));
    float blur = FOR_SHADOWS ? frame.cascades[min(draw.list, MAX_CASCADES - 1u)].texel_metres
                             : metres * min(frame.pixel_angle, frame.picture_angle);
    bool is_averaged = !FOR_SHADOWS && frame.noise_index != 0u;
    float mip = log2(blur * float(IMPOSTOR_ROWS) / tree.height) + (is_averaged ? IMPOSTOR_MIP_BIAS : MIP_BIAS);
    cell_mip_species = vec4(bearing * float(IMPOSTOR_BEARINGS), elevation_row(asin(saturate(angle.y))), mip,
                            tree.species);
    color_share = vec4(foliage_color(tree), IS_FAR ? 1.0 : faded_out(lod_distance(tree, draw.detail), 1.0));
}
