#version 450
// The material of an object that stands in for land: the terrain's ground cover, by its own slope and height.

#include "common/land_surface.glsl"
#include "common/surface_output.glsl"
#include "objects/material.glsl"

// Metres over which ribs and runnels repeat.
const float RIB_GRAIN = 2048.0;
const float RUNNEL_GRAIN = 1024.0;
// The share of the altitude that the noise ignores, which stretches it downhill into gullies.
const float STRETCH = 0.85;
const float CREST_SHARPNESS = 8.0;
const float CREST_HEIGHT = 0.3;
const float RUNNEL_WEIGHT = 0.7;
const vec2 RUNNEL_FADE = vec2(0.5, 1.5); // texels of the noise in a pixel
const float GULLY_RELIEF = 0.95;
const float RIB_CONVEXITY = 0.5;
const float RUNNEL_CONVEXITY = 1.7;
const float MEAN_HOLLOW = 0.07;
const float MEAN_CREST = 0.12;
// From none to full, by the normal's y.
const vec2 GULLY_SLOPES = vec2(0.95, 0.7);
const vec2 FOREST_SLOPES = vec2(0.55, 0.7);
// As shares of the tree line: where the forest starts to thin, and how far ribs shift that.
const float FOREST_THINS = 0.65;
const float TREE_LINE_RAGGEDNESS = 0.3;

// Ridged noise: folded at zero, which leaves sharp crests. The gradient is in xyz, as the grain's is.
vec4 crests_at(vec3 uvw) {
    vec4 grain = grain_at(uvw);
    return vec4(-clamp(CREST_SHARPNESS * grain.w, -1.0, 1.0) * grain.xyz, CREST_HEIGHT - abs(grain.w));
}

// Splits the beds into buttresses, with flat faces and dark joints between them.
Crags jointed(Crags crags, vec3 stretched, float amount, float footprint) {
    const float JOINT_GRAIN = 512.0;
    const float FACET_SHARPNESS = 5.0, FACET_SLOPE = 0.26, JOINT_WIDTH = 0.07, JOINT_DEPTH = 0.6, MEAN_JOINT = 0.2;
    const float TINT = 0.5;
    const vec2 FADE_TEXELS = vec2(4.0, 1.0);

    vec4 grain = grain_at(stretched / JOINT_GRAIN);
    amount *= ramp(FADE_TEXELS, footprint * float(GRAIN_SIZE) / JOINT_GRAIN);
    vec3 facet = clamp(FACET_SHARPNESS * grain.xyz, -1.0, 1.0) * mat3(frame.tilt);
    crags.slope += amount * FACET_SLOPE * vec3(facet.x, 0.5 * facet.y, facet.z);
    crags.openness -= amount * JOINT_DEPTH * (ramp(JOINT_WIDTH, 0.0, abs(grain.w)) - MEAN_JOINT);
    crags.tint += amount * TINT * grain.w;
    return crags;
}

void main() {
    vec3 up = unit(normal);
    vec3 tilted = frame.tilted_eye + mat3(frame.tilt) * position;
    float altitude = frame.altitude + position.y;
    vec3 stretched = tilted - STRETCH * frame.tilt[1].xyz * altitude;
    float runnel_texels = length(position) * frame.picture_angle * float(GRAIN_SIZE) / RUNNEL_GRAIN;
    float runnel_weight = RUNNEL_WEIGHT * ramp(RUNNEL_FADE.y, RUNNEL_FADE.x, runnel_texels);
    vec4 ribs = crests_at(stretched / RIB_GRAIN);
    // Crests turned over are narrow channels, which hold snow and scree in lines and not in blotches.
    vec4 runnels = -runnel_weight * (crests_at(stretched.yzx / RUNNEL_GRAIN).zxyw - vec4(0.0, 0.0, 0.0, MEAN_CREST));
    vec4 gullies = ribs + runnels;
    vec3 slope = gullies.xyz - STRETCH * frame.tilt[1].xyz * dot(gullies.xyz, frame.tilt[1].xyz);

    float altitude_share = altitude / max(frame.land.tree_line, 1.0) + TREE_LINE_RAGGEDNESS * ribs.w;
    float forest = ease(1.0, FOREST_THINS, altitude_share) * ease(FOREST_SLOPES.x, FOREST_SLOPES.y, up.y);
    vec3 eroded = bumped(up, GULLY_RELIEF * ease(GULLY_SLOPES.x, GULLY_SLOPES.y, up.y) * slope);
    float convexity = RIB_CONVEXITY * (ribs.w - MEAN_CREST) + RUNNEL_CONVEXITY * runnels.w - MEAN_HOLLOW;
    GroundSurface ground = GroundSurface(eroded, forest, convexity);
    LandGrain grain = land_grain(position, up);
    Crags crags = jointed(plain_crags(position, ground, grain), stretched, cragginess(ground), grain.footprint);
    write_surface(surface_of(land_surface(position, ground, grain, crags)), draw.style);
}
