#version 450
// Light scattered twice or more, as a geometric series of the second order: Hillaire 2020, section 5.5.

#include "sky/atmosphere.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(set = 1, binding = 0) uniform texture2D transmittance;
layout(set = 1, binding = 1, rgba16f) writeonly uniform image2D table;

const int DIRECTIONS = 48;
const int STEPS = 16;

// Adds what arrives from one direction, and the share of light from all around that would return from there.
void gather(float altitude, vec3 to_light, vec3 direction, inout vec3 second_order, inout vec3 transfer) {
    float radius = GROUND_RADIUS + altitude;
    bool hits_ground = direction.y < horizon_at(altitude);
    float to_ground = -radius * direction.y
        - sqrt(max(square(radius * direction.y) - altitude * (radius + GROUND_RADIUS), 0.0));
    float span = hits_ground ? to_ground : distance_to_space(altitude, direction.y);

    vec3 through = vec3(1.0);
    float up = to_light.y;
    for (int i = 0; i < STEPS; i++) {
        float from = span * square(float(i) / STEPS), to = span * square(float(i + 1) / STEPS);
        float height = altitude_along(altitude, direction.y, 0.5 * (from + to));
        up = dot(normalize(direction * 0.5 * (from + to) + vec3(0.0, radius, 0.0)), to_light);
        Medium medium = medium_at(height);
        vec3 passed = exp(-medium.extinction * (to - from));
        vec3 share = through * (medium.rayleigh + medium.mie) * (1.0 - passed) / max(medium.extinction, 1e-9);
        second_order += share * light_through_air(transmittance, height, up) / (4.0 * PI);
        transfer += share;
        through *= passed;
    }
    if (hits_ground)
        second_order += through * light_through_air(transmittance, 0.0, up) * saturate(up) * GROUND_ALBEDO
            / PI;
}

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    vec2 entry = table_entry(texel, imageSize(table));
    vec3 to_light = vec3(sqrt(saturate(1.0 - square(entry.y))), entry.y, 0.0);

    vec3 second_order = vec3(0.0), transfer = vec3(0.0);
    for (int i = 0; i < DIRECTIONS; i++) {
        float up = 1.0 - (2.0 * float(i) + 1.0) / DIRECTIONS;
        gather(entry.x, to_light, spiral_direction(i, up), second_order, transfer);
    }
    imageStore(table, texel, vec4(TABLE_GAIN * second_order / (DIRECTIONS - transfer), 1.0));
}
