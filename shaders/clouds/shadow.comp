#version 450
// How much of the key light comes through the layer to each point of its base.

#include "clouds/layer.glsl"

layout(local_size_x = 16, local_size_y = 4) in;
layout(set = 1, binding = 2, rgba8) writeonly uniform image2D shadow;

const int STEPS = 12;
// Light still diffuses through the thickest cloud.
const float DARKEST = 0.13;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.x,
                        gl_GlobalInvocationID.y * clouds.row_stride + clouds.first_row);
    vec2 base = (vec2(texel) + 0.5) / vec2(imageSize(shadow)) * CLOUD_PERIOD;
    // Most of a cloud is in the layer's lower part.
    float stride = 0.55 * clouds.thickness / STEPS, depth = 0.0;
    for (int i = 0; i < STEPS; i++) {
        float height = (float(i) + 0.25 + 0.5 * blue_noise_at(texel, 0u)) * stride;
        vec2 across = base + cloud_shadow_slant() * height;
        vec3 point = vec3(across.x, height, across.y);
        depth += density_of(lumpy(point, weather_at(point)) - 0.5 * CURL_DEPTH) * stride * EXTINCTION;
    }
    imageStore(shadow, texel, vec4(mix(DARKEST, 1.0, exp(-0.4 * depth))));
}
