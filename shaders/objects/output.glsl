// What the objects give other effects: a coarse copy of the static ones, to trace rays through without ray tracing
// hardware. While they are off, no ray hits anything.
#ifndef OBJECTS_OUTPUT_GLSL
#define OBJECTS_OUTPUT_GLSL

#include "common/frame.glsl"

// A bounding volume hierarchy (BVH) of instances, each with a BVH of triangles. Nodes are in depth-first order.
//   header:   the origin, in whole metres; the end of the instances' nodes, which follow
//   node:     its box's least corner, and the first node that is not below it; its greatest corner, and its items
//   instance: the three rows of its inverse transform; its first node and the end of its nodes
//   triangle: a corner, and the square root of its albedo; two edges
layout(set = 0, binding = 27) readonly buffer ObjectBvh { uvec4 object_bvh[]; };

const uint BVH_NODE_WORDS = 2u; // Also in Rust
const uint BVH_TRIANGLE_WORDS = 3u; // Also in Rust
// A node's items are the place of the first, above this many bits of their count. Only leaves have any.
const uint BVH_COUNT_BITS = 2u; // Also in Rust

struct Ray {
    vec3 from;
    vec3 direction;
    // Nothing beyond this counts. A hit shortens it.
    float reach;
};

struct RayHit {
    float metres;
    // Towards the ray. It is zero if nothing was hit.
    vec3 normal;
    vec3 albedo;
    bool is_back_face;
};

bool is_hit(RayHit hit) { return hit.normal != vec3(0.0); }

uint item_count(uint items) { return items & (1u << BVH_COUNT_BITS) - 1u; }

vec3 reciprocal(vec3 direction) { return 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20))); }

// Walks on from `node` to the next leaf that the ray enters, and gives its items. Keeping this apart from the work on
// the items keeps a subgroup's rays together: Aila and Laine, "Understanding the Efficiency of Ray Traversal", 2009.
uint next_leaf(inout uint node, uint end, Ray ray, vec3 slowness) {
    for (uint at = node; at < end; at = node) {
        uvec4 low = object_bvh[at], high = object_bvh[at + 1u];
        vec3 a = (uintBitsToFloat(low.xyz) - ray.from) * slowness, b = (uintBitsToFloat(high.xyz) - ray.from) * slowness;
        vec3 entries = min(a, b), exits = max(a, b);
        bool is_entered = max(max(entries.x, entries.y), max(entries.z, 0.0))
            <= min(min(exits.x, exits.y), min(exits.z, ray.reach));
        node = is_entered ? at + BVH_NODE_WORDS : low.w;
        if (is_entered && item_count(high.w) > 0u) return high.w;
    }
    return 0u;
}

// Moeller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection", 1997. It is negative for a miss.
float metres_to_triangle(Ray ray, uint triangle) {
    const float OVERLAP = 1e-4; // closes the cracks that rounding leaves between neighbours
    vec3 offset = ray.from - uintBitsToFloat(object_bvh[triangle].xyz);
    vec3 first = uintBitsToFloat(object_bvh[triangle + 1u].xyz), second = uintBitsToFloat(object_bvh[triangle + 2u].xyz);
    vec3 p = cross(ray.direction, second), q = cross(offset, first);
    float determinant = dot(first, p);
    vec3 found = vec3(dot(offset, p), dot(ray.direction, q), dot(second, q)) / (determinant == 0.0 ? 1e-30 : determinant);
    return min(found.x, found.y) > -OVERLAP && found.x + found.y < 1.0 + OVERLAP ? found.z : -1.0;
}

mat3x4 instance_rows(uint instance) {
    return mat3x4(uintBitsToFloat(object_bvh[instance]), uintBitsToFloat(object_bvh[instance + 1u]),
                  uintBitsToFloat(object_bvh[instance + 2u]));
}

// Gives the nearest triangle, or with `any_will_do` the first that is found, or else 0.
uint trace_instance(inout Ray ray, uint instance, bool any_will_do) {
    mat3x4 rows = instance_rows(instance);
    Ray own = Ray(vec4(ray.from, 1.0) * rows, vec4(ray.direction, 0.0) * rows, ray.reach);
    vec3 slowness = reciprocal(own.direction);
    uint nearest = 0u, end = object_bvh[instance + 3u].y;
    for (uint node = object_bvh[instance + 3u].x; node < end;) {
        uint items = next_leaf(node, end, own, slowness);
        for (uint nth = 0u; nth < item_count(items); nth++) {
            uint triangle = (items >> BVH_COUNT_BITS) + nth * BVH_TRIANGLE_WORDS;
            float metres = metres_to_triangle(own, triangle);
            if (metres <= 0.0 || metres >= own.reach) continue;
            own.reach = metres;
            nearest = triangle;
        }
        if (any_will_do && nearest != 0u) break;
    }
    ray.reach = own.reach;
    return nearest;
}

// Gives the instance and the triangle, or zeros.
uvec2 trace_bvh(inout Ray ray, bool any_will_do) {
    uvec4 header = object_bvh[0];
    ray.from -= from_eye(ivec3(header.xyz), vec3(0.0));
    vec3 slowness = reciprocal(ray.direction);
    uvec2 found = uvec2(0u);
    for (uint node = 1u; node < header.w;) {
        uint instance = next_leaf(node, header.w, ray, slowness) >> BVH_COUNT_BITS;
        if (instance == 0u) break;
        uint triangle = trace_instance(ray, instance, any_will_do);
        if (triangle != 0u) found = uvec2(instance, triangle);
        if (any_will_do && triangle != 0u) break;
    }
    return found;
}

bool is_blocked(Ray ray) { return trace_bvh(ray, true).y != 0u; }

RayHit trace_objects(Ray ray) {
    uvec2 found = trace_bvh(ray, false);
    if (found.y == 0u) return RayHit(ray.reach, vec3(0.0), vec3(0.0), false);
    vec3 first = uintBitsToFloat(object_bvh[found.y + 1u].xyz), second = uintBitsToFloat(object_bvh[found.y + 2u].xyz);
    vec3 normal = mat3(instance_rows(found.x)) * unit(cross(unit(first), unit(second)));
    vec3 roots = unpackUnorm4x8(object_bvh[found.y].w).rgb;
    bool is_back_face = dot(normal, ray.direction) > 0.0;
    return RayHit(ray.reach, unit(is_back_face ? -normal : normal), roots * roots, is_back_face);
}

#endif
