//! Culls the instances and chooses their levels of detail, in four dispatches that end in draw commands.

use std::ops::Range;
use std::rc::Rc;

use ash::vk::BufferUsageFlags as Usage;
use glam::UVec2;

use super::animator::Poses;
use super::catalogue::Catalogue;
use super::extras::Extras;
use super::{clusters, crowds};
use crate::frame::{Frame, Kernel, Knob, Setup, Views};
use crate::gpu::{Buffer, DescriptorSet, Result};
use crate::sets;
use crate::shaders::common::{CAMERA_VIEW, MAX_LANES, OCCLUSION_NONE, OCCLUSION_SECOND_PHASE};
use crate::shaders::{DrawCommand, ObjectCullPush, ObjectMotion, ObjectSlot, objects};

pub static TOLERANCE: Knob = Knob::quality(
    "objects.error",
    "Screen-space error allowed for a LOD, in pixels; lower is finer",
    0.0..=8.0,
    [3.0, 2.0, 0.5, 0.3, 0.0],
);

pub struct Culling {
    pub instances: Rc<Buffer>,
    pub motions: Rc<Buffer>,
    /// Those of each lane in turn, for whichever views were culled last.
    pub commands: Rc<Buffer>,
    /// What the vertex shaders read.
    pub set: DescriptorSet,
    pub slot_count: u32,
    slots: Rc<Buffer>,
    seen: Rc<Buffer>,
    instance_count: u32,
    /// They come first.
    moving_count: u32,
    batch_count: u32,
    surface_draws: u32,
    depth_draws: u32,
    cull: Kernel,
    start: Kernel,
    list: Kernel,
    command: Kernel,
    sorting: Option<Sorting>,
}

/// For the batches that are blended.
struct Sorting {
    instances: Range<u32>,
    steps: u32,
    sort: Kernel,
}

impl Culling {
    pub fn new(setup: &Setup, catalogue: &Catalogue, poses: &Poses, extras: &Extras) -> Result<Self> {
        let (gpu, lanes) = (setup.gpu, MAX_LANES);
        let [instance_count, surface_draws, depth_draws] =
            [catalogue.instances.len(), catalogue.surface_draws.len(), catalogue.depth_draws.len()]
                .map(|n| n as u32);
        let instances = Buffer::upload(gpu, "object instances", &catalogue.instances, Usage::STORAGE_BUFFER)?;
        let batches = Buffer::upload(gpu, "object batches", &catalogue.batches, Usage::STORAGE_BUFFER)?;
        let draws: Vec<_> =
            catalogue.surface_draws.iter().chain(&catalogue.depth_draws).map(|entry| entry.draw).collect();
        let draws = Buffer::upload(gpu, "object draws", &draws, Usage::STORAGE_BUFFER)?;
        let ranges = Buffer::upload(gpu, "object index ranges", &catalogue.ranges, Usage::STORAGE_BUFFER)?;
        let clusters = clusters::around(&catalogue.boxes);
        let clusters = Buffer::upload(gpu, "object clusters", &clusters, Usage::STORAGE_BUFFER)?;

        let motions = &Buffer::storage::<ObjectMotion>(gpu, "objects' motions", catalogue.moving)?;
        let slots = Buffer::storage::<ObjectSlot>(gpu, "object slots", catalogue.slot_count * lanes)?;
        let choices = Buffer::storage::<u32>(gpu, "object slot indices", instance_count * lanes)?;
        let listed = Buffer::storage::<u32>(gpu, "visible objects", instance_count * lanes)?;
        let usage = Usage::STORAGE_BUFFER | Usage::INDIRECT_BUFFER;
        let commands = Buffer::new::<DrawCommand>(
            gpu,
            "object draw commands",
            (2 * surface_draws).max(depth_draws * lanes),
            usage,
        )?;
        let [instances, batches, slots, choices, listed] = [&instances, &batches, &slots, &choices, &listed];
        let seen = Buffer::storage::<u32>(gpu, "objects seen", instance_count)?;
        let hi_z = &setup.frame_set.hi_z;
        let cull = sets::objects::Cull {
            instances,
            batches,
            slots,
            choices,
            motions,
            clusters: &clusters,
            seen: &seen,
            hi_z,
        };
        let start = sets::objects::Start { instances, batches, slots, choices, motions };
        let list = sets::objects::List { instances, batches, slots, choices, motions, listed };
        let command = sets::objects::Command {
            instances,
            batches,
            slots,
            choices,
            motions,
            draws: &draws,
            ranges: &ranges,
            commands: &commands,
        };
        let sorting = sorted_instances(catalogue).map(|(range, most)| {
            let keys = &Buffer::storage::<UVec2>(gpu, "object sort keys", 2 * range.len() as u32)?;
            let set = sets::objects::Sort { instances, batches, slots, choices, motions, listed, keys };
            let steps = 1 + most.next_power_of_two().ilog2().div_ceil(objects::SORT_WAY_BITS);
            setup.kernel(&objects::SORT_COMP, &set).map(|sort| Sorting { instances: range, steps, sort })
        });
        let draw = sets::objects::Draw {
            instances,
            slots,
            listed,
            motions,
            posed: &poses.vertices,
            extras: &extras.buffer,
        };
        Ok(Self {
            sorting: sorting.transpose()?,
            cull: setup.kernel(&objects::CULL_COMP, &cull)?,
            start: setup.kernel(&objects::START_COMP, &start)?,
            list: setup.kernel(&objects::LIST_COMP, &list)?,
            command: setup.kernel(&objects::COMMAND_COMP, &command)?,
            set: setup.set("objects", &draw)?,
            motions: motions.clone(),
            slot_count: catalogue.slot_count,
            instances: instances.clone(),
            commands,
            slots: slots.clone(),
            seen,
            instance_count,
            moving_count: catalogue.moving,
            batch_count: catalogue.batches.len() as u32,
            surface_draws,
            depth_draws,
        })
    }

    pub fn for_surfaces(&self, frame: &mut Frame, view: u32) {
        self.record(frame, self.surface_push(view, OCCLUSION_NONE), 1);
    }

    /// What the camera saw in the last frame, or everything after a cut, but for what the land hides.
    pub fn for_first_phase(&self, frame: &mut Frame) {
        if frame.age == 0 {
            frame.transfer("cull").fill(&self.seen, 1);
        }
        let push = self.surface_push(CAMERA_VIEW, frame.occlusion());
        self.record(frame, ObjectCullPush { is_first_phase: 1, ..push }, 1);
    }

    /// Lane 0 gets all that is seen, and lane 1 what the first phase has missed.
    pub fn for_second_phase(&self, frame: &mut Frame) {
        self.record(frame, self.surface_push(CAMERA_VIEW, OCCLUSION_SECOND_PHASE), 2);
    }

    fn surface_push(&self, first_view: u32, occlusion: u32) -> ObjectCullPush {
        let (instance_count, draw_count) = (self.instance_count, self.surface_draws);
        ObjectCullPush { first_view, occlusion, instance_count, draw_count, ..Default::default() }
    }

    /// Where a lane's commands begin.
    pub fn first_command(&self, view: u32, lane: u32) -> u32 {
        lane * if view == CAMERA_VIEW { self.surface_draws } else { self.depth_draws }
    }

    /// After the camera's last culling.
    pub fn sort(&self, frame: &mut Frame) {
        let Some(Sorting { instances, steps, sort }) = &self.sorting else { return };
        let (first_sorted, sorted_count) = (instances.start, instances.len() as u32);
        for sort_step in 0..*steps {
            let push = ObjectCullPush { first_sorted, sorted_count, sort_step, ..Default::default() };
            frame.compute("sort").dispatch(sort, &push, [sorted_count, 1, 1]);
        }
    }

    pub fn for_casters(&self, frame: &mut Frame, views: &Views, with_still: bool) {
        let instance_count = if with_still { self.instance_count } else { self.moving_count };
        let (first_view, first_draw, draw_count) = (views.first, self.surface_draws, self.depth_draws);
        let push =
            ObjectCullPush { first_view, instance_count, first_draw, draw_count, ..Default::default() };
        self.record(frame, push, views.count);
    }

    fn record(&self, frame: &mut Frame, push: ObjectCullPush, lanes: u32) {
        let push = ObjectCullPush {
            slot_count: self.slot_count,
            tolerance: frame.settings.get(&TOLERANCE),
            impostor_pixels: frame.settings.get(&crowds::PIXELS),
            ..push
        };
        let views = if push.occlusion == OCCLUSION_SECOND_PHASE { 1 } else { lanes };
        frame.transfer("cull").fill(&self.slots, 0);
        for (kernel, count, lanes) in [
            (&self.cull, push.instance_count, views),
            (&self.start, self.batch_count, lanes),
            (&self.list, push.instance_count, lanes),
            (&self.command, push.draw_count, lanes),
        ] {
            frame.compute("cull").dispatch(kernel, &push, [count, lanes, 1]);
        }
    }
}

/// From the first instance that is sorted to the last, and the most that one batch has.
fn sorted_instances(catalogue: &Catalogue) -> Option<(Range<u32>, u32)> {
    let ends = catalogue
        .batches
        .iter()
        .skip(1)
        .map(|next| next.first_instance)
        .chain([catalogue.instances.len() as u32]);
    let sorted = catalogue.batches.iter().zip(ends).filter(|(batch, _)| batch.is_sorted == 1);
    sorted
        .map(|(batch, end)| (batch.first_instance..end, end - batch.first_instance))
        .reduce(|(all, most), (next, count)| (all.start..next.end, most.max(count)))
}
