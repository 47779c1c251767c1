#version 450
// The `lights` view: counts the lamps in each pixel's cluster, which are those that `shade.frag` loops over.

#include "common/rays.glsl"
#include "debug/values.glsl"
#include "lights/output.glsl"

layout(location = 0) out vec4 value;

void main() {
    float depth = texelFetch(scene_depth, ivec2(gl_FragCoord.xy), 0).r;
    if (depth == 0.0) discard;
    uint first = first_word_of(cluster_at(uv, depth));
    int count = 0;
    for (uint word = 1u; word < effects.lights.words_a_cluster; word++) count += bitCount(lamp_clusters[first + word]);
    value = debug_value(float(count));
}
