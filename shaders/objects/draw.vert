#version 450

#include "objects/instance.glsl"
#include "objects/material.glsl"

layout(set = 1, binding = 1) readonly buffer Listed { uint listed[]; };

layout(location = 0) in vec3 in_position;
layout(location = 1) in vec3 in_normal;
layout(location = 2) in vec2 in_uv;

layout(location = 0) out vec3 position;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec2 uv;

void main() {
    ObjectInstance instance = instances[listed[draw.list_start + gl_InstanceIndex]];
    mat3x4 transform = mat3x4(instance.rows[0], instance.rows[1], instance.rows[2]);
    position = from_eye(instance.whole, vec4(in_position, 1.0) * transform);
    // Scales are uniform, so normals turn like directions.
    normal = unit(vec4(in_normal, 0.0) * transform);
    uv = in_uv;
    gl_Position = project(draw.view, position);
}
