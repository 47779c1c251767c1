#version 450
// Four vertices make the outline of an instance's card, which faces the eye or the key light.

#include "objects/card.glsl"
#include "objects/instance.glsl"

layout(set = 1, binding = 0) readonly buffer Instances { ObjectInstance instances[]; };
layout(set = 1, binding = 1) readonly buffer Slots { ObjectSlot slots[]; };
layout(set = 1, binding = 2) readonly buffer Listed { uint listed[]; };

// In the atlas, and then across the card from -1 to 1.
layout(location = 0) out vec3 uv_side;
layout(location = 1) flat out vec4 right_mip;
layout(location = 2) flat out vec3 front;

// Of the radius. A card stands before its middle, and its caster behind it, or one would shade the other.
const float STANDOFF = 0.35;

void main() {
    ObjectInstance instance = instances[listed[slots[draw.slot].start + (uint(gl_VertexIndex) >> 2)]];
    mat4x3 transform = transpose(transform_of(instance));
    mat3 turn = mat3(transform);
    vec3 center = from_eye(instance.whole, transform * vec4(draw.card_center, 1.0));
    bool is_seen = draw.view == CAMERA_VIEW;
    front = is_seen ? unit(-center) : frame.key_direction;

    vec3 stretch = vec3(dot(turn[0], turn[0]), dot(turn[1], turn[1]), dot(turn[2], turn[2]));
    vec3 own = unit(front * turn / stretch + vec3(1e-6, 0.0, 0.0));
    float run = length(own.xz), height = atan(max(own.y, 1e-6), run) / (0.5 * PI);
    uint row = uint(pow(height, 1.0 / CARD_CROWDING) * float(CARD_ELEVATIONS - 1u) + 0.5);
    uint column = uint((atan(own.x, own.z) / TAU + 1.0) * float(CARD_BEARINGS) + 0.5) % CARD_BEARINGS;

    uint is_top = (uint(gl_VertexIndex) >> 1) & 1u;
    uint pair = row < 2u ? draw.card_outlines.x : row < 4u ? draw.card_outlines.y : draw.card_outlines.z;
    float width = float((pair >> (16u * (row & 1u) + 8u * is_top)) & 255u) / 127.5;
    vec2 corner = vec2((gl_VertexIndex & 1) == 0 ? -width : width, is_top == 1u ? 1.0 : -1.0);
    vec2 reach = card_reach(row_elevation(row));
    mat3 axes = turn * card_axes(own.zx / run, vec2(run, own.y));
    vec3 position = center + axes * vec3(corner * reach, 0.0);
    float standoff = STANDOFF * draw.card_radius * sqrt(stretch.x) * width, metres = length(center);
    // Along the line of sight, which leaves it where it is on the screen.
    gl_Position = project(draw.view, is_seen ? position * (1.0 - standoff / metres) : position - front * standoff);

    vec2 cells = vec2(CARD_BEARINGS, CARD_ELEVATIONS);
    uv_side = vec3((corner * vec2(0.5, -0.5) + 0.5 + vec2(column, row)) / cells, corner.x);
    float blur = is_seen ? dot(center, frame.ray_forward) * frame.pixel_angle
                         : frame.cascades[min(draw.view, MAX_CASCADES - 1u)].texel_metres;
    right_mip = vec4(unit(axes[0]), floor(log2(max(blur * float(CARD_ROWS) / (2.0 * reach.y * sqrt(stretch.y)), 1.0))));
}
