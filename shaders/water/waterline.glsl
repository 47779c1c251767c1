// Reading where the waterline crosses the picture.
#include "common/frame.glsl"

layout(set = 1, binding = 8) uniform texture2D waterline;

// Water climbs the lens by this much, in distances to the near plane. It hides the mesh's cut edge.
const float MENISCUS = 0.012;

// How far a point of the near plane is above the water, in the same unit.
float lens_clearance(vec2 uv) {
    vec2 points = vec2(textureSize(waterline, 0));
    return textureLod(sampler2D(waterline, linear_clamp), (uv * (points - 1.0) + 0.5) / points, 0.0).r;
}
