//! Nested grids of probes around the eye. The GPU chooses which to trace in each frame, from the surfaces in view.

use std::rc::Rc;

use ash::vk::BufferUsageFlags as Usage;
use glam::{DVec3, Vec3};

use crate::frame::{Frame, Kernel, Knob, Setup};
use crate::gpu::{Buffer, Result};
use crate::sets;
use crate::shaders::indirect::{self, MAX_PROBE_LEVELS, PROBES_ACROSS, PROBES_HIGH};
use crate::shaders::{IndirectUniforms, Probe, ProbeChoicePush, ProbeLevel, ProbeTracePush, spec};

pub static SPACING: Knob = Knob::quality(
    "indirect.spacing",
    "Metres between the nearest probes; lower is finer",
    0.25..=8.0,
    [3.0, 1.5, 1.0, 0.75, 0.75],
);
pub static LEVELS: Knob = Knob::quality(
    "indirect.levels",
    "Number of grids of probes, each with twice the spacing and range of the last",
    1.0..=MAX_PROBE_LEVELS as f64,
    [2.0, 3.0, 4.0, 5.0, 5.0],
)
.whole();
pub static RAYS: Knob = Knob::quality(
    "indirect.rays",
    "Rays for each of a probe's 64 directions",
    1.0..=8.0,
    [1.0, 1.0, 2.0, 4.0, 6.0],
)
.whole();
pub static PERIOD: Knob = Knob::quality(
    "indirect.keep",
    "Most frames for which a probe in view is kept before it is traced again; lower is finer",
    8.0..=512.0,
    [512.0, 256.0, 128.0, 64.0, 64.0],
)
.whole()
.seen_in_motion();

/// Each time that the key light has turned by this many radians, an epoch begins. No probe is used for more than two.
const EPOCH_TURN: f32 = 0.03;
/// In cells. Floors and walls tend to lie at round numbers, and a probe must not lie in one.
const GRID_SHIFT: DVec3 = DVec3::new(0.381, 0.617, 0.293);
/// The picture is searched for the probes that it needs at about this many rows.
const SEARCHED_ROWS: u32 = 120;
/// A dispatch's three sizes, and how many probes were wanted.
const NOTHING_DUE: [u32; 4] = [0, 1, 1, 0];

pub struct Probes {
    pub buffer: Rc<Buffer>,
    groups: Rc<Buffer>,
    spacing: f64,
    level_count: u32,
    frame_number: u32,
    /// Its number, and where the key light was when it began.
    epoch: (u32, Vec3),
    /// To choose and to trace; `None` in a world without objects.
    kernels: Option<[Kernel; 2]>,
}

impl Probes {
    pub fn new(setup: &Setup) -> Result<Self> {
        let (gpu, settings, has_objects) = (setup.gpu, setup.settings, setup.world.object_bounds.is_some());
        let level_count = settings.whole(&LEVELS);
        let count = if has_objects { level_count * PROBES_ACROSS * PROBES_HIGH * PROBES_ACROSS } else { 1 };
        let (probes, due) = (
            &Buffer::storage::<Probe>(gpu, "probes", count)?,
            &Buffer::storage::<u32>(gpu, "probes due", count)?,
        );
        let groups = Buffer::new::<[u32; 4]>(
            gpu,
            "probes to trace",
            1,
            Usage::STORAGE_BUFFER | Usage::INDIRECT_BUFFER,
        )?;
        let kernels = || -> Result<_> {
            let (set, rays) =
                (sets::indirect::Trace { probes, due }, spec::RAYS_A_TEXEL.set(settings.whole(&RAYS)));
            Ok([
                setup.kernel(
                    &indirect::CHOOSE_COMP,
                    &sets::indirect::Choose { probes, due, groups: &groups },
                )?,
                setup.specialized_kernel(&indirect::TRACE_COMP, &set, &[rays])?,
            ])
        };
        Ok(Self {
            kernels: has_objects.then(kernels).transpose()?,
            buffer: probes.clone(),
            spacing: f64::from(settings.get(&SPACING)) * setup.world.staging.scale,
            frame_number: 0,
            epoch: (0, Vec3::ZERO),
            groups,
            level_count,
        })
    }

    pub fn are_needed(&self) -> bool {
        self.kernels.is_some()
    }

    pub fn grids(&self, eye: DVec3) -> IndirectUniforms {
        let levels = std::array::from_fn(|level| {
            let spacing = self.spacing * f64::from(1 << level);
            let at = eye / spacing + GRID_SHIFT;
            // Only the low bits of a cell's number matter.
            let eye_cell = at.floor().as_i64vec3().as_ivec3();
            ProbeLevel {
                eye_cell,
                spacing: spacing as f32,
                eye_in_cell: (at - at.floor()).as_vec3(),
                unused: 0.0,
            }
        });
        IndirectUniforms { levels, level_count: self.level_count, pixel_step: 0 }
    }

    pub fn renew(&mut self, frame: &mut Frame) {
        let Some([choose, trace]) = &self.kernels else { return };
        let to_light = frame.moment.key_light().direction;
        if frame.age == 0 || frame.has_settings_changed {
            frame.transfer("probes").fill(&self.buffer, 0);
            (self.frame_number, self.epoch) = (0, (0, to_light));
        }
        let turns = (self.epoch.1.distance(to_light) / EPOCH_TURN) as u32;
        if turns > 0 {
            self.epoch = (self.epoch.0.wrapping_add(turns.min(2)), to_light);
        }
        self.frame_number = self.frame_number.wrapping_add(1).max(1);

        let (size, epoch) = (frame.camera.size, self.epoch.0);
        let stride = size.y.div_ceil(SEARCHED_ROWS);
        let push = ProbeChoicePush {
            frame_number: self.frame_number,
            epoch,
            period: frame.settings.whole(&PERIOD),
            stride,
        };
        frame.transfer("probes").update(&self.groups, &NOTHING_DUE);
        frame.compute("probes").dispatch(choose, &push, ((size + stride - 1) / stride).extend(1));
        frame.compute("probes").dispatch_indirect(trace, &ProbeTracePush { epoch }, &self.groups);
    }
}
