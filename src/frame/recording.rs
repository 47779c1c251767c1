//! One frame, as an effect sees it while recording.

use std::rc::Rc;

use glam::UVec3;

use super::{CameraView, Picture, Rect, Settings, SlotSet, Targets, ViewPass, Views};
use crate::gpu::{DescriptorSet, Image, Label, Pass, Recorder, RenderTarget};
use crate::shaders::EffectUniforms;
use crate::world::{Moment, World};

pub struct Frame<'a> {
    pub recorder: &'a mut Recorder,
    pub world: &'a World,
    pub settings: &'a Settings,
    pub targets: &'a Targets,
    pub camera: &'a CameraView,
    pub moment: &'a Moment,
    /// Descriptor set 0.
    pub set: &'a DescriptorSet,
    /// The outputs that a running effect makes, and the bindings of set 0 that one reads.
    pub active_outputs: SlotSet,
    pub bindings_read: SlotSet,
    /// What all effects have filled in, once they have been prepared.
    pub effects: EffectUniforms,
    /// Calls `Effect::draw_views` on every other running effect.
    pub draw_others: &'a dyn Fn(&Views, ViewPass, &mut Frame),
    /// Whose passes are being recorded.
    pub effect: &'static str,
    /// The effect whose views are being drawn. It is charged for the time, as `view_owner/effect`.
    pub view_owner: Option<&'static str>,
    /// Frames that this effect has recorded since a cut, a seek, a resize, or being switched on.
    pub age: u32,
    /// Whether a switch or a knob has changed since the last frame, so that cached views may be wrong.
    pub has_settings_changed: bool,
    /// Whether the last switch was made in the window, where refreshing is spread over some frames to avoid a hitch.
    pub is_amortized: bool,
    /// Whether the key light has moved too far since the last frame for a map to catch up row by row.
    pub has_light_jumped: bool,
    /// Seconds of the scene's clock since the last frame.
    pub time_step: f32,
    /// The latest linear picture. A post-process that draws a new one puts that here.
    pub picture: Rc<Picture>,
    /// Whether the Hi-Z pyramid has yet been built in this frame.
    pub has_hi_z: bool,
    /// Whether a pass has yet written values for the debug view.
    pub has_debug_values: bool,
}

/// The rows of a slowly changing map that are refreshed in one frame.
pub struct Rows {
    pub first: u32,
    pub stride: u32,
}

impl Rows {
    /// All rows within a few frames, of which this is the `age`th; `None` once they are done.
    pub fn catching_up(age: u32) -> Option<Self> {
        const FRAMES: u32 = 8;
        // In this order the rows that are done lie evenly among the rest.
        (age < FRAMES)
            .then(|| Self { first: age.reverse_bits() >> (u32::BITS - FRAMES.ilog2()), stride: FRAMES })
    }

    /// The invocations that cover these rows of `image`, whose height must be a multiple of the stride.
    pub fn of(&self, image: &Image) -> UVec3 {
        image.texels() / UVec3::new(1, self.stride, 1)
    }
}

impl Frame<'_> {
    /// Has every other effect draw its geometry into these views.
    pub fn draw_views(&mut self, views: &Views, pass: ViewPass) {
        if views.count > 0 {
            (self.draw_others)(views, pass, self);
        }
    }

    /// Whether this frame must be right in itself, with nothing carried over from the one before.
    pub fn needs_full_refresh(&self) -> bool {
        self.age == 0 && !self.is_amortized
    }

    /// Spreads a map's work evenly over `frames` frames. After a cut or a jump, all of it is due.
    pub fn rows_due(&self, frames: u32) -> Rows {
        if self.needs_full_refresh() || self.has_light_jumped {
            return Rows { first: 0, stride: 1 };
        }
        let catching_up = Rows::catching_up(self.age).filter(|_| self.is_amortized);
        catching_up.unwrap_or(Rows { first: self.age % frames, stride: frames })
    }

    pub fn transfer(&mut self, pass: &'static str) -> Pass<'_> {
        let label = self.label(pass);
        self.recorder.transfer(label)
    }

    pub fn compute(&mut self, pass: &'static str) -> Pass<'_> {
        let label = self.label(pass);
        self.recorder.compute(label).with_frame_set(self.set)
    }

    pub fn render<'s>(&'s mut self, pass: &'static str, target: &'s RenderTarget) -> Pass<'s> {
        let label = self.label(pass);
        self.recorder.render(label, target).with_frame_set(self.set)
    }

    /// A render pass over no more of `target` than these views draw.
    pub fn render_views<'s>(
        &'s mut self,
        pass: &'static str,
        target: &'s RenderTarget,
        views: &Views,
    ) -> Pass<'s> {
        let Rect { corner, size } = views.bounds();
        self.render(pass, target).within(corner, size)
    }

    fn label(&self, pass: &'static str) -> Label {
        match self.view_owner {
            Some(owner) => Label { owner, pass: self.effect },
            None => Label { owner: self.effect, pass },
        }
    }
}
