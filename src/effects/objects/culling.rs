//! Culls the instances and chooses their levels of detail, in four dispatches that end in draw commands.

use std::ops::Range;
use std::rc::Rc;

use ash::vk::BufferUsageFlags as Usage;

use super::catalogue::Catalogue;
use super::{cards, clusters};
use crate::frame::{Frame, Kernel, Knob, Setup, cascades};
use crate::gpu::{Access, Buffer, DescriptorSet, Result};
use crate::shaders::common::{CEILING_VIEW, CEILING_WIDTH};
use crate::shaders::{DrawCommand, ObjectCullPush, ObjectMotion, ObjectSlot, objects};

pub static TOLERANCE: Knob = Knob::quality(
    "objects.error",
    "Pixels by which a level of detail may stray from the full model; lower is finer",
    0.0..=8.0,
    [3.0, 2.0, 0.5, 0.3, 0.0],
);

pub struct Culling {
    pub instances: Rc<Buffer>,
    pub motions: Rc<Buffer>,
    /// The camera's, or those of each cascade in turn: whichever were culled last.
    pub commands: Rc<Buffer>,
    /// What the vertex shaders read.
    pub set: DescriptorSet,
    pub slot_count: u32,
    slots: Rc<Buffer>,
    instance_count: u32,
    /// They come first.
    moving_count: u32,
    batch_count: u32,
    seen: u32,
    cast: u32,
    cull: Kernel,
    start: Kernel,
    list: Kernel,
    command: Kernel,
}

impl Culling {
    pub fn new(setup: &Setup, catalogue: &Catalogue) -> Result<Self> {
        let (gpu, lanes) = (setup.gpu, setup.settings.whole(&cascades::COUNT));
        let [instance_count, seen, cast] =
            [catalogue.instances.len(), catalogue.seen.len(), catalogue.cast.len()].map(|n| n as u32);
        let instances = Buffer::upload(gpu, "object instances", &catalogue.instances, Usage::STORAGE_BUFFER)?;
        let batches = Buffer::upload(gpu, "object batches", &catalogue.batches, Usage::STORAGE_BUFFER)?;
        let draws: Vec<_> = catalogue.seen.iter().chain(&catalogue.cast).map(|entry| entry.draw).collect();
        let draws = Buffer::upload(gpu, "object draws", &draws, Usage::STORAGE_BUFFER)?;
        let ranges = Buffer::upload(gpu, "object index ranges", &catalogue.ranges, Usage::STORAGE_BUFFER)?;
        let clusters = clusters::around(&catalogue.boxes);
        let clusters = Buffer::upload(gpu, "object clusters", &clusters, Usage::STORAGE_BUFFER)?;

        let motions = Buffer::storage::<ObjectMotion>(gpu, "objects' motions", catalogue.moving)?;
        let slots = Buffer::storage::<ObjectSlot>(gpu, "object slots", catalogue.slot_count * lanes)?;
        let choices = Buffer::storage::<u32>(gpu, "objects' choices of slot", instance_count * lanes)?;
        let listed = Buffer::storage::<u32>(gpu, "visible objects", instance_count * lanes)?;
        let usage = Usage::STORAGE_BUFFER | Usage::INDIRECT_BUFFER;
        let commands =
            Buffer::new::<DrawCommand>(gpu, "object draw commands", seen.max(cast * lanes), usage)?;
        let common = [instances.read(), batches.read(), slots.written(), choices.written()];
        let kernel = |shader, own: &[_]| setup.kernel(shader, &[&common, own].concat());
        Ok(Self {
            cull: kernel(&objects::CULL_COMP, &[clusters.read()])?,
            start: kernel(&objects::START_COMP, &[])?,
            list: kernel(&objects::LIST_COMP, &[listed.written()])?,
            command: kernel(&objects::COMMAND_COMP, &[draws.read(), ranges.read(), commands.written()])?,
            set: setup.set("objects", &[instances.read(), slots.read(), listed.read(), motions.read()])?,
            motions,
            slot_count: catalogue.slot_count,
            instances,
            commands,
            slots,
            instance_count,
            moving_count: catalogue.moving,
            batch_count: catalogue.batches.len() as u32,
            seen,
            cast,
        })
    }

    /// `view` is the camera's or the minimap's.
    pub fn for_view(&self, frame: &mut Frame, view: u32) {
        self.record(frame, view..view + 1, self.instance_count, (0, self.seen));
    }

    pub fn for_cascades(&self, frame: &mut Frame, due: Range<u32>, with_still: bool) {
        let instance_count = if with_still { self.instance_count } else { self.moving_count };
        self.record(frame, due, instance_count, (self.seen, self.cast));
    }

    pub fn for_ceiling(&self, frame: &mut Frame) {
        self.record(frame, CEILING_VIEW..CEILING_VIEW + 1, self.instance_count, (self.seen, self.cast));
    }

    fn record(
        &self,
        frame: &mut Frame,
        views: Range<u32>,
        instance_count: u32,
        (first_draw, draw_count): (u32, u32),
    ) {
        let (first_view, slot_count, tolerance) =
            (views.start, self.slot_count, frame.settings.get(&TOLERANCE));
        let map_pixel_metres = match first_view {
            CEILING_VIEW => CEILING_WIDTH / frame.shared.maps.ceiling_pass.size.y as f32,
            _ => 2.0 * frame.view.map_reach().y / frame.shared.targets.from_above.still.size.y as f32,
        };
        let push = ObjectCullPush {
            instance_count,
            slot_count,
            first_view,
            tolerance,
            first_draw,
            draw_count,
            map_pixel_metres,
            card_pixels: frame.settings.get(&cards::PIXELS),
        };
        frame.transfer("cull").buffer(&self.slots, Access::TransferWrite).run(|cmd| cmd.fill(&self.slots, 0));
        for (kernel, count) in [
            (&self.cull, instance_count),
            (&self.start, self.batch_count),
            (&self.list, instance_count),
            (&self.command, draw_count),
        ] {
            frame.compute("cull").dispatch(kernel, &push, [count, views.len() as u32, 1]);
        }
    }
}
