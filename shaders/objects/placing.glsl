// Finds the transform of the instance that is being drawn, and turns billboards to face the view.
#include "objects/draw.glsl"
#include "objects/visible.glsl"

layout(location = 0) in vec3 in_position;

// Metres by which a billboard of unit scale casts its shadow from behind itself, or it would shade its own half.
const float BILLBOARD_SETBACK = 1.0;

struct Placing {
    mat3 turn;
    // Relative to the eye.
    vec3 origin;
    uint instance;
    // The vertex in hand, within its mesh.
    vec3 position;
};

PosedVertex posed_vertex(uint instance) { return posed[motions[instance].figure.vertex_offset + gl_VertexIndex]; }

Placing placing() {
    uint index = listed[slots[draw.slot].start + gl_InstanceIndex];
    ObjectInstance instance = instances[index];
    mat4x3 transform = transpose(transform_of(instance));
    Placing placed = Placing(mat3(transform), from_eye(instance.whole, transform[3]), index, in_position);
    if (IS_DEFORMED) placed.position = position_of(posed_vertex(index));
    if (FACING == FACING_FIXED) return placed;

    // For its shadow, a billboard faces the light.
    vec3 front = draw.view == CAMERA_VIEW ? unit(-placed.origin) : frame.key_direction;
    vec3 right = unit(vec3(front.z + 1e-6, 0.0, -front.x));
    vec3 up = FACING == FACING_UPRIGHT ? vec3(0.0, 1.0, 0.0) : cross(front, right);
    float width = length(transform[0]);
    placed.turn = mat3(right * width, up * length(transform[1]), cross(right, up) * width);
    if (frame.views[draw.view].is_shadow == 1u) placed.origin -= frame.key_direction * BILLBOARD_SETBACK * width;
    return placed;
}
