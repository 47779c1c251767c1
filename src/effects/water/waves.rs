//! Turns the spectrum into the sea's surface, every frame, by an inverse FFT.

use std::rc::Rc;

use ash::vk::{BufferUsageFlags, Format};
use glam::{DVec2, Vec3Swizzles};

use super::spectrum::{Spectrum, tile_metres};
use crate::frame::shared::HDR;
use crate::frame::{Frame, Kernel, Knob, Setup};
use crate::gpu::{Access, Buffer, Image, ImageDesc, Result};
use crate::shaders::WaveUniforms;
use crate::shaders::water::{self, WAVE_CASCADES};

pub static GRID: Knob = Knob::quality(
    "water.grid",
    "Waves across each cascade's FFT",
    32.0..=512.0,
    [64.0, 128.0, 128.0, 256.0, 512.0],
)
.powers_of_two();

/// Displacements and slopes each take one transform of two complex numbers.
const TRANSFORMS: u32 = 2;

pub struct Waves {
    pub uniforms: Rc<Buffer>,
    pub displacements: Rc<Image>,
    pub slopes: Rc<Image>,
    rows: Kernel,
    columns: Kernel,
}

impl Waves {
    pub fn new(setup: &Setup) -> Result<Self> {
        let (gpu, grid) = (setup.gpu, setup.settings.whole(&GRID));
        let tiles = |format| ImageDesc::square(format, grid).layers(WAVE_CASCADES);
        let precise = tiles(Format::R32G32B32A32_SFLOAT);
        let spectrum =
            Image::upload(gpu, "wave spectrum", precise, &Spectrum::of(&setup.world.scene).texels(grid))?;
        let halfway =
            Image::new(gpu, "waves, rows transformed", precise.layers(TRANSFORMS * WAVE_CASCADES).storage())?;
        let displacements = Image::new(gpu, "wave displacements", tiles(HDR).storage())?;
        let slopes = Image::new(gpu, "wave slopes", tiles(HDR).storage().mips(u32::MAX))?;
        let columns = [halfway.sampled(), displacements.written(), slopes.written()];
        Ok(Self {
            uniforms: Buffer::new::<WaveUniforms>(gpu, "wave tiles", 1, BufferUsageFlags::UNIFORM_BUFFER)?,
            rows: setup.specialized_kernel(
                &water::ROWS_COMP,
                &[spectrum.sampled(), halfway.written()],
                &[grid],
            )?,
            columns: setup.specialized_kernel(&water::COLUMNS_COMP, &columns, &[grid])?,
            displacements,
            slopes,
        })
    }

    pub fn simulate(&self, frame: &mut Frame) {
        let grid = self.slopes.size().x;
        let lines = [grid, TRANSFORMS, WAVE_CASCADES];
        frame.compute("simulate").dispatch_groups(&self.rows, &(), lines);
        frame.compute("simulate").dispatch_groups(&self.columns, &(), lines);

        let tiles = std::array::from_fn(|cascade| {
            let per_metre = 1.0 / f64::from(tile_metres(cascade as u32));
            // A texel's value belongs at its middle.
            let eye = (frame.view.eye.xz() * per_metre).rem_euclid(DVec2::ONE) + 0.5 / f64::from(grid);
            eye.extend(per_metre).as_vec3().extend(0.0)
        });
        frame
            .transfer("simulate")
            .image(&self.slopes, Access::TransferWrite)
            .buffer(&self.uniforms, Access::TransferWrite)
            .run(|cmd| {
                cmd.generate_mips(&self.slopes);
                cmd.update(&self.uniforms, &[WaveUniforms { tiles }]);
            });
    }
}
