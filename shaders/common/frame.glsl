// The part of descriptor set 0 that belongs to no effect. Effects add to the set in their `output.glsl`.
//
// Positions in shaders are relative to the eye, so that they stay precise far from the origin.
// Lights are pre-exposed (already multiplied by the exposure), so that they fit in half floats by day and by night.
#ifndef FRAME_GLSL
#define FRAME_GLSL

#extension GL_EXT_samplerless_texture_functions : require
#include "common/math.glsl"

// `frame.views` holds the views that effects have asked for in this frame, and last the camera. A constant read from
// the very start of a uniform block can make lavapipe 22 compile the shader again in every frame.
const uint CAMERA_VIEW = 63u; // Also in Rust
const uint MAX_VIEWS = 64u; // Also in Rust
// The most views that are culled and drawn together. Each has a lane of its own in the culling's buffers.
const uint MAX_LANES = 4u; // Also in Rust
const uint MAX_CLEARINGS = 64u; // Also in Rust
const uint RIM_KNOTS = 16u; // Also in Rust
// Seconds after which `frame.time` wraps. Any multiple of 0.01 Hz is continuous across the wrap.
const float TIME_PERIOD = 600.0; // Also in Rust
// Metres of terrain and sea that are drawn.
const float VIEW_RANGE = 40000.0; // Also in Rust
// Metres after which `frame.wrapped_eye` and `frame.tilted_eye` wrap.
const float EYE_PERIOD = 4096.0; // Also in Rust

struct ViewUniforms {
    mat4 clip_from_world;
    // Inside is where dot(plane, vec4(position, 1)) > 0.
    vec4 planes[6];
    // The width of a texel in an orthographic view, which sets its levels of detail (LODs).
    float texel_metres;
    // 1 if it is a light's view.
    uint is_shadow;
    vec2 unused;
};

struct LandUniforms {
    // Towards the open sea, or zero without a fjord.
    vec2 fjord;
    float peaks;
    float snow_line;
    // 0 without a forest.
    float tree_line;
    uint seed;
    uint clearing_count;
    uint has_sea;
    // The corner and the extent of the elevation map and of the draped image, in x and z; zero where there are none.
    vec4 survey;
    vec4 drape;
    // Beyond the elevation map, the land levels out to `rim` over `skirt` metres.
    vec3 unused;
    float skirt;
    // Smoothed heights along its north, south, west and east edges: `RIM_KNOTS` for each, four to a vector.
    vec4 rim[RIM_KNOTS];
    // x, z and radius, in whole metres; w packs the x and z offset to the other end of a strip, in 16 bits each.
    ivec4 clearings[MAX_CLEARINGS];
};

layout(set = 0, binding = 0) uniform FrameUniforms {
    ViewUniforms views[MAX_VIEWS];
    LandUniforms land;
    // For reprojection: without jitter, and allowing for the eye's movement since the last frame.
    mat4 previous_clip_from_world;
    mat4 stars_from_world;
    // Turns a direction into the axes of `tilted_eye`.
    mat4 tilt;

    // A ray through the screen is forward + right * x + down * y, for x and y from -1 to 1.
    vec3 ray_forward;
    float near;
    vec3 ray_right;
    // Radians a rendered pixel spans.
    float pixel_angle;
    vec3 ray_down;
    float time;

    // The eye is exactly eye_whole + eye_part.
    ivec3 eye_whole;
    float altitude;
    vec3 eye_part;
    // Radians a pixel of the finished picture spans. Detail goes by this, so that `render.scale` changes no pattern.
    float picture_angle;
    vec3 wrapped_eye;
    float haze;
    // The eye along axes that no flat ground is parallel to, so that 3D noise does not repeat on it.
    vec3 tilted_eye;
    float darkness;

    vec3 sun_direction;
    float exposure;
    vec3 moon_direction;
    // Counts frames since the last cut, to vary noise; always 0 without temporal anti-aliasing (TAA).
    uint noise_index;
    vec3 moon_illuminance;
    // The `STYLE_` of surfaces that have none of their own.
    uint style;
    // The key light is the sun or the moon, whichever casts the shadows.
    vec3 key_direction;
    // Seconds of the scene's clock since the last frame.
    float time_step;
    vec3 key_illuminance;
    // Metres of air in each of the scene's units: less than 1 for a large model on its own, which haze would hide.
    float air;

    vec2 render_size;
    // TAA's sub-pixel offset of this frame, in uv.
    vec2 jitter;
    // Metres a second in x and z.
    vec2 wind;
} frame;

// Binding 1 is the block `effects`. The build gives it a member for each folder that has a `uniforms.glsl`, such as
// `effects.clouds`. A member is all zeros while its effect is off.
#include "generated/effects.glsl"

layout(set = 0, binding = 2) uniform sampler linear_clamp;
layout(set = 0, binding = 3) uniform sampler linear_repeat;
layout(set = 0, binding = 4) uniform sampler nearest_repeat;
layout(set = 0, binding = 5) uniform sampler trilinear_repeat;
layout(set = 0, binding = 6) uniform samplerShadow shadow_compare;

layout(set = 0, binding = 7) uniform texture2D blue_noise;
layout(set = 0, binding = 8) uniform texture3D grain;
layout(set = 0, binding = 9) uniform texture2D elevation;

layout(set = 0, binding = 10) uniform texture2D scene_depth;
layout(set = 0, binding = 11) uniform utexture2D scene_albedo;
layout(set = 0, binding = 12) uniform utexture2D scene_normal;
layout(set = 0, binding = 13) uniform texture2D scene_color;

// The ray through a point of the unjittered picture, one metre deep.
vec3 unjittered_ray(vec2 uv) {
    vec2 ndc = uv * 2.0 - 1.0;
    return frame.ray_forward + frame.ray_right * ndc.x + frame.ray_down * ndc.y;
}

vec3 view_ray(vec2 uv) { return unjittered_ray(uv - frame.jitter); }

// Depth is reversed, with the far plane at infinity; the sky comes out as very far away.
float finite_depth(float depth) {
    const float SKY_METRES = 1e8;
    return max(depth, frame.near / SKY_METRES);
}

float depth_to_metres(float depth) { return frame.near / finite_depth(depth); }

// The scene's pixel that holds a point, or the nearest one if the point is off screen.
ivec2 scene_pixel_at(vec2 uv) {
    const float JUST_UNDER_ONE = 0.9999;
    return ivec2(clamp(uv, 0.0, JUST_UNDER_ONE) * frame.render_size);
}

vec3 position_at(vec2 uv, float depth) { return view_ray(uv) * depth_to_metres(depth); }

vec4 project(uint view, vec3 position) { return frame.views[view].clip_from_world * vec4(position, 1.0); }

// Reprojects a position (w = 1) or a direction (w = 0) into the last frame. What was behind the eye is off screen.
vec2 previous_uv(vec4 position) {
    vec4 clip = frame.previous_clip_from_world * position;
    return clip.w > 0.0 ? clip.xy / clip.w * 0.5 + 0.5 : vec2(-1.0);
}

bool is_on_screen(vec2 uv) { return all(equal(uv, clamp(uv, 0.0, 1.0))); }

// A world position, given in whole metres and a remainder, relative to the eye.
vec3 from_eye(ivec3 whole, vec3 part) { return vec3(whole - frame.eye_whole) + (part - frame.eye_part); }

// Frustum culling of a box with half-size `extent`, grown by `radius`.
bool is_in_view(uint view, vec3 center, vec3 extent, float radius) {
    const float UNBOUNDED = 1e30;
    float clearance = UNBOUNDED;
    for (int i = 0; i < 6; i++) {
        vec4 plane = frame.views[view].planes[i];
        clearance = min(clearance, dot(plane.xyz, center) + plane.w + dot(abs(plane.xyz), extent));
    }
    return clearance > -radius;
}

// The phase, in turns, of something that repeats `hertz` times a second, which must be a multiple of 0.01.
float cycle(float hertz) { return fract(frame.time * hertz); }

const uint BLUE_NOISE_SIZE = 64u; // Also in Rust
// Steps of the golden ratio spread evenly over any number of frames.
const float GOLDEN_STEP = 0.61803399;

// Shifts noise from one frame to the next. The index wraps, to keep the product precise.
float noise_shift(uint index) { return GOLDEN_STEP * float(index & 1023u); }

float blue_noise_at(ivec2 pixel, uint index) {
    float noise = texelFetch(blue_noise, pixel & int(BLUE_NOISE_SIZE - 1u), 0).r;
    return fract(noise + noise_shift(index));
}

// Blue noise, which changes every frame while TAA is on.
float dither(vec2 pixel) { return blue_noise_at(ivec2(pixel), frame.noise_index); }

// Interleaved gradient noise, which is nearly as even as blue noise and reads no texture: Jimenez, "Next Generation
// Post Processing in Call of Duty: Advanced Warfare", 2014.
float gradient_noise(vec2 pixel, uint index) {
    const vec3 JIMENEZ = vec3(0.06711056, 0.00583715, 52.9829189);
    return fract(JIMENEZ.z * fract(dot(pixel, JIMENEZ.xy)) + noise_shift(index));
}

const uint GRAIN_SIZE = 64u; // Also in Rust

// The angle down to which materials show detail. TAA gathers several samples for each pixel, as supersampling does.
float detail_angle() { return min(frame.pixel_angle, (frame.noise_index == 0u ? 1.0 : 0.5) * frame.picture_angle); }

// The grain: fractal detail noise with a period of 1. Its gradient is in xyz and its value in w, all from -1 to 1.
vec4 grain_at(vec3 uvw) { return textureLod(sampler3D(grain, linear_repeat), uvw, 0.0) * 2.0 - 1.0; }

#endif
