// Affine transforms, as three rows, and what they do to boxes and normals.
#include "common/math.glsl"

struct Affine {
    vec4 rows[3];
};

// A point is transformed as `vec4(point, 1) * rows`.
mat3x4 rows_of(Affine affine) { return mat3x4(affine.rows[0], affine.rows[1], affine.rows[2]); }

Affine affine_of(mat4x3 columns) {
    mat3x4 rows = transpose(columns);
    return Affine(vec4[](rows[0], rows[1], rows[2]));
}

// `inner` is applied first.
Affine compose(Affine outer, Affine inner) {
    mat4 within = mat4(inner.rows[0], inner.rows[1], inner.rows[2], vec4(0.0, 0.0, 0.0, 1.0));
    return Affine(vec4[](within * outer.rows[0], within * outer.rows[1], within * outer.rows[2]));
}

// The half-size of the box around a transformed box.
vec3 turned_extent(vec3 extent, mat3x4 rows) { return extent * mat3(abs(rows[0].xyz), abs(rows[1].xyz), abs(rows[2].xyz)); }

float largest_scale(mat3x4 rows) {
    vec4 squared = rows[0] * rows[0] + rows[1] * rows[1] + rows[2] * rows[2];
    return sqrt(max(squared.x, max(squared.y, squared.z)));
}

// The cofactor matrix transforms normals under any scale. The determinant's sign corrects them if it mirrors.
vec3 turned_normal(vec3 normal, mat3 turn) {
    mat3 cofactors = mat3(cross(turn[1], turn[2]), cross(turn[2], turn[0]), cross(turn[0], turn[1]));
    float side = dot(turn[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
    // Without the square of the scale, which could be too small for `unit`.
    return unit(cofactors * normal * side / max(dot(turn[0], turn[0]) + dot(turn[1], turn[1]), 1e-30));
}
