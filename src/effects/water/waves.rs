//! Turns the spectrum into the sea's surface in every frame, by an inverse fast Fourier transform (FFT). Tessendorf,
//! "Simulating Ocean Water", 2001.

use std::f32::consts::PI;
use std::rc::Rc;

use ash::vk::{BufferUsageFlags, Format};
use glam::{DVec2, Vec3Swizzles, Vec4};

use crate::frame::{Frame, HDR, Kernel, Knob, Setup};
use crate::gpu::{Access, Buffer, Image, ImageDesc, Result};
use crate::sets;
use crate::shaders::water::{self, WAVE_CASCADES};
use crate::shaders::{WaveUniforms, spec};
use crate::world::Scene;
use crate::world::spectrum::{Spectrum, tile_metres};

pub static GRID: Knob = Knob::quality(
    "water.grid",
    "Size of the FFT of each wave cascade",
    32.0..=512.0,
    [64.0, 128.0, 256.0, 256.0, 512.0],
)
.powers_of_two();

/// Displacements and slopes each take one transform of two complex numbers.
const TRANSFORMS: u32 = 2;
const LACE_TEXELS: u32 = 512;

pub struct Waves {
    pub uniforms: Rc<Buffer>,
    pub displacements: Rc<Image>,
    pub slopes: Rc<Image>,
    /// The pattern of their foam.
    pub lace: Rc<Image>,
    /// Four standard deviations of the surface, in metres. Hardly any crest is so high.
    pub significant_height: f32,
    rows: Kernel,
    columns: Kernel,
}

impl Waves {
    pub fn new(setup: &Setup) -> Result<Self> {
        let (gpu, grid) = (setup.gpu, setup.settings.whole(&GRID));
        let tiles = |format| ImageDesc::square(format, grid).layers(WAVE_CASCADES);
        let precise = tiles(Format::R32G32B32A32_SFLOAT);
        let amplitudes = sharpened(&setup.world.scene, grid);
        let spectrum = Image::upload(gpu, "wave spectrum", precise, &amplitudes)?;
        let halfway =
            Image::new(gpu, "waves, rows transformed", precise.layers(TRANSFORMS * WAVE_CASCADES).storage())?;
        let displacements = Image::new(gpu, "wave displacements", tiles(HDR).storage())?;
        let slopes = Image::new(gpu, "wave slopes", tiles(HDR).storage().mips(u32::MAX))?;
        let pattern = ImageDesc::square(Format::R8G8B8A8_UNORM, LACE_TEXELS).storage().mips(u32::MAX);
        let lace = Image::new(gpu, "foam lace", pattern)?;
        setup.bake(&water::LACE_COMP, &lace, &())?;
        let rows = sets::water::Rows { spectrum: &spectrum, halfway: &halfway };
        let columns =
            sets::water::Columns { halfway: &halfway, displacements: &displacements, slopes: &slopes };
        Ok(Self {
            uniforms: Buffer::new::<WaveUniforms>(gpu, "wave uniforms", 1, BufferUsageFlags::UNIFORM_BUFFER)?,
            rows: setup.specialized_kernel(&water::ROWS_COMP, &rows, &[spec::SIZE.set(grid)])?,
            columns: setup.specialized_kernel(&water::COLUMNS_COMP, &columns, &[spec::SIZE.set(grid)])?,
            displacements,
            slopes,
            lace,
            significant_height: 4.0 * amplitudes.iter().map(|wave| wave.length_squared()).sum::<f32>().sqrt(),
        })
    }

    pub fn simulate(&self, frame: &mut Frame) {
        let grid = self.slopes.size().x;
        let lines = [grid * grid / water::FFT_WORKGROUP_VALUES, TRANSFORMS, WAVE_CASCADES];
        frame.compute("simulate").dispatch_groups(&self.rows, &(), lines);
        frame.compute("simulate").dispatch_groups(&self.columns, &(), lines);

        let tiles = std::array::from_fn(|cascade| {
            let per_metre = 1.0 / f64::from(tile_metres(cascade as u32));
            let eye = (frame.camera.eye.xz() * per_metre).rem_euclid(DVec2::ONE);
            eye.extend(per_metre).as_vec3().extend(0.5 / grid as f32)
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

/// Linear filtering flattens the short waves of a coarse grid. This makes up for it with the least squared error.
fn sharpened(scene: &Scene, grid: u32) -> Vec<Vec4> {
    let gain = |index: u32| {
        let half_step = PI * index.min(grid - index) as f32 / grid as f32;
        let sinc = if index == 0 { 1.0 } else { half_step.sin() / half_step };
        3.0 * sinc * sinc / (2.0 + (2.0 * half_step).cos())
    };
    let texels = (0..).zip(Spectrum::of(scene).texels(grid));
    texels.map(|(index, texel)| texel * gain(index % grid) * gain(index / grid % grid)).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use glam::DVec3;
    use half::f16;

    use super::super::Water;
    use super::*;
    use crate::renderer::testing::Rig;
    use crate::shaders::common::GRAVITY;
    use crate::shaders::common::TIME_PERIOD;

    const GRID: usize = 64;
    const TIME: f64 = 12.5;

    /// Height and slope at one texel, summed wave by wave.
    fn direct_dft(spectrum: &[Vec4], cascade: usize, texel: DVec2) -> (f64, DVec2) {
        let (tile, period) = (f64::from(tile_metres(cascade as u32)), f64::from(TIME_PERIOD));
        let signed = |index: usize| ((index + GRID / 2) % GRID) as f64 - (GRID / 2) as f64;
        let waves = spectrum[cascade * GRID * GRID..][..GRID * GRID].iter().enumerate();
        waves.fold((0.0, DVec2::ZERO), |(height, slope), (index, amplitudes)| {
            let k = DVec2::new(signed(index % GRID), signed(index / GRID)) * TAU / tile;
            let hertz = ((f64::from(GRAVITY) * k.length()).sqrt() / TAU * period).round() / period;
            let phase = k.dot(texel * tile / GRID as f64) - TAU * hertz * TIME;
            // A wave and its conjugate add up to twice its real part.
            let wave = 2.0 * amplitudes.truncate().truncate().as_dvec2().rotate(DVec2::from_angle(phase));
            (height + wave.x, slope - k * wave.y)
        })
    }

    #[test]
    fn a_small_boat_rises_and_falls_with_the_gpus_sea() {
        let boat = "[[object]]\nid = 'boat'\nfloat = 0.5\nshape = { kind = 'box' }";
        let mut rig = Rig::of(
            &format!("[wind]\nspeed = 12\n[water]\nfetch = 100000\n{boat}"),
            &["water"],
            &[("water.grid", GRID as f64)],
        );
        let (mut missed, mut whole) = (0.0, 0.0);
        for time in (0..20).map(|step| 1.7 * f64::from(step)) {
            rig.draw(DVec3::Y * 9.0, DVec3::X * 30.0, time);
            let texels = rig.effect::<Water>().waves.displacements.download::<[u16; 4]>().unwrap();
            let sea: f64 =
                texels.iter().step_by(GRID * GRID).map(|origin| f16::from_bits(origin[2]).to_f64()).sum();
            let world = &rig.renderer.world;
            missed += (world.transform(&world.actors[0], time).translation.y - sea).powi(2);
            whole += sea * sea;
        }
        assert!(missed < 0.2 * whole, "it misses {missed} of {whole}");
    }

    #[test]
    fn the_gpus_fft_equals_a_direct_dft() {
        let mut rig = Rig::of(
            "[wind]\nspeed = 10\n[water]\nfetch = 100000",
            &["water"],
            &[("water.grid", GRID as f64)],
        );
        rig.draw(DVec3::Y * 9.0, DVec3::X * 30.0, TIME);
        let waves = &rig.effect::<Water>().waves;
        let [displacements, slopes] =
            [&waves.displacements, &waves.slopes].map(|image| image.download::<[u16; 4]>().unwrap());
        let spectrum = sharpened(&rig.renderer.world.scene, GRID as u32);
        let number = |bits| f16::from_bits(bits).to_f64();

        let mut tallest: f64 = 0.0;
        for index in (0..displacements.len()).step_by(97) {
            let texel = DVec2::new((index % GRID) as f64, (index / GRID % GRID) as f64);
            let (height, slope) = direct_dft(&spectrum, index / (GRID * GRID), texel);
            let [x, z, ..] = slopes[index].map(number);
            assert!((number(displacements[index][2]) - height).abs() < 0.004, "height at texel {index}");
            assert!(slope.abs_diff_eq(DVec2::new(x, z), 0.002), "slope at texel {index}");
            tallest = tallest.max(height);
        }
        assert!(tallest > 0.5, "the sea is flat");
    }
}
