//! Views: how an effect has the world drawn from somewhere else than the camera.
//!
//! It adds its views to the `Plan` in `Effect::prepare`, and later calls `Frame::draw_views`. Every other effect that
//! has geometry for such a pass then culls it for all those views at once, and draws it.

use ash::vk::Format;
use glam::{Mat4, UVec2, Vec4};

use super::GBuffer;
use crate::gpu::{Commands, RenderTarget};
use crate::shaders::ViewUniforms;
use crate::shaders::common::MAX_LANES;

/// The format of every depth-only view, so that one pipeline draws into them all.
pub const VIEW_DEPTH: Format = Format::D16_UNORM;

/// What is wanted, and where it goes.
#[derive(Clone, Copy)]
pub enum ViewPass<'a> {
    /// The depth of everything that casts shadows.
    Shadow(&'a RenderTarget, Mobility),
    /// The depth of the scene's static models and shapes, without land, plants or animals.
    Occluders(&'a RenderTarget),
    /// The same of those that move.
    MovingOccluders(&'a RenderTarget),
    /// The surfaces of all the scene's models and shapes, from one view.
    Surfaces(&'a GBuffer),
}

/// Static casters are drawn apart from dynamic ones, so that their depth can be cached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mobility {
    Static,
    Dynamic,
}

/// The most views that are drawn together, and the metres from the eye beyond which they need nothing.
#[derive(Clone, Copy, Default)]
pub struct ViewLimits {
    pub count: u32,
    pub range: f32,
}

/// In texels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub corner: UVec2,
    pub size: UVec2,
}

#[derive(Clone, Copy, Default)]
pub struct View {
    /// The part of the target that its clip space covers, and the part of that which is drawn.
    pub viewport: Rect,
    pub scissor: Rect,
    /// Among nested views of one light, 0 for the finest.
    pub cascade: u32,
}

/// Views of one target, finest first, which are culled and drawn together. A view's place among them is its lane.
#[derive(Clone, Copy, Default)]
pub struct Views {
    /// Where lane 0 is in `frame.views`. The others follow it.
    pub first: u32,
    pub count: u32,
    pub(super) lanes: [View; MAX_LANES as usize],
}

impl Rect {
    pub fn of_size(size: UVec2) -> Self {
        Self { corner: UVec2::ZERO, size }
    }

    pub fn moved(self, by: UVec2) -> Self {
        Self { corner: self.corner + by, ..self }
    }
}

impl View {
    pub fn covering(target: &RenderTarget) -> Self {
        let whole = Rect::of_size(target.size);
        Self { viewport: whole, scissor: whole, cascade: 0 }
    }
}

impl Views {
    pub fn iter(&self) -> impl Iterator<Item = &View> {
        self.lanes[..self.count as usize].iter()
    }

    /// Those that are finer than `cascade`, and the rest.
    pub fn split_at(&self, cascade: u32) -> [Self; 2] {
        let finer = self.iter().filter(|view| view.cascade < cascade).count() as u32;
        let mut rest = Self { first: self.first + finer, count: self.count - finer, ..*self };
        rest.lanes.rotate_left(finer as usize);
        [Self { count: finer, ..*self }, rest]
    }

    /// Calls `draw` with each lane, after setting its viewport and scissor.
    pub fn for_each(&self, cmd: &mut Commands, mut draw: impl FnMut(&mut Commands, u32)) {
        for (lane, View { viewport, scissor, .. }) in (0..).zip(self.iter()) {
            draw(cmd.viewport(viewport.corner, viewport.size).scissor(scissor.corner, scissor.size), lane);
        }
    }

    /// Around all that they draw. A render pass must have at least a texel.
    pub(super) fn bounds(&self) -> Rect {
        let corner = self.iter().map(|view| view.scissor.corner).reduce(UVec2::min).unwrap_or_default();
        let end =
            self.iter().map(|view| view.scissor.corner + view.scissor.size).fold(corner + 1, UVec2::max);
        Rect { corner, size: end - corner }
    }
}

/// Planes by Gribb and Hartmann, "Fast Extraction of Viewing Frustum Planes", 2001.
pub fn view_uniforms(clip_from_world: Mat4) -> ViewUniforms {
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
    let normalize = |plane: Vec4| match plane.truncate().length() {
        // An infinite far plane holds everything.
        0.0 => Vec4::W * f32::MAX,
        length => plane / length,
    };
    let planes = [w + x, w - x, w + y, w - y, z, w - z].map(normalize);
    ViewUniforms { clip_from_world, planes, ..ViewUniforms::default() }
}
