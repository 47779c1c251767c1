// Places a vertex of a near tree's mesh, and moves it in the wind.
#include "trees/draw.glsl"

// For a tree of unit height.
layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec3 in_uv_layer;
// From 0 at the trunk to 1 at the tip of a branch.
layout(location = 3) in float in_openness;

// Branches flutter up and down, out of step with each other.
const float FLUTTER_HERTZ = 0.83;
const vec3 FLUTTER_WAVE = vec3(31.0, 17.0, 23.0); // radians per height of the tree
const float FLUTTER_PER_WIND = 0.004; // of a branch's length, for each m/s

Tree listed_tree() { return unpack_tree(trees[listed[draw.list_start + gl_InstanceIndex]]); }

// `bend` is how far the treetop is displaced.
vec3 bent_vertex(Tree tree, vec3 bend) {
    vec3 upright = rotate_about_y(in_position, circle(tree.traits.y) * crown_scale(tree)) * tree.height;
    return tree.position + upright + bend * square(in_position.y);
}

vec3 flutter(Tree tree, float seconds_ago) {
    float phase = cycle(FLUTTER_HERTZ) - FLUTTER_HERTZ * seconds_ago + dot(in_position, FLUTTER_WAVE / TAU);
    float reach = length(frame.wind) * FLUTTER_PER_WIND * length(in_position.xz) * tree.height;
    return vec3(0.0, reach * sine(phase + tree.traits.x), 0.0);
}
