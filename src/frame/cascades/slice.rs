//! Cuts the view into a slice for each cascade. A cascade holds the sphere around it, so turning changes no size.

use glam::{DMat3, DVec3};

use super::{COUNT, DISTANCE};
use crate::frame::{Settings, View};

/// Kept depths cannot be shifted, so their range has this many radii to spare at each end.
const DEPTH_SLACK: f64 = 6.0;
/// Where cascades blend, one is read this much nearer than it begins.
const OVERLAP: f64 = 1.13;
/// Each cascade reaches this many times as far as the one before.
const GROWTH: f64 = 3.6;

/// What a cascade must hold in this frame.
pub struct Slice {
    pub center: DVec3,
    pub radius: f64,
    pub reach: f64,
    /// From the camera, unless it holds all that can receive a shadow.
    depths: Option<[f64; 2]>,
}

/// They end with the first that would be larger than the sphere of `receivers`, which takes its place.
pub fn slices(
    settings: &Settings,
    view: &View,
    receivers: Option<(DVec3, f64)>,
) -> impl Iterator<Item = Slice> {
    let (count, distance) = (settings.whole(&COUNT) as i32, f64::from(settings.get(&DISTANCE)));
    (0..count).scan(Some(0.0), move |near: &mut Option<f64>, index| {
        let reach = distance / GROWTH.powi(count - 1 - index);
        let depths = [near.take()? / OVERLAP, reach];
        let (center, radius) = slice_sphere(view, depths[0], reach);
        if let Some((center, radius)) = receivers.filter(|all| all.1 < radius) {
            return Some(Slice { center, radius, reach: distance, depths: None });
        }
        *near = Some(reach);
        Some(Slice { center, radius, reach, depths: Some(depths) })
    })
}

impl Slice {
    pub fn depth_slack(&self) -> f64 {
        self.depths.map_or(0.1, |_| DEPTH_SLACK) * self.radius
    }

    /// Its lowest and highest corner along `axes`, from the eye. It fills only a part of its sphere.
    pub fn bounds(&self, view: &View, axes: DMat3) -> [DVec3; 2] {
        let Some(depths) = self.depths else {
            return [-self.radius, self.radius]
                .map(|side| axes.transpose() * (self.center - view.eye) + side);
        };
        let rays = [view.right + view.down, view.right - view.down]
            .map(|side| [view.forward + side, view.forward - side]);
        let corners = rays
            .as_flattened()
            .iter()
            .flat_map(|ray| depths.map(|depth| axes.transpose() * ray.as_dvec3() * depth));
        corners.fold([DVec3::MAX, DVec3::MIN], |[low, high], corner| [low.min(corner), high.max(corner)])
    }
}

/// The smallest sphere around the view between two depths.
fn slice_sphere(view: &View, near: f64, far: f64) -> (DVec3, f64) {
    // Rounded, or the last bits of the camera's axes would change the texels' size as it turns.
    let spread = (f64::from((view.right + view.down).length_squared()) * 256.0 + 0.5).round() / 256.0;
    let depth = far.min(0.5 * (near + far) * (1.0 + spread));
    (view.eye + view.forward.as_dvec3() * depth, ((far - depth).powi(2) + far * far * spread).sqrt())
}
