//! Flocks of gulls: simulated, culled and given their level of detail on the GPU.

mod flight;
mod gull;

use self::flight::Flight;
use crate::frame::{Effect, EffectInfo, Frame, IndirectDraws, Kernel, Knob, Mesh, Setup, Stage};
use crate::gpu::{Buffer, Commands, DescriptorSet, GraphicsDesc, Pipeline, Result};
use crate::shaders::birds::{self, BIRD_LIST_COUNT, LIST_FAR_BIRDS, LIST_NEAR_BIRDS};
use crate::shaders::{BirdDrawPush, DrawCommand};
use crate::world::MAX_BIRDS;

pub static INFO: EffectInfo = EffectInfo {
    name: "birds",
    summary: "Flocks of gulls, simulated on the GPU",
    knobs: &[&COUNT, &DETAIL],
    applies: |world| !world.scene.flocks.is_empty(),
    build: |setup| Ok(Box::new(Birds::new(setup)?)),
};

static COUNT: Knob =
    Knob::content("birds.count", "Birds, shared among the flocks", MAX_BIRDS as f64, |scene| {
        scene.flocks.iter().map(|flock| f64::from(flock.count)).sum()
    })
    .whole();
static DETAIL: Knob = Knob::quality(
    "birds.pixels",
    "Pixels of wingspan from which a bird gets its full mesh; lower is finer",
    0.0..=100.0,
    [20.0, 14.0, 10.0, 6.0, 0.0],
);

struct Birds {
    flight: Flight,
    push: BirdDrawPush,
    mesh: Mesh,
    draws: IndirectDraws,
    cull: Kernel,
    set: DescriptorSet,
    surface: Pipeline,
    caster: Pipeline,
}

impl Birds {
    fn new(setup: &Setup) -> Result<Self> {
        let (gpu, count, gull) = (setup.gpu, setup.settings.whole(&COUNT), gull::Gull::new());
        let flight = Flight::new(setup, count)?;
        let empty = (0..BIRD_LIST_COUNT)
            .map(|list| DrawCommand::of(if list == LIST_NEAR_BIRDS { &gull.near } else { &gull.far }));
        let draws = IndirectDraws::new(gpu, "bird draws", &empty.collect::<Vec<_>>())?;
        let listed = Buffer::storage::<u32>(gpu, "visible birds", count * BIRD_LIST_COUNT)?;
        let culling = [flight.flocks.read(), flight.birds.read(), listed.written(), draws.buffer.written()];
        let set = setup.set("birds", &[flight.flocks.read(), flight.birds.read(), listed.read()])?;
        let desc = GraphicsDesc {
            input: gull::INPUT,
            ..GraphicsDesc::new(&birds::DRAW_VERT, Some(&birds::DRAW_FRAG))
        };
        Ok(Self {
            push: BirdDrawPush { count, near_pixels: setup.settings.get(&DETAIL), ..BirdDrawPush::default() },
            mesh: Mesh::upload(gpu, "gull", &gull.vertices, &gull.indices)?,
            cull: setup.kernel(&birds::CULL_COMP, &culling)?,
            surface: setup.surface("birds", &[&set], desc)?,
            caster: setup.caster("bird casters", &set, GraphicsDesc { fragment: None, ..desc })?,
            flight,
            draws,
            set,
        })
    }

    /// `list` is the first of the cascades' lists or of the camera's.
    fn cull(&self, frame: &mut Frame, list: u32) {
        self.draws.reset(frame, "cull");
        frame.compute("cull").dispatch(
            &self.cull,
            &BirdDrawPush { list, ..self.push },
            [self.push.count, 1, 1],
        );
    }

    fn draw_list(&self, cmd: &mut Commands, list: u32) {
        cmd.push(&BirdDrawPush { list, ..self.push }).draw_indexed_indirect(&self.draws.buffer, list);
    }

    fn cast(&self, frame: &mut Frame) {
        let Frame { shared, cascades, .. } = *frame;
        self.cull(frame, 0);
        let pass = frame.render("cast", &shared.maps.caster_pass);
        pass.uses(&self.set).mesh(&self.mesh).indirect(&self.draws).run(|cmd| {
            self.mesh.bind(cmd.bind(&self.caster, &[&self.set]));
            cascades.for_each(cmd, |cmd, cascade| self.draw_list(cmd, cascade));
        });
    }

    fn draw(&self, frame: &mut Frame) {
        self.cull(frame, LIST_FAR_BIRDS);
        let pass = frame.render("draw", &frame.shared.targets.surface_pass);
        pass.uses(&self.set).mesh(&self.mesh).indirect(&self.draws).run(|cmd| {
            self.mesh.bind(cmd.bind(&self.surface, &[&self.set]));
            self.draw_list(cmd, LIST_NEAR_BIRDS);
            self.draw_list(cmd, LIST_FAR_BIRDS);
        });
    }
}

impl Effect for Birds {
    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            _ if self.push.count == 0 => {}
            Stage::Simulate => self.push.lead = self.flight.simulate(frame),
            Stage::Shadow => self.cast(frame),
            Stage::Surface => self.draw(frame),
            _ => {}
        }
    }
}
