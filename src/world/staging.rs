//! Fits the camera, the air and the shadows to the objects. Models come in any unit and at any place, and keep both.

use glam::DVec3;

use super::motion::Motion;
use super::pieces::Surveyor;
use super::scene::{Object, Scale};
use super::{Camera, MAX_COORDINATE, World};

/// Metres from the eye to the near plane, unless the objects are smaller than `SMALL_RADIUS`.
const NEAR: f64 = 0.1;
const SMALL_RADIUS: f64 = 0.5;
/// For anything smaller, the shadows' cascades and the light probes shrink with it.
const HOUSE_RADIUS: f64 = 5.0;
/// The air is thinned for anything larger: a model on its own, and a scene of nothing but objects.
const CLEAR_RADII: [f64; 2] = [25.0, 1500.0];
/// Objects that stand between these altitudes are taken to mean it.
const ALTITUDES: std::ops::Range<f64> = -100.0..5000.0;
/// What 32-bit floats can draw.
const DRAWABLE_RADII: std::ops::Range<f64> = 1e-4..1e6;

pub struct Staging {
    /// The distance to the near plane.
    pub near: f32,
    /// Metres of air in each of the scene's units, and the y that is at sea level.
    pub air: f64,
    pub floor: f64,
    /// What lengths that suit a house are multiplied by, to suit the objects.
    pub scale: f64,
    least_shadow_range: f64,
}

impl Default for Staging {
    fn default() -> Self {
        Self { near: NEAR as f32, air: 1.0, floor: 0.0, scale: 1.0, least_shadow_range: 0.0 }
    }
}

impl Staging {
    pub fn shadow_range(&self, metres: f64) -> f64 {
        (metres * self.scale.min(1.0)).max(self.least_shadow_range)
    }
}

impl World {
    /// Adds the default camera to a scene that has none, and then the models' own.
    pub(super) fn stage(&mut self, is_lone_model: bool) {
        let whole = Surveyor::new(self, None).around(self.pieces_at(0.0));
        self.object_bounds = whole.map(|bounds| (bounds.center(), bounds.radius()));
        let subject = whole.map(|whole| if self.cameras.is_empty() { self.subject(whole) } else { whole });
        let smallness =
            subject.map_or(1.0, |subject| (subject.radius() / SMALL_RADIUS).clamp(DRAWABLE_RADII.start, 1.0));
        self.staging.near = (NEAR * smallness) as f32;

        let scene = &self.scene;
        let has_landscape = scene.terrain.is_some() || scene.water.is_some();
        let has_weather = scene.fog.is_some() || scene.clouds.is_some() || !scene.volumes.is_empty();
        let is_bare = self.cameras.is_empty() && !has_landscape && !has_weather;
        if self.cameras.is_empty() {
            self.cameras.push(Camera::framing(self, subject));
        }
        self.add_model_cameras(is_lone_model);

        let Some(subject) = subject.filter(|_| is_bare) else { return };
        let eyes = self.cameras.iter().map(|camera| camera.pose(self, 0.0).eye.distance(subject.center()));
        let air = (CLEAR_RADII[usize::from(!is_lone_model)] / subject.radius()).min(1.0);
        self.staging = Staging {
            air,
            floor: if is_lone_model || !ALTITUDES.contains(&subject.min.y) { subject.min.y } else { 0.0 },
            scale: (subject.radius() / HOUSE_RADIUS).clamp(DRAWABLE_RADII.start, 1.0) / air,
            least_shadow_range: 1.5 * (eyes.fold(0.0, f64::max) + subject.radius()),
            ..self.staging
        };
    }

    /// Brings a model that is too far, too large or too small to be drawn to the origin, and returns a warning.
    pub(super) fn bring_within_reach(&mut self) -> Option<String> {
        let bounds = Surveyor::new(self, None).around(self.pieces_at(0.0))?;
        let (center, radius) = (bounds.center(), bounds.radius());
        if radius == 0.0 || (DRAWABLE_RADII.contains(&radius) && center.abs().max_element() < MAX_COORDINATE)
        {
            return None;
        }
        let scale = if DRAWABLE_RADII.contains(&radius) { 1.0 } else { radius.recip() };
        let object = Object { scale: Scale::Uniform(scale), ..Object::default() };
        self.actors[0].motion = Motion::new(&object, DVec3::ZERO - center * scale, None);
        self.actors[0].cached_transform.take();
        Some(format!(
            "the model is {:.1e} across and {:.1e} from the origin, so it is drawn at the origin, {scale:.1e} times as large",
            2.0 * radius,
            center.length()
        ))
    }
}
