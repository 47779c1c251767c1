// What plants share when they are drawn: reading their painted textures, moss, and the cross-fade between two levels
// of detail (LODs).
#ifndef BOTANY_GLSL
#define BOTANY_GLSL

#include "common/math.glsl"

struct Leaf {
    // A factor, around 1.
    float brightness;
    float woodiness;
    // How young a needle is, or how far a leaf has turned.
    float tint;
};

// Of a texel of foliage that has passed the alpha test.
Leaf unpack_leaf(vec4 texel) { return Leaf(2.0 * texel.r / texel.a, texel.g / texel.a, texel.b / texel.a); }

// A spray is flat, but its leaves are not. Their random brightness and tint serve to tilt them.
vec3 leaf_normal(Leaf leaf, vec3 normal) {
    const float TILT_BY_BRIGHTNESS = 1.3, TILT_BY_TINT = 1.1;
    float tilt = TILT_BY_BRIGHTNESS * (leaf.brightness - 1.0), roll = TILT_BY_TINT * (leaf.tint - 0.5);
    return normal + vec3(roll, 0.5 * tilt, tilt);
}

float bark_brightness(vec4 texel) { return 2.0 * texel.r; }

// Bump mapping, on a limb that runs along `axis`.
vec3 bark_normal(vec4 texel, vec3 normal, vec3 axis) {
    const float STEEPEST = 1.6;
    vec2 slope = STEEPEST * (2.0 * texel.gb - 1.0);
    return unit(unit(normal) - slope.x * cross(axis, normal) - slope.y * axis);
}

// `noise` runs from -1 in the hollows of a cushion to 1 on its tips.
vec3 moss_albedo(float noise) {
    const vec3 DEEP = vec3(0.018, 0.036, 0.009), TIPS = vec3(0.095, 0.135, 0.022);
    return mix(DEEP, TIPS, saturate(0.5 + noise));
}

vec3 rotate_about_y(vec3 v, vec2 turn) { return vec3(rotate(v.xz, turn), v.y).xzy; }

// Each pixel is drawn by one LOD. `share` is the interval of the noise that this one owns.
bool owns_pixel(vec2 share, float noise) { return noise >= share.x && noise < share.y; }

#endif
