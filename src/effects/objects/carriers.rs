//! Moves the instances that move. The CPU uploads one transform for each object, however many instances that has.

use std::rc::Rc;

use ash::vk::BufferUsageFlags;

use super::animator::Poses;
use super::catalogue::Catalogue;
use super::culling::Culling;
use crate::frame::{Frame, Kernel, Setup};
use crate::gpu::{Buffer, Result};
use crate::sets;
use crate::shaders::{ObjectCarryPush, ObjectInstance, objects};

pub struct Carriers {
    actors: Vec<usize>,
    transforms: Vec<ObjectInstance>,
    buffer: Rc<Buffer>,
    push: ObjectCarryPush,
    carry: Kernel,
}

impl Carriers {
    /// `None` if nothing moves.
    pub fn new(
        setup: &Setup,
        catalogue: &Catalogue,
        culling: &Culling,
        poses: &Poses,
    ) -> Result<Option<Self>> {
        if catalogue.riders.is_empty() {
            return Ok(None);
        }
        let (actors, push) = (
            catalogue.carriers.clone(),
            ObjectCarryPush { count: catalogue.riders.len() as u32, motion_count: catalogue.moving },
        );
        let riders = Buffer::upload(
            setup.gpu,
            "moving instances",
            &catalogue.riders,
            BufferUsageFlags::STORAGE_BUFFER,
        )?;
        let buffer = Buffer::storage::<ObjectInstance>(setup.gpu, "moving objects", actors.len() as u32)?;
        let carry = setup.kernel(
            &objects::CARRY_COMP,
            &sets::objects::Carry {
                instances: &culling.instances,
                riders: &riders,
                carriers: &buffer,
                motions: &culling.motions,
                matrices: &poses.matrices,
                figures: &poses.figures,
            },
        )?;
        Ok(Some(Self { transforms: Vec::with_capacity(actors.len()), actors, buffer, push, carry }))
    }

    pub fn record(&mut self, frame: &mut Frame) {
        let Frame { world, moment, camera, .. } = *frame;
        self.transforms.clear();
        self.transforms.extend(
            self.actors
                .iter()
                .map(|&actor| ObjectInstance::at(world.faded_transform(camera.eye, actor, moment.time))),
        );
        frame.transfer("move").update(&self.buffer, &self.transforms);
        frame.compute("move").dispatch(&self.carry, &self.push, [self.push.count, 1, 1]);
    }
}
