//! The scene's models: instanced, culled on the GPU, and drawn part by part.

mod catalogue;
mod textures;

use std::mem::offset_of;

use ash::vk::{BufferUsageFlags, Format};

use self::catalogue::Catalogue;
use self::textures::Textures;
use crate::frame::{Effect, EffectInfo, Frame, IndirectDraws, Kernel, Mesh, Setup, Stage};
use crate::geometry::Vertex;
use crate::gpu::{Buffer, DescriptorSet, GraphicsDesc, Pipeline, Result, VertexInput};
use crate::shaders::common::{CAMERA_VIEW, VIEW_COUNT};
use crate::shaders::{ObjectCullPush, ObjectModel, ObjectPush, objects};

pub static INFO: EffectInfo = EffectInfo {
    name: "objects",
    summary: "Textured models",
    color: [225, 100, 70],
    knobs: &[&textures::ANISOTROPY],
    applies: |world| !world.placements.is_empty(),
    build: |setup| Ok(Box::new(Objects::new(setup)?)),
};

const INPUT: VertexInput = VertexInput {
    stride: size_of::<Vertex>(),
    attributes: &[
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, position)),
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, normal)),
        (Format::R32G32_SFLOAT, offset_of!(Vertex, uv)),
    ],
};

struct Objects {
    mesh: Mesh,
    models: Vec<ObjectModel>,
    instance_count: u32,
    textures: Textures,
    draws: IndirectDraws,
    cull: Kernel,
    set: DescriptorSet,
    surface: Pipeline,
    caster: Pipeline,
}

impl Objects {
    fn new(setup: &Setup) -> Result<Self> {
        let (gpu, catalogue) = (setup.gpu, Catalogue::of(setup.world));
        let instance_count = catalogue.instances.len() as u32;
        let instances =
            Buffer::upload(gpu, "object instances", &catalogue.instances, BufferUsageFlags::STORAGE_BUFFER)?;
        let models =
            Buffer::upload(gpu, "object models", &catalogue.models, BufferUsageFlags::STORAGE_BUFFER)?;
        let listed = Buffer::storage::<u32>(gpu, "visible objects", instance_count * VIEW_COUNT)?;
        let draws = IndirectDraws::new(gpu, "object draws", &catalogue.draws)?;
        let culling = [instances.read(), models.read(), listed.written(), draws.buffer.written()];

        let textures = Textures::new(setup)?;
        let set = setup.set("objects", &[instances.read(), listed.read()])?;
        let desc = GraphicsDesc {
            input: INPUT,
            ..GraphicsDesc::new(&objects::DRAW_VERT, Some(&objects::DRAW_FRAG))
        };
        Ok(Self {
            mesh: Mesh::upload(gpu, "object", &catalogue.vertices, &catalogue.indices)?,
            cull: setup.kernel(&objects::CULL_COMP, &culling)?,
            surface: setup.surface("objects", &[&set, textures.white()], desc)?,
            caster: setup.caster("object casters", &set, GraphicsDesc { fragment: None, ..desc })?,
            models: catalogue.models,
            instance_count,
            textures,
            draws,
            set,
        })
    }

    fn cull(&self, frame: &mut Frame, first_view: u32, views: u32) {
        self.draws.reset(frame, "cull");
        let count = self.instance_count;
        frame.compute("cull").dispatch(&self.cull, &ObjectCullPush { count, first_view }, [count, views, 1]);
    }

    fn push(&self, model: &ObjectModel, view: u32) -> ObjectPush {
        ObjectPush {
            view,
            list_start: view * self.instance_count + model.first_instance,
            ..ObjectPush::default()
        }
    }

    fn cast(&self, frame: &mut Frame) {
        let Frame { shared, cascades, .. } = *frame;
        self.cull(frame, 0, cascades.count);
        let pass = frame.render("cast", &shared.maps.caster_pass);
        pass.uses(&self.set).mesh(&self.mesh).indirect(&self.draws).run(|cmd| {
            self.mesh.bind(cmd.bind(&self.caster, &[&self.set]));
            cascades.for_each(cmd, |cmd, cascade| {
                for model in &self.models {
                    cmd.push(&self.push(model, cascade))
                        .draw_indexed_indirect(&self.draws.buffer, model.first_draw + cascade);
                }
            });
        });
    }

    fn draw(&self, frame: &mut Frame) {
        let Frame { shared, world, .. } = *frame;
        self.cull(frame, CAMERA_VIEW, 1);
        let pass = self.textures.declare(frame.render("draw", &shared.targets.surface_pass));
        pass.uses(&self.set).mesh(&self.mesh).indirect(&self.draws).run(|cmd| {
            self.mesh.bind(cmd.bind(&self.surface, &[&self.set]));
            for (model, entry) in world.models.iter().zip(&self.models) {
                for (draw, part) in (entry.first_draw + CAMERA_VIEW..).zip(&model.parts) {
                    let material = &model.materials[part.material];
                    let (color, roughness, emissive) =
                        (material.color.truncate(), material.roughness, material.emissive);
                    cmd.bind_set(2, self.textures.of(material))
                        .push(&ObjectPush { color, roughness, emissive, ..self.push(entry, CAMERA_VIEW) })
                        .draw_indexed_indirect(&self.draws.buffer, draw);
                }
            }
        });
    }
}

impl Effect for Objects {
    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            Stage::Shadow => self.cast(frame),
            Stage::Surface => self.draw(frame),
            _ => {}
        }
    }
}
