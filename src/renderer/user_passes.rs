//! The user's own full-screen passes, which follow tone mapping. Each is an effect to all but the renderer.
//!
//! They draw back and forth between the output and a spare image. Tone mapping begins on whichever side lets the
//! last of them end in the output, so a pass's time holds no copy.

use std::rc::Rc;

use ash::vk;
use glam::{Vec2, Vec4};

use crate::frame::{Frame, Setup};
use crate::gpu::{
    Blend, Depth, DescriptorSet, GraphicsDesc, Image, Load, Pipeline, RenderTarget, Result, Sampler,
};
use crate::sets;
use crate::shaders::{ShadertoyPush, UserPass};
use crate::world::Viewpoint;

pub const SUMMARY: &str = "Your own pass, from --pass";

pub struct UserPasses {
    passes: Vec<(&'static str, Pipeline)>,
    /// It is part of the pipelines' layout, so it outlasts a resize.
    sampler: Rc<Sampler>,
    /// The output, and then the spare image.
    sides: [Side; 2],
}

/// Draws into one image, and reads the other.
struct Side {
    target: RenderTarget,
    set: DescriptorSet,
}

impl UserPasses {
    /// `None` if the user has given none.
    pub fn new(setup: &Setup) -> Result<Option<Self>> {
        if setup.settings.passes().is_empty() {
            return Ok(None);
        }
        let info = Sampler::info(vk::Filter::LINEAR, vk::SamplerAddressMode::CLAMP_TO_EDGE);
        let sampler = Sampler::new(setup.gpu, "user pass", info)?;
        let sides = sides(setup, &sampler)?;
        let build = |pass: &Rc<UserPass>| {
            let desc = GraphicsDesc::fullscreen(&pass.shader, Depth::Ignore, Blend::Replace);
            Ok((pass.name, setup.graphics(pass.name, &sides[0].target, &[&sides[0].set], desc)?))
        };
        let passes = setup.settings.passes().iter().map(build).collect::<Result<_>>()?;
        Ok(Some(Self { passes, sampler, sides }))
    }

    pub fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.sides = sides(setup, &self.sampler)?;
        Ok(())
    }

    /// What tone mapping must draw into.
    pub fn first_target(&self, frame: &Frame) -> &RenderTarget {
        &self.sides[frame.settings.running_passes().count() % 2].target
    }

    pub fn record(&self, frame: &mut Frame) {
        let (settings, base, push) = (frame.settings, frame.effect, inputs(frame));
        let running = self.passes.iter().filter(|(name, _)| settings.is_on(name));
        for ((name, pipeline), still_to_come) in running.zip((0..settings.running_passes().count()).rev()) {
            let Side { target, set } = &self.sides[still_to_come % 2];
            frame.effect = name;
            frame.render("draw", target).run_with(pipeline, &[set], |cmd| cmd.push(&push).draw_fullscreen());
        }
        frame.effect = base;
    }
}

fn sides(setup: &Setup, sampler: &Rc<Sampler>) -> Result<[Side; 2]> {
    let output = &setup.targets.output;
    let spare = Image::new(setup.gpu, "spare output", output.desc)?;
    let side = |written, read| -> Result<_> {
        let inputs = sets::pass::Draw {
            headroom_picture: read,
            headroom_depth: &setup.targets.gbuffer.depth,
            headroom_sampler: sampler,
        };
        let target = setup.target("user pass", written, Load::Discard)?;
        Ok(Side { target, set: setup.set("user pass", &inputs)? })
    };
    Ok([side(output, &spare)?, side(&spare, output)?])
}

/// All follow the scene's clock, so that a frame is the same however it was reached.
fn inputs(frame: &Frame) -> ShadertoyPush {
    let (camera, moment, date) = (frame.camera, frame.moment, frame.world.scene.clock.date);
    // Shadertoy counts months from 0.
    let (month, seconds) = (f32::from(date.month) - 1.0, (3600.0 * moment.hour) as f32);
    ShadertoyPush {
        date: Vec4::new(date.year.into(), month, date.day.into(), seconds),
        size: frame.targets.output.size().as_vec2(),
        half_view: Vec2::new(camera.right.length(), camera.down.length()),
        jitter: camera.jitter,
        near: camera.near,
        time: moment.time as f32,
        time_step: if frame.time_step > 0.0 { frame.time_step } else { Viewpoint::FRAME_SECONDS as f32 },
        frame: (moment.time / Viewpoint::FRAME_SECONDS).round() as i32,
    }
}

/// In charts. The same name always has the same one.
pub fn color_of(name: &str) -> [u8; 3] {
    const COLORS: [[u8; 3]; 5] =
        [[226, 74, 160], [150, 96, 236], [0, 186, 170], [240, 120, 110], [172, 190, 40]];
    COLORS[crc32fast::hash(name.as_bytes()) as usize % COLORS.len()]
}
