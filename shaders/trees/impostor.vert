#version 450
// A tree's impostor, which faces the eye, or the key light when it casts a shadow.

#include "common/impostor_quad.glsl"
#include "debug/report_lod.glsl"
#include "trees/draw.glsl"

layout(constant_id = 0) const bool FOR_SHADOWS = false;
// Far away a tree is one triangle, and too small to be seen swaying.
layout(constant_id = 1) const bool IS_FAR = false;

// The foliage's albedo, and in alpha the share of the pixels that the cross-fade gives the impostor.
layout(location = 3) flat out vec4 color_share;

// Blurred, a ragged crown becomes a smooth cone. So under TAA, which filters it, the atlas is sampled more sharply.
const float IMPOSTOR_MIP_BIAS = -1.7;

// A conifer's outline narrows by this share towards the top, but less from above, over these sines of elevation.
const vec2 CONIFER_TAPER = vec2(0.72, 0.5); // in the open, and in a stand
const vec2 TAPER_FADE = vec2(0.2, 0.75);
// How much wider and taller one triangle must be than the quad, to hold a crown that does not taper.
const vec2 TRIANGLE_MARGIN = vec2(0.8, 1.3);

// A tree shrinks away from this share of its vanishing distance.
const float SHRINK_START = 0.95;
// Distant ground is drawn coarser than the trees were planted on, so they sink, or they would float above it.
const float SINK_START_METRES = 600.0;
const float SINK_PER_METRE = 0.002;

// Each is the value at the quad's middle, and the gain from there to its top.
const vec2 BEND_PROFILE = vec2(0.4, 0.5); // of the treetop's displacement
const vec2 CASTER_SETBACK = vec2(0.25, 0.2); // of the crown's radius

// The outline hugs the crown, which narrows towards the top by `taper`.
vec2 corner(uint vertex, float taper) {
    if (IS_FAR) {
        float slack = 1.0 - taper;
        return vertex == 2u ? vec2(0.0, 1.0 + TRIANGLE_MARGIN.y * slack)
                            : vec2((vertex == 0u ? -1.0 : 1.0) * (1.0 + TRIANGLE_MARGIN.x * slack), -1.0);
    }
    return outline_corner(quad_corner(vertex), vec2(1.0, 1.0 - taper));
}

vec4 choose_cell(Tree tree, float metres, float sine_of_elevation) {
    // A caster keeps one bearing, or its shadow would jump as the sun moves.
    float bearing = tree.traits.y + (FOR_SHADOWS ? 0.0 : bearing_of(to_viewer));
    float footprint = FOR_SHADOWS ? frame.views[draw.view].texel_metres
                                  : metres * min(frame.pixel_angle, frame.picture_angle);
    bool has_taa = !FOR_SHADOWS && frame.noise_index != 0u;
    float mip = impostor_mip(footprint, tree.height) + (has_taa ? IMPOSTOR_MIP_BIAS : MIP_BIAS);
    return vec4(impostor_cell(bearing, sine_of_elevation), mip, tree.model);
}

void main() {
    uint vertex = uint(gl_VertexIndex);
    uint index = IS_FAR ? vertex / 3u : vertex / 6u;
    Tree tree = unpack_tree(trees[listed[draw.list_start + index]]);

    float metres = length(tree.position);
    float vanishing = vanishing_distance(tree, draw.range);
    float height = tree.height * ramp(vanishing, SHRINK_START * vanishing, metres);
    float sunk = SINK_PER_METRE * max(metres - SINK_START_METRES, 0.0);
    vec3 middle = tree.position + vec3(0.0, 0.5 * height - sunk, 0.0);

    vec3 toward = FOR_SHADOWS ? frame.key_direction : unit(-middle);
    // The atlas has no views from below, so the level one serves.
    to_viewer = unit(vec3(toward.x + 1e-5, max(toward.y, 0.0), toward.z));
    mat3 axes = impostor_axes(to_viewer);
    vec2 elevation = vec2(length(to_viewer.xz), to_viewer.y);

    float taper = tree.species == BIRCH ? 0.0 : CONIFER_TAPER[tree.model / SPECIES_COUNT] * ramp(TAPER_FADE.yx, elevation.y);
    on_quad = corner(vertex - index * (IS_FAR ? 3u : 6u), taper);
    float crown_radius = crown_radius_of(tree.model) * crown_scale(tree);
    vec2 offset = on_quad * impostor_extent(tree_bounds(crown_radius), elevation) * height;
    vec3 position = middle + axes[0] * offset.x + axes[1] * offset.y;
    bool sways = !FOR_SHADOWS || draw.is_swaying == 1u;
    if (!IS_FAR) {
        position += (sways ? tree_bend(tree, 0.0) : tree_lean(tree)) * (BEND_PROFILE.x + BEND_PROFILE.y * on_quad.y);
    }

    if (FOR_SHADOWS) {
        float setback = crown_radius * height * (CASTER_SETBACK.x + CASTER_SETBACK.y * on_quad.y);
        gl_Position = project(draw.view, moved_behind(position, setback));
    } else {
        float narrowing = 1.0 - taper * (0.5 + 0.5 * on_quad.y);
        float standoff = STANDOFF * crown_radius * height * narrowing;
        gl_Position = project(CAMERA_VIEW, moved_in_front(position, middle, standoff));
    }
    cell_mip_model = choose_cell(tree, metres, elevation.y);
    float share = FOR_SHADOWS ? faded_out(metres, draw.mesh_casters) : faded_out(lod_distance(tree, draw.detail), 1.0);
    color_share = vec4(foliage_color(tree), IS_FAR ? 1.0 : share);
    report_lod(IS_FAR ? LOD_FAR_IMPOSTOR : LOD_IMPOSTOR);
}
