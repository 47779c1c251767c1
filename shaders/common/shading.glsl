// The shading models: how much of one light, and of the sky, each kind of surface reflects to the eye.
#ifndef SHADING_GLSL
#define SHADING_GLSL

#include "common/brdf.glsl"
#include "common/gbuffer.glsl"
#include "common/lighting.glsl"

// The f0 of everything but metal.
const float DIELECTRIC_REFLECTANCE = 0.04;
// What light is multiplied by as it passes through a leaf.
const vec3 LEAF_TINT = vec3(1.15, 1.25, 0.5);

// A tree's crown is a volume: light wraps round it, dims inside it, and shines through it towards the eye.
vec3 foliage_diffuse(float n_dot_l, float backlit, float occlusion) {
    const float WRAP = 0.35;
    const float TRANSLUCENCY = 0.12, BACKLIT_TRANSLUCENCY = 0.75;
    const float INNERMOST_LIGHT = 0.3;
    vec3 transmitted = LEAF_TINT * (TRANSLUCENCY + BACKLIT_TRANSLUCENCY * backlit);
    return (ramp(-WRAP, 1.0, n_dot_l) + transmitted) * mix(occlusion, 1.0, INNERMOST_LIGHT);
}

// Lambert's term, flattened on the roughest surfaces: grass and scree stand up into a low light, and stay bright.
float rough_diffuse(float n_dot_l, float roughness) {
    const vec2 ROUGHEST = vec2(0.8, 1.0);
    const float FLATTENING = 0.55;
    return mix(saturate(n_dot_l), sqrt(saturate(n_dot_l)), FLATTENING * ramp(ROUGHEST, roughness));
}

// The BRDF times n_dot_l: radiance for each unit of illuminance.
vec3 direct_reflection(Surface surface, vec3 to_eye, vec3 to_light) {
    const float LEAST_ALPHA = 0.02;
    const float BLADE_TRANSLUCENCY = 0.9;
    // The specular term fades out over the last quarter of the roughness.
    const float SPECULAR_FADE = 4.0;

    float n_dot_l = dot(surface.normal, to_light);
    float alpha = max(square(surface.roughness), LEAST_ALPHA);
    float specular = specular_ggx(surface.normal, to_eye, to_light, alpha);
    // A diffuse term stands in for multiple scattering among a rough metal's microfacets.
    vec3 metal = surface.albedo * (specular + 0.5 * alpha * saturate(n_dot_l) / PI);
    specular *= fresnel_between(DIELECTRIC_REFLECTANCE, to_eye, to_light);

    vec3 diffuse = vec3(rough_diffuse(n_dot_l, surface.roughness));
    float backlit = square(square(saturate(dot(-to_eye, to_light))));
    if (surface.kind == FOLIAGE) diffuse = foliage_diffuse(n_dot_l, backlit, surface.occlusion);
    if (surface.kind == BLADE) diffuse += LEAF_TINT * BLADE_TRANSLUCENCY * backlit * square(surface.occlusion);
    vec3 dielectric = surface.albedo * diffuse / PI + specular * saturate(SPECULAR_FADE * (1.0 - surface.roughness));
    return mix(dielectric, metal, surface.metalness);
}

// The share of the ambient light that a dielectric reflects specularly.
float specular_share(Surface surface, vec3 to_eye) {
    return fresnel_schlick(DIELECTRIC_REFLECTANCE, dot(surface.normal, to_eye)) * square(1.0 - surface.roughness);
}

// What is known of a surface's surroundings, beyond the open sky.
struct Surroundings {
    // What a white surface reflects of bounced light, and in alpha the share of the ambient light that reaches it.
    vec4 indirect;
    // The radiance along its reflected ray, and in alpha the share of the sky's that this takes the place of.
    vec4 mirrored;
};

const Surroundings OPEN_SKY = Surroundings(vec4(0.0, 0.0, 0.0, 1.0), vec4(0.0));

vec3 ambient_light(vec3 normal, Surroundings around) {
    return max(ambient_light(normal) * around.indirect.a + around.indirect.rgb, 0.0);
}

vec3 ambient_reflection(Surface surface, vec3 to_eye, Surroundings around) {
    const float INNERMOST_LIGHT = 0.35;
    vec3 diffuse = surface.albedo * ambient_light(surface.normal, around);
    vec3 specular = ambient_light(reflect(-to_eye, surface.normal), around);
    specular = mix(specular, around.mirrored.rgb, around.mirrored.a);
    float occlusion = surface.kind == FOLIAGE ? mix(surface.occlusion, 1.0, INNERMOST_LIGHT) : surface.occlusion;
    return (diffuse + specular_share(surface, to_eye) * specular) * occlusion;
}

// A smooth metal reflects the sky itself, or what has been traced for it. A rough one reflects the ambient light.
vec3 metal_reflection(Surface surface, vec3 to_eye, Surroundings around) {
    vec3 reflected = reflect(-to_eye, surface.normal);
    vec3 sharp = open_sky(reflected) * around.indirect.a;
    vec3 untraced = mix(ambient_light(reflected, around), sharp, square(1.0 - surface.roughness));
    return surface.albedo * mix(untraced, around.mirrored.rgb, around.mirrored.a);
}

// Of all but the lights, by a surface that may be metal.
vec3 environment_reflection(Surface surface, vec3 to_eye, Surroundings around) {
    vec3 light = ambient_reflection(surface, to_eye, around);
    if (surface.kind != METAL) return light;
    return mix(light, metal_reflection(surface, to_eye, around) * surface.occlusion, surface.metalness);
}

#endif
