// What a vertex of an object hands to `material.glsl`. The includer defines `VARYING` as `in` or `out`.
layout(location = 0) VARYING vec3 position;
layout(location = 1) VARYING vec3 normal;
layout(location = 2) VARYING vec2 uv;
layout(location = 3) VARYING vec4 tint;
// These are written only where a pipeline is specialised to them.
layout(location = 5) VARYING vec4 tangent;
layout(location = 8) VARYING vec2 map_uvs[MAP_COUNT - 1u];
