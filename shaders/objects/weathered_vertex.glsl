// What a vertex of a weathered object hands to `weathering.glsl`, besides its material's inputs.
#include "common/hash.glsl"
#include "objects/vertex.glsl"

layout(location = 6) out vec4 on_object;
layout(location = 13) flat out vec3 noise_origin;

// Metres from the sea's level within which a moving object's origin counts as a waterline.
const float AFLOAT_METRES = 2.0;
// A hull rises with the tide, so its bands of growth are narrower than a pile's by this factor.
const float HULL_NARROWING = 3.5;
const float FAR_INLAND_METRES = 100.0;

void write_weathered_vertex(Placing placed, bool moves) {
    write_vertex(placed);
    vec3 metres = placed.position * vec3(length(placed.turn[0]), length(placed.turn[1]), length(placed.turn[2]));
    bool is_afloat = moves && abs(frame.altitude + placed.origin.y) < AFLOAT_METRES;
    float over_sea = is_afloat ? HULL_NARROWING * metres.y : frame.altitude + position.y;
    on_object = vec4(metres, frame.land.has_sea == 1u ? over_sea : FAR_INLAND_METRES);
    // What stands still goes by its place, so that it keeps its marks when other objects are added.
    noise_origin = random3(moves ? hash(placed.instance) : hash(instances[placed.instance].whole, 0u));
}
