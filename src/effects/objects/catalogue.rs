//! All of a world's models and objects, laid out as the GPU reads them.

use glam::{DMat4, DVec3};

use crate::frame::split_position;
use crate::geometry::Vertex;
use crate::shaders::common::MAX_CASCADES;
use crate::shaders::{DrawCommand, ObjectInstance, ObjectModel};
use crate::world::{Placement, World};

#[derive(Default)]
pub struct Catalogue {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
    pub models: Vec<ObjectModel>,
    pub draws: Vec<DrawCommand>,
    pub instances: Vec<ObjectInstance>,
}

impl Catalogue {
    pub fn of(world: &World) -> Self {
        let mut instance_counts = vec![0; world.models.len()];
        world.placements.iter().for_each(|placement| instance_counts[placement.model] += 1);

        let mut catalogue =
            Self { instances: world.placements.iter().map(instance).collect(), ..Self::default() };
        let mut first_instance = 0;
        for (model, instance_count) in world.models.iter().zip(instance_counts) {
            let (first_draw, part_count) = (catalogue.draws.len() as u32, model.parts.len() as u32);
            catalogue.models.push(ObjectModel { first_instance, first_draw, part_count });
            first_instance += instance_count;

            let whole = 0..model.indices.len() as u32;
            let ranges = std::iter::repeat_n(&whole, MAX_CASCADES as usize)
                .chain(model.parts.iter().map(|part| &part.indices));
            let (first_index, vertex_offset) =
                (catalogue.indices.len() as u32, catalogue.vertices.len() as i32);
            catalogue.draws.extend(ranges.map(|range| DrawCommand {
                first_index: first_index + range.start,
                vertex_offset,
                ..DrawCommand::of(range)
            }));
            catalogue.vertices.extend(&model.vertices);
            catalogue.indices.extend(&model.indices);
        }
        catalogue
    }
}

fn instance(placement: &Placement) -> ObjectInstance {
    let (whole, center) = split_position(placement.center);
    let transform = DMat4::from_translation(-DVec3::from(whole)) * DMat4::from(placement.transform);
    let rows = [0, 1, 2].map(|row| transform.row(row).as_vec4());
    ObjectInstance { rows, whole, model: placement.model as u32, center, radius: placement.radius as f32 }
}
