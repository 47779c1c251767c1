//! A depth map of the lowest object over each spot of ground near the eye, which keeps plants from growing through
//! floors and paths. `shaders/common/overhead.glsl` reads it.

use std::rc::Rc;

use glam::{DVec3, Mat4, Vec4};

use crate::frame::{Frame, Plan, Setup, VIEW_DEPTH, View, ViewPass, Views, view_uniforms};
use crate::gpu::{Image, ImageDesc, Load, RenderTarget, Result};
use crate::shaders::ViewUniforms;
use crate::shaders::common::OVERHEAD_DEPTH;

const TEXELS: u32 = 1024;
/// The map follows the eye in steps of this many metres, so that it is seldom drawn again.
const STEP: DVec3 = DVec3::new(20.0, 64.0, 20.0);

pub struct Overhead {
    pub depth: Rc<Image>,
    clear: RenderTarget,
    target: RenderTarget,
    width: f32,
    center: DVec3,
    /// In a frame in which it must be drawn again.
    due: Option<Views>,
}

impl Overhead {
    /// A step must be a whole number of texels of a map `width` metres across, or its edges would shift.
    pub fn new(setup: &Setup, width: f32) -> Result<Self> {
        let desc = ImageDesc::square(VIEW_DEPTH, TEXELS).attachment();
        let depth = Image::new(setup.gpu, "overhead depth", desc)?;
        Ok(Self {
            clear: setup.target("overhead depth, cleared", &depth, Load::Clear([0.0; 4]))?,
            target: setup.target("overhead depth", &depth, Load::Keep)?,
            depth,
            width,
            center: DVec3::ZERO,
            due: None,
        })
    }

    /// Gives the `map` of `clearance_at`: the eye from the map's centre, and the map's width.
    pub fn follow_eye(&mut self, frame: &Frame, plan: &mut Plan) -> Vec4 {
        let center = (frame.camera.eye / STEP).round() * STEP;
        let eye = (frame.camera.eye - center).as_vec3();
        let has_moved = std::mem::replace(&mut self.center, center) != center;
        self.due = (has_moved || frame.age == 0 || frame.has_settings_changed).then(|| {
            // Straight up, so that the lowest thing is the nearest.
            let [x, z] = [Vec4::X, Vec4::Y].map(|axis| axis * 2.0 / self.width);
            let upwards = Mat4::from_cols(x, -Vec4::Z / OVERHEAD_DEPTH, z, Vec4::new(0.0, 0.0, 0.5, 1.0));
            let view = view_uniforms(upwards * Mat4::from_translation(eye));
            let uniforms = ViewUniforms { texel_metres: self.width / TEXELS as f32, ..view };
            plan.add_views([(View::covering(&self.target), uniforms)])
        });
        eye.extend(self.width)
    }

    pub fn draw_if_due(&self, frame: &mut Frame) {
        if let Some(views) = &self.due {
            frame.render("clear", &self.clear).run(|_| {});
            frame.draw_views(views, ViewPass::Occluders(&self.target));
        }
    }
}
