#version 450
// An object that is to pass for land takes the terrain's cover, by its own slope and height.

#include "common/land_surface.glsl"
#include "common/surface_output.glsl"
#include "objects/material.glsl"

// Metres over which ribs and runnels repeat.
const float RIB_GRAIN = 2048.0;
const float RUNNEL_GRAIN = 512.0;
// The share of the height that the grain ignores, which draws it out downhill, as gullies are.
const float STRETCH = 0.75;

// Folded at zero, which leaves sharp crests. The slope is in xyz, as the grain's is.
vec4 crests_at(vec3 uvw) {
    vec4 grain = grain_at(uvw);
    return vec4(-clamp(8.0 * grain.w, -1.0, 1.0) * grain.xyz, 0.3 - abs(grain.w));
}

void main() {
    vec3 up = unit(normal), tilted = frame.tilted_eye + mat3(frame.tilt) * position;
    float altitude = frame.altitude + position.y;
    vec3 stretched = tilted - STRETCH * frame.tilt[1].xyz * altitude;
    float runnel_texels = length(position) * frame.picture_angle * float(GRAIN_SIZE) / RUNNEL_GRAIN;
    vec4 ribs = crests_at(stretched / RIB_GRAIN);
    vec4 gullies = ribs + 0.7 * ramp(1.5, 0.3, runnel_texels) * crests_at(stretched / RUNNEL_GRAIN);
    vec3 slope = gullies.xyz - STRETCH * frame.tilt[1].xyz * dot(gullies.xyz, frame.tilt[1].xyz);

    float forest = ease(1.0, 0.65, altitude / max(frame.land.tree_line, 1.0) + 0.3 * ribs.w) * ease(0.55, 0.7, up.y);
    vec3 eroded = bumped(up, 0.9 * ease(0.95, 0.7, up.y) * slope);
    GroundSurface ground = GroundSurface(eroded, forest, 1.5 * gullies.w - 0.5);
    write_surface(surface_of(land_surface(position, ground)), draw.style);
}
