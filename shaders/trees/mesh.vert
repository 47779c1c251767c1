#version 450
// A near tree's mesh, for the camera.

#include "debug/report_lod.glsl"
#include "trees/vertex.glsl"

layout(location = 0) out vec4 normal_openness;
layout(location = 1) out vec3 uv_layer;
// The foliage's albedo, and a random number for the bark.
layout(location = 2) flat out vec4 color_trait;
// The interval of the dither that this LOD draws.
layout(location = 3) flat out vec2 share;
layout(location = 4) out vec3 moved;

// These keep a crown equally bright in every LOD. A conifer's single twigs turn more of their undersides to the eye,
// and the coarse mesh's sprays have no ridge to catch the sky.
const vec3 CONIFER_LOD_BRIGHTNESS = vec3(1.36, 1.0, 1.045), BIRCH_LOD_BRIGHTNESS = vec3(1.0, 1.0, 1.045);

void main() {
    Tree tree = listed_tree();
    vec3 bend = tree_bend(tree, 0.0), lift = flutter(tree, 0.0);
    gl_Position = project(CAMERA_VIEW, bent_vertex(tree, bend) + lift);
    moved = (bend - tree_bend(tree, frame.time_step)) * square(in_position.y) + lift - flutter(tree, frame.time_step);

    normal_openness = vec4(rotate_about_y(in_normal, circle(tree.traits.y)), in_openness);
    uv_layer = in_uv_layer;
    uint level = (draw.list - LIST_CLOSE_MESHES) / MODEL_COUNT;
    vec3 brightness = tree.species == BIRCH ? BIRCH_LOD_BRIGHTNESS : CONIFER_LOD_BRIGHTNESS;
    color_trait = vec4(foliage_color(tree) * brightness[level], tree.traits.w);
    float lod = lod_distance(tree, draw.detail);
    vec4 gone = vec4(1.0, faded_out(lod, draw.close_end), faded_out(lod, FINE_MESH_END), faded_out(lod, 1.0));
    share = vec2(gone[level + 1u], gone[level]);
    report_lod(level);
}
