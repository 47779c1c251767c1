//! Where a hull has been. Motion is a function of time, so the past is sampled afresh in each frame, and a wake is
//! right after any seek.

use glam::{DAffine3, DVec2, DVec3, Vec2, Vec3Swizzles};

use crate::shaders::water::{TRACK_POINTS, WAKE_SECONDS};
use crate::shaders::{Track, TrackPoint};
use crate::world::{Hull, World};

/// Ages grow as this power of a point's index, since young waves need the closest sampling.
const AGE_POWER: f64 = 1.5;
/// Half the step of the finite difference for velocity, in seconds.
const HALF_STEP: f64 = 0.02;
/// Metres a second. Anything faster is an open route's jump back to its start.
const FASTEST: f64 = 80.0;
/// The water that is disturbed beyond the waves' own circles, and round a hull at rest, in beams and in metres.
const MARGIN_BEAMS: f32 = 1.0;
const MARGIN_METRES: f32 = 2.0;
/// Waves reach past the cusp by about this many of their own circle's radii.
const CUSP_MARGIN: f32 = 1.35;

/// Axes on the sea that follow a hull, with x along its own z. A steady wake stands still in them.
#[derive(Clone, Copy)]
pub struct HullAxes {
    pub origin: DVec2,
    pub heading: DVec2,
}

impl HullAxes {
    pub fn new(hull: &Hull, place: &DAffine3) -> Self {
        let middle = hull.middle();
        Self { origin: on_sea(place, middle), heading: place.matrix3.z_axis.xz().normalize_or(DVec2::Y) }
    }

    fn vector(&self, world: DVec2) -> Vec2 {
        DVec2::new(self.heading.dot(world), self.heading.perp_dot(world)).as_vec2()
    }

    fn point(&self, world: DVec2) -> Vec2 {
        self.vector(world - self.origin)
    }
}

fn on_sea(place: &DAffine3, point: DVec2) -> DVec2 {
    place.transform_point3(DVec3::new(point.x, 0.0, point.y)).xz()
}

pub fn track_of(hull: &Hull, world: &World, time: f64, axes: HullAxes) -> Track {
    let place = hull.place(world, time);
    let point = |index: usize| {
        let share = (index as f64 + 0.5) / f64::from(TRACK_POINTS);
        let age = f64::from(WAKE_SECONDS) * share.powf(AGE_POWER);
        let seconds = AGE_POWER * age / (index as f64 + 0.5);
        TrackPoint { age: age as f32, seconds: seconds as f32, ..sample(hull, world, time - age, axes) }
    };
    Track {
        outline: hull.outline.map(|corner| axes.point(on_sea(&place, corner))),
        points: std::array::from_fn(point),
    }
}

/// The bow is whichever end leads, so a hull may go astern or sideways.
fn sample(hull: &Hull, world: &World, time: f64, axes: HullAxes) -> TrackPoint {
    let [before, after] = [-HALF_STEP, HALF_STEP].map(|by| hull.place(world, time + by));
    let velocity = |point| (on_sea(&after, point) - on_sea(&before, point)) / (2.0 * HALF_STEP);
    let middle = hull.middle();
    let (center, way) = (on_sea(&after, middle), velocity(middle));
    let reach = |direction: DVec2| {
        let reaches = hull.outline.iter().map(|&corner| (on_sea(&after, corner) - center).dot(direction));
        reaches.fold(0.0, f64::max)
    };
    let ahead = way.normalize_or(axes.heading);
    let end = |sign: f64| {
        let offset = ahead * sign * reach(ahead * sign);
        let own = middle + (after.matrix3.inverse() * DVec3::new(offset.x, 0.0, offset.y)).xz();
        let velocity = Some(velocity(own)).filter(|velocity| velocity.length() < FASTEST);
        (
            axes.point(center + offset - way.clamp_length_max(FASTEST) * HALF_STEP),
            axes.vector(velocity.unwrap_or_default()),
        )
    };
    let ((bow, bow_velocity), (stern, stern_velocity)) = (end(1.0), end(-1.0));
    let (beam, draught) = ((reach(ahead.perp()) + reach(-ahead.perp())) as f32, hull.draught(&after) as f32);
    TrackPoint { bow, bow_velocity, stern, stern_velocity, beam, draught, age: 0.0, seconds: 0.0 }
}

/// The corners of the box that holds all of a wake. The waves that a point of the track made lie on a circle through
/// that point, half as wide as the hull would have gone since.
pub fn bounds_of(track: &Track) -> [Vec2; 2] {
    let margin = MARGIN_METRES + MARGIN_BEAMS * track.points[0].beam;
    let ends = track.points.iter().filter(|point| point.draught > 0.0).flat_map(|point| {
        [(point.bow, point.bow_velocity), (point.stern, point.stern_velocity)].map(|(place, velocity)| {
            let to_center = velocity * point.age / 4.0;
            (place + to_center, CUSP_MARGIN * to_center.length())
        })
    });
    let circles = ends.chain(track.outline.map(|corner| (corner, 0.0)));
    circles.fold([Vec2::ZERO; 2], |[low, high], (center, radius)| {
        [low.min(center - radius - margin), high.max(center + radius + margin)]
    })
}
