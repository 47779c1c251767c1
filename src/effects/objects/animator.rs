//! Plays the models' animations on the GPU: keys, joints, bounds, and then morphing and skinning. The CPU gives each
//! troupe its clock, and does nothing for each instance.

use std::rc::Rc;

use ash::vk::BufferUsageFlags;
use bytemuck::Pod;
use glam::UVec3;

use super::rigs::Rigs;
use crate::frame::{Frame, Kernel, Setup};
use crate::gpu::{Bindings, Buffer, Pass, Result};
use crate::sets;
use crate::shaders::{Affine, AnimationJob, PosedFigure, PosedVertex, Shader, SkinPush, objects};
use crate::techniques::Jobs;

/// What the other passes read. In a world without animations, they are empty.
pub struct Poses {
    pub matrices: Rc<Buffer>,
    pub figures: Rc<Buffer>,
    pub vertices: Rc<Buffer>,
}

pub struct Animator {
    troupes: Vec<AnimationJob>,
    troupe_buffer: Rc<Buffer>,
    keys: Step,
    joints: Step,
    /// Bounds, and then vertices. `None` if only rigid parts move.
    skinning: Option<[Step; 2]>,
}

/// One dispatch, for all troupes or all figures.
struct Step {
    kernel: Kernel,
    groups: UVec3,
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

/// Lays out the jobs, given how many invocations each needs for one of its players.
fn for_each_player(setup: &Setup, jobs: &[AnimationJob], count: fn(&AnimationJob) -> u32) -> Result<Jobs> {
    Jobs::new(setup.gpu, "animation's workgroups", jobs.iter().map(|job| count(job) * job.player_count))
}

impl Step {
    fn new(setup: &Setup, shader: &Shader, set: &impl Bindings, jobs: &Jobs) -> Result<Self> {
        Ok(Self { kernel: setup.kernel(shader, set)?, groups: jobs.groups })
    }

    fn run(&self, pass: Pass, push: &impl Pod) {
        pass.dispatch_groups(&self.kernel, push, self.groups);
    }
}

impl Animator {
    /// `None` if nothing is animated.
    pub fn new(setup: &Setup, rigs: Rigs, poses: &Poses) -> Result<Option<Self>> {
        if rigs.leads.is_empty() {
            return Ok(None);
        }
        let troupe_buffer = Buffer::storage::<AnimationJob>(setup.gpu, "troupes", rigs.troupes.len() as u32)?;
        let (jobs, bones) = (&troupe_buffer, &upload(setup, "bones", &rigs.bones)?);
        let locals = &Buffer::storage::<Affine>(setup.gpu, "posed bones", rigs.results.locals)?;
        let weights = &Buffer::storage::<f32>(setup.gpu, "morph weights", rigs.results.weights)?;
        let per_curve = for_each_player(setup, &rigs.troupes, |job| job.bones.count + job.weights.count)?;
        let keys = sets::objects::Keys {
            workgroups: &per_curve.workgroups,
            leads: &upload(setup, "players", &rigs.leads)?,
            curves: &upload(setup, "morph weights' curves", &rigs.curves)?,
            times: &upload(setup, "key times", &rigs.times)?,
            values: &upload(setup, "key values", &rigs.values)?,
            jobs,
            bones,
            locals,
            weights,
        };
        let per_joint = for_each_player(setup, &rigs.troupes, |job| job.joints.count)?;
        let joints = sets::objects::Joints {
            workgroups: &per_joint.workgroups,
            joints: &upload(setup, "joints", &rigs.joints)?,
            matrices: &poses.matrices,
            jobs,
            bones,
            locals,
        };
        let deforms = !rigs.figures.is_empty();
        Ok(Some(Self {
            keys: Step::new(setup, &objects::KEYS_COMP, &keys, &per_curve)?,
            joints: Step::new(setup, &objects::JOINTS_COMP, &joints, &per_joint)?,
            skinning: deforms.then(|| skinning(setup, &rigs, poses, weights)).transpose()?,
            troupes: rigs.troupes,
            troupe_buffer,
        }))
    }

    pub fn record(&mut self, frame: &mut Frame) {
        let (world, time, has_history) = (frame.world, frame.moment.time, u32::from(frame.age > 0));
        for (job, troupe) in self.troupes.iter_mut().zip(&world.troupes) {
            job.clock = world.troupe_clock(troupe, time);
        }
        frame.transfer("animate").update(&self.troupe_buffer, &self.troupes);
        self.keys.run(frame.compute("animate"), &());
        self.joints.run(frame.compute("animate"), &());
        if let Some([bound, skin]) = &self.skinning {
            bound.run(frame.compute("skin"), &());
            skin.run(frame.compute("skin"), &SkinPush { has_history });
        }
    }
}

fn skinning(setup: &Setup, rigs: &Rigs, poses: &Poses, weights: &Rc<Buffer>) -> Result<[Step; 2]> {
    let (jobs, matrices) = (&upload(setup, "figures", &rigs.figures)?, &poses.matrices);
    let per_player = for_each_player(setup, &rigs.figures, |_| 1)?;
    let bound = sets::objects::Bound {
        workgroups: &per_player.workgroups,
        boxes: &upload(setup, "joints' boxes", &rigs.boxes)?,
        figures: &poses.figures,
        jobs,
        matrices,
        weights,
    };
    let per_vertex = for_each_player(setup, &rigs.figures, |job| job.vertices.count)?;
    let skin = sets::objects::Skin {
        workgroups: &per_vertex.workgroups,
        rest: &upload(setup, "vertices at rest", &rigs.rest)?,
        influences: &upload(setup, "skin weights", &rigs.influences)?,
        deltas: &upload(setup, "morph targets", &rigs.deltas)?,
        posed: &poses.vertices,
        jobs,
        matrices,
        weights,
    };
    Ok([
        Step::new(setup, &objects::BOUND_COMP, &bound, &per_player)?,
        Step::new(setup, &objects::SKIN_COMP, &skin, &per_vertex)?,
    ])
}
