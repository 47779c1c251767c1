// The specular terms of the microfacet BRDF. `f0` is the reflectance at normal incidence.
#ifndef BRDF_GLSL
#define BRDF_GLSL

#include "common/math.glsl"

// Schlick, "An Inexpensive BRDF Model for Physically-based Rendering", 1994.
float fresnel_schlick(float f0, float cosine) {
    float grazing = 1.0 - saturate(cosine);
    return f0 + (1.0 - f0) * square(square(grazing)) * grazing;
}

// For the microfacets that mirror the light to the eye.
float fresnel_between(float f0, vec3 to_eye, vec3 to_light) {
    return fresnel_schlick(f0, dot(unit(to_eye + to_light), to_eye));
}

// Keeps the visibility term finite at a silhouette.
const float LEAST_N_DOT_V = 0.02;

// GGX (Walter et al., 2007) with Hammon's approximation of Smith's masking (2017), times n_dot_l. It is a perfect
// mirror's, with no Fresnel term.
float specular_ggx(vec3 normal, vec3 to_eye, vec3 to_light, float alpha) {
    vec3 halfway = unit(to_eye + to_light);
    float n_dot_l = saturate(dot(normal, to_light));
    float n_dot_v = max(dot(normal, to_eye), LEAST_N_DOT_V);
    float n_dot_h = saturate(dot(normal, halfway));
    float distribution = square(alpha) / (PI * square(square(n_dot_h) * (square(alpha) - 1.0) + 1.0));
    float visibility = 0.5 / mix(2.0 * n_dot_l * n_dot_v, n_dot_l + n_dot_v, alpha);
    return distribution * visibility * n_dot_l;
}

#endif
