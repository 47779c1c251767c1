// Reads the overhead map, which holds the lowest object over each spot of ground near the eye.
#include "common/frame.glsl"

layout(set = 1, binding = 2) uniform texture2D overhead;

// The metres that the map spans in depth.
const float OVERHEAD_DEPTH = 512.0; // Also in Rust

// Metres from the ground up to the lowest object, unless that lies more than `buried` metres under it. `map` is the
// eye from the map's centre, and the map's width.
float clearance_at(vec4 map, vec3 root, float buried) {
    const float OPEN_SKY_METRES = 1e3;
    vec3 at = map.xyz + root;
    vec2 uv = at.xz / map.w + 0.5;
    float lowest = textureLod(sampler2D(overhead, nearest_repeat), uv, 0.0).r;
    float metres = (0.5 - lowest) * OVERHEAD_DEPTH - at.y;
    return is_on_screen(uv) && lowest > 0.0 && metres > -buried ? metres : OPEN_SKY_METRES;
}
