// Finding a draw's trees in what culling has listed.
#include "trees/draw.glsl"

layout(set = 1, binding = 0) uniform utextureBuffer listed;
layout(set = 1, binding = 2) uniform utextureBuffer trees;

Tree listed_tree(uint nth) {
    return unpack_tree(texelFetch(trees, int(texelFetch(listed, int(draw.list_start + nth)).x)).xy);
}
