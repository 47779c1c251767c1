layout(push_constant) uniform ObjectPush {
    vec3 color;
    float roughness;
    vec3 emissive;
    uint view;
    uint list_start;
} draw;
