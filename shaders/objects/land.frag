#version 450
// An object that is to pass for land takes the terrain's cover, by its own slope and height.

#include "common/land_surface.glsl"
#include "common/surface_output.glsl"
#include "objects/material.glsl"

void main() {
    vec3 up = unit(normal), tilted = frame.tilted_eye + mat3(frame.tilt) * position;
    float altitude = frame.altitude + position.y;
    // Drawn out downhill, as gullies are.
    float ribs = grain_at((tilted - 0.75 * frame.tilt[1].xyz * altitude) / 2048.0).w;
    float forest = ease(1.0, 0.65, altitude / max(frame.land.tree_line, 1.0) + 0.3 * ribs) * ease(0.55, 0.7, up.y);
    write_surface(surface_of(land_surface(position, GroundSurface(up, forest, 1.3 * ribs - 0.35))), draw.style);
}
