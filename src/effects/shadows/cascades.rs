//! Fits the cascades to the camera in every frame, and gives the views that their casters are drawn into.

use glam::{DMat3, DVec3, IVec2, Vec3};

use super::cache::Redraw;
use super::cascade::{Cascade, Reuse};
use super::knobs::Layout;
use super::projection::{Projection, STALE_TRAVEL, light_axes, light_from_world};
use super::splits::{Sphere, Split, splits};
use crate::frame::{CameraView, Rect, View};
use crate::shaders::shadows::MAX_CASCADES;
use crate::shaders::{ShadowUniforms, ViewUniforms};

const MOST: usize = MAX_CASCADES as usize;
/// Shadows fade out over this share of the last cascade's reach.
const FADE_SHARE: f32 = 0.25;

pub struct Cascades {
    layout: Layout,
    /// The sphere around all that can receive a shadow, if the world is that small.
    receivers: Option<Sphere>,
    cascades: [Cascade; MOST],
    /// The last frame's eye and light axes, unless nothing of that frame may be reused.
    previous: Option<(DVec3, DMat3)>,
}

/// What the cascades need in one frame.
#[derive(Default)]
pub struct Fit {
    pub uniforms: ShadowUniforms,
    /// The parts of the cache that are drawn again.
    pub static_views: [Option<(View, ViewUniforms)>; MOST],
    /// All that the camera sees.
    pub dynamic_views: [Option<(View, ViewUniforms)>; MOST],
    /// Texels by which each has just scrolled.
    pub scrolls: [IVec2; MOST],
}

impl Cascades {
    pub fn new(layout: Layout, receivers: Option<Sphere>) -> Self {
        Self { layout, receivers, cascades: Default::default(), previous: None }
    }

    /// Makes the next frame independent of all earlier ones.
    pub fn reset(&mut self) {
        *self = Self::new(self.layout, self.receivers);
    }

    /// Has all static casters drawn again in the next frame.
    pub fn invalidate(&mut self) {
        self.previous = None;
    }

    /// The same, spread over the next few frames.
    pub fn refresh_soon(&mut self) {
        self.cascades.iter_mut().for_each(|cascade| cascade.cache.refresh_soon(self.layout.size));
    }

    pub fn fit(&mut self, camera: &CameraView, to_light: Vec3) -> Fit {
        let (layout, axes, mut fit) = (self.layout, light_axes(to_light), Fit::default());
        let previous = self.previous.replace((camera.eye, axes));
        let backlog = |index: &usize| self.cascades[*index].cache.backlog;
        let stalest = (0..layout.count as usize).max_by(|a, b| backlog(a).total_cmp(&backlog(b)));

        for (index, split) in splits(layout, camera, self.receivers).enumerate() {
            let reuse = match previous {
                _ if !layout.is_cached() => Reuse::Never,
                None => Reuse::Nothing,
                Some(previous) => Reuse::Possible {
                    staleness: staleness(layout, &split, previous, (camera.eye, axes)),
                    is_stalest: stalest == Some(index),
                },
            };
            let redraw = self.cascades[index].follow(&split, axes, layout.size, reuse);
            let projection = Projection::new(&self.cascades[index], &split, layout, camera, axes);

            let (cascade, tile) = (index as u32, layout.tile(index as u32));
            let view = |texels: Rect| View { viewport: tile, scissor: texels.moved(tile.corner), cascade };
            let whole = Rect::of_size(tile.size);
            fit.static_views[index] = match redraw {
                Redraw::Nothing => None,
                Redraw::Uncached => Some((view(whole), projection.view_of_visible())),
                Redraw::All => Some((view(whole), projection.view_of_texels(whole))),
                Redraw::Band(part) | Redraw::Scroll(_, part) => {
                    Some((view(part), projection.view_of_texels(part)))
                }
            };
            fit.dynamic_views[index] =
                Some((view(projection.visible_texels()), projection.view_of_visible()));
            if let Redraw::Scroll(shift, _) = redraw {
                fit.scrolls[index] = shift;
            }
            // It fills the unused places too, so that shaders need not know how many there are.
            fit.uniforms.cascades[index..].fill(projection.lookup(tile, layout.atlas_size(), split.reach));
        }
        let reach = fit.uniforms.cascades[MOST - 1].reach;
        fit.uniforms = ShadowUniforms {
            light_from_world: light_from_world(axes),
            fade_start: (1.0 - FADE_SHARE) * reach,
            fade_rate: 1.0 / (FADE_SHARE * reach),
            is_drawn: 1,
            ..fit.uniforms
        };
        fit
    }
}

/// The share of a cascade's cache that goes stale between two frames, each given by its eye and its light axes.
fn staleness(
    layout: Layout,
    split: &Split,
    (old_eye, old): (DVec3, DMat3),
    (eye, new): (DVec3, DMat3),
) -> f64 {
    let by_age = 1.0 / f64::from(layout.cache_frames);
    let by_travel = old_eye.distance(eye) / (STALE_TRAVEL * split.reach);
    // Near the zenith the axes spin faster than the light moves.
    let turn = old.z_axis.distance(new.z_axis).max(old.x_axis.distance(new.x_axis));
    // All is redrawn in the time that the light's turning takes to move the cascade's edge by half a texel.
    let by_turning = turn * f64::from(layout.size);
    by_age.max(by_travel).max(by_turning)
}

#[cfg(test)]
mod tests {
    use glam::{UVec2, Vec2};

    use super::*;
    use crate::world::Pose;

    #[test]
    fn a_point_keeps_its_place_within_a_texel_as_the_camera_moves_far_from_the_origin() {
        let layout = Layout { count: 4, size: 2048, distance: 1600.0, cache_frames: 30 };
        let point = DVec3::new(500_000.3, 12.0, -500_000.7);
        let mut cascades = Cascades::new(layout, None);
        let mut within_texel = |step: u32| {
            let turn = f64::from(step) * 0.37;
            let forward = DVec3::new(turn.cos(), -0.2, turn.sin()).normalize();
            let pose = Pose {
                eye: point - forward * (5.0 + turn),
                forward,
                up: DVec3::Y,
                fov: 50.0,
                near: 0.1,
                trail: Default::default(),
            };
            let camera = CameraView::new(&pose, 1.6, UVec2::new(160, 100), Vec2::ZERO, 0.0);
            let (_, finest) =
                cascades.fit(&camera, Vec3::new(0.5, 0.4, 0.2).normalize()).dynamic_views[0].unwrap();
            let clip = finest.clip_from_world.project_point3((point - pose.eye).as_vec3());
            assert!(clip.abs().max_element() < 1.0 && clip.z > 0.0);
            clip.truncate() * layout.size as f32 / 2.0
        };
        let first = within_texel(0);
        for step in 1..20 {
            let moved = within_texel(step) - first;
            assert!((moved - moved.round()).length() < 0.01, "step {step}: {moved}");
        }
    }
}
