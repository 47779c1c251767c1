//! Plays the models' animations on the GPU: keys, joints, bounds, and then morphing and skinning. The CPU gives each
//! troupe its clock, and does nothing for each instance.

use std::rc::Rc;

use ash::vk::BufferUsageFlags;
use bytemuck::Pod;

use super::rigs::Rigs;
use crate::frame::{Frame, Kernel, Setup};
use crate::gpu::{Buffer, Result};
use crate::sets;
use crate::shaders::{Affine, AnimationPush, PosedFigure, PosedVertex, objects};

/// What the other passes read. In a world without animations, they are empty.
pub struct Poses {
    pub matrices: Rc<Buffer>,
    pub figures: Rc<Buffer>,
    pub vertices: Rc<Buffer>,
}

pub struct Animator {
    troupes: Vec<AnimationPush>,
    figures: Vec<AnimationPush>,
    keys: Kernel,
    joints: Kernel,
    bound: Kernel,
    skin: Kernel,
}

impl Poses {
    pub fn new(setup: &Setup, rigs: &Rigs) -> Result<Self> {
        Ok(Self {
            matrices: Buffer::storage::<Affine>(setup.gpu, "posed joints", rigs.results.matrices)?,
            figures: Buffer::storage::<PosedFigure>(setup.gpu, "posed bounds", rigs.results.figures)?,
            vertices: Buffer::storage::<PosedVertex>(setup.gpu, "posed vertices", rigs.results.vertices)?,
        })
    }
}

fn upload(setup: &Setup, name: &str, values: &[impl Pod]) -> Result<Rc<Buffer>> {
    Buffer::upload(setup.gpu, name, values, BufferUsageFlags::STORAGE_BUFFER)
}

impl Animator {
    /// `None` if nothing is animated.
    pub fn new(setup: &Setup, rigs: Rigs, poses: &Poses) -> Result<Option<Self>> {
        if rigs.leads.is_empty() {
            return Ok(None);
        }
        let (bones, matrices) = (&upload(setup, "bones", &rigs.bones)?, &poses.matrices);
        let locals = &Buffer::storage::<Affine>(setup.gpu, "posed bones", rigs.results.locals)?;
        let weights = &Buffer::storage::<f32>(setup.gpu, "morph weights", rigs.results.weights)?;
        let keys = sets::objects::Keys {
            leads: &upload(setup, "players", &rigs.leads)?,
            curves: &upload(setup, "morph weights' curves", &rigs.curves)?,
            times: &upload(setup, "key times", &rigs.times)?,
            values: &upload(setup, "key values", &rigs.values)?,
            bones,
            locals,
            weights,
        };
        let joints = sets::objects::Joints {
            joints: &upload(setup, "joints", &rigs.joints)?,
            bones,
            locals,
            matrices,
        };
        let boxes = &upload(setup, "joints' boxes", &rigs.boxes)?;
        let bound = sets::objects::Bound { figures: &poses.figures, boxes, matrices, weights };
        let skin = sets::objects::Skin {
            rest: &upload(setup, "vertices at rest", &rigs.rest)?,
            influences: &upload(setup, "skin weights", &rigs.influences)?,
            deltas: &upload(setup, "morph targets", &rigs.deltas)?,
            posed: &poses.vertices,
            matrices,
            weights,
        };
        Ok(Some(Self {
            keys: setup.kernel(&objects::KEYS_COMP, &keys)?,
            joints: setup.kernel(&objects::JOINTS_COMP, &joints)?,
            bound: setup.kernel(&objects::BOUND_COMP, &bound)?,
            skin: setup.kernel(&objects::SKIN_COMP, &skin)?,
            troupes: rigs.troupes,
            figures: rigs.figures,
        }))
    }

    pub fn record(&self, frame: &mut Frame) {
        let (world, time, has_history) = (frame.world, frame.moment.time, u32::from(frame.age > 0));
        let troupes = self.troupes.iter().zip(&world.troupes);
        let troupes =
            troupes.map(|(push, troupe)| AnimationPush { clock: world.troupe_clock(troupe, time), ..*push });
        let figures = self.figures.iter().map(|push| AnimationPush { has_history, ..*push });
        let for_each_player =
            |count: fn(&AnimationPush) -> u32| move |push| (push, count(&push) * push.player_count);

        let keys = troupes.clone().map(for_each_player(|push| push.bones.count + push.weights.count));
        frame.compute("animate").dispatch_each(&self.keys, keys);
        frame
            .compute("animate")
            .dispatch_each(&self.joints, troupes.map(for_each_player(|push| push.joints.count)));
        if !self.figures.is_empty() {
            frame.compute("skin").dispatch_each(&self.bound, figures.clone().map(for_each_player(|_| 1)));
            frame
                .compute("skin")
                .dispatch_each(&self.skin, figures.map(for_each_player(|push| push.vertices.count)));
        }
    }
}
