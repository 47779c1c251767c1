#version 450
// A near tree's mesh, in a shadow map.

#include "trees/vertex.glsl"

layout(location = 0) out vec3 uv_layer;
// The share of the texels that the cross-fade gives the impostor.
layout(location = 1) flat out float impostor_share;

// The camera may see a finer mesh than this, whose twigs must not lie in the shadow of their own branch's spray.
const float SPRAY_SETBACK = 0.022; // of the tree's height

void main() {
    Tree tree = listed_tree();
    vec3 position = bent_vertex(tree, draw.is_swaying == 1u ? tree_bend(tree, 0.0) : tree_lean(tree));
    float setback = in_uv_layer.z < float(DARK_BARK_LAYER) ? SPRAY_SETBACK * tree.height : 0.0;
    gl_Position = project(draw.view, position - frame.key_direction * setback);
    uv_layer = in_uv_layer;
    impostor_share = faded_out(length(tree.position), draw.mesh_casters);
}
