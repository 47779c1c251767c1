//! A tile of caustics: the sunlight that the finest waves focus on a level bed.

use std::rc::Rc;

use glam::UVec2;

use super::waves::Waves;
use crate::frame::{Frame, HDR, Knob, Setup};
use crate::gpu::{
    Access, Blend, Depth, DescriptorSet, GraphicsDesc, Image, ImageDesc, Load, Pipeline, RenderTarget, Result,
};
use crate::sets;
use crate::shaders::CausticPush;
use crate::shaders::water::{self, CAUSTIC_MARGIN};

pub static TEXELS: Knob = Knob::quality(
    "water.caustics",
    "Resolution of the tile of caustics, which is drawn only under water",
    64.0..=1024.0,
    [128.0, 256.0, 512.0, 512.0, 1024.0],
)
.powers_of_two();

const TEXELS_PER_CELL: u32 = 3;

pub struct Caustics {
    pub tile: Rc<Image>,
    /// An attachment can have only one level.
    drawn: Rc<Image>,
    target: RenderTarget,
    set: DescriptorSet,
    pipeline: Pipeline,
}

impl Caustics {
    pub fn new(setup: &Setup, waves: &Waves) -> Result<Self> {
        let desc = ImageDesc::square(HDR, setup.settings.whole(&TEXELS));
        let drawn = Image::new(setup.gpu, "caustics", desc.attachment())?;
        let target = setup.target("caustics", &drawn, Load::Clear([0.0; 4]))?;
        let set = setup.set("caustics", &sets::water::Caustics { slopes: &waves.slopes })?;
        let beams = GraphicsDesc {
            depth: Depth::Ignore,
            blend: Blend::Over,
            ..GraphicsDesc::new(&water::CAUSTICS_VERT, Some(&water::CAUSTICS_FRAG))
        };
        Ok(Self {
            pipeline: setup.graphics("caustics", &target, &[&set], beams)?,
            tile: Image::new(setup.gpu, "caustics, with mips", desc.mips(u32::MAX))?,
            drawn,
            target,
            set,
        })
    }

    pub fn draw(&self, frame: &mut Frame) {
        let size = self.tile.size();
        let cells = size.x / TEXELS_PER_CELL;
        let push = CausticPush { cells, margin: (cells as f32 * CAUSTIC_MARGIN).ceil() as u32 };
        let vertices = 6 * (cells + 2 * push.margin).pow(2);
        frame
            .render("caustics", &self.target)
            .run_with(&self.pipeline, &[&self.set], |cmd| cmd.push(&push).draw(vertices));
        let pass = frame.transfer("caustics").image(&self.drawn, Access::TransferRead);
        pass.image(&self.tile, Access::TransferWrite).run(|cmd| {
            cmd.copy_texels((&self.drawn, UVec2::ZERO), (&self.tile, UVec2::ZERO), size);
            cmd.generate_mips(&self.tile);
        });
    }
}
