#version 450
// Fills the cloud shadow map: the key light's transmittance through the layer, to each point of its base.

#include "clouds/layer.glsl"

layout(local_size_x = 16, local_size_y = 4) in;
layout(set = 1, binding = 2, rgba8) writeonly uniform image2D shadow;

const int STEPS = 12;
// Most of a cloud is in the layer's lower part, so only this share is marched.
const float MARCHED_SHARE = 0.55;
// Each sample is jittered over the middle half of its step.
const float JITTER_MARGIN = 0.25;
// Scattered light gets through too: only this share of the optical depth counts, and no shadow is black.
const float DEPTH_SHARE = 0.4;
const float DARKEST = 0.13;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.x, gl_GlobalInvocationID.y * clouds.row_stride + clouds.first_row);
    vec2 base = (vec2(texel) + 0.5) / vec2(imageSize(shadow)) * CLOUD_PERIOD;
    float stride = MARCHED_SHARE * clouds.thickness / STEPS;
    float optical_depth = 0.0;
    for (int i = 0; i < STEPS; i++) {
        float height = (float(i) + JITTER_MARGIN + 0.5 * blue_noise_at(texel, 0u)) * stride;
        vec2 across = base + cloud_shadow_slant() * height;
        vec3 point = vec3(across.x, height, across.y);
        float lumps;
        Weather local = swirled_weather_at(point, lumps);
        optical_depth += density_of(shape(point, local, lumps) - 0.5 * CURL_DEPTH) * stride * EXTINCTION;
    }
    imageStore(shadow, texel, vec4(mix(DARKEST, 1.0, exp(-DEPTH_SHARE * optical_depth))));
}
