//! Bakes a crowd's impostors.

use glam::UVec3;

use super::crowds::{Crowd, IMPOSTORS};
use super::materials::{Materials, push_of};
use super::pipelines::INPUT;
use crate::frame::Setup;
use crate::geometry::Submesh;
use crate::gpu::{DescriptorSet, GraphicsDesc, Result};
use crate::shaders::{ObjectPush, objects, spec};
use crate::techniques::Mesh;
use crate::techniques::impostor::{Bake, Outline};

/// The indices of enough quads for any crowd. The vertex shader finds the vertices.
pub fn quads(setup: &Setup, crowds: &[Crowd]) -> Result<Mesh> {
    let most = crowds.iter().map(|crowd| crowd.instances).max().unwrap_or(1);
    let indices: Vec<_> =
        (0..most).flat_map(|quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner)).collect();
    Mesh::upload(setup.gpu, "impostors", &[0_u32], &indices)
}

/// Adds the atlas to the materials. Gives its set's index, and what its draws push.
pub fn bake(
    setup: &Setup,
    crowd: &Crowd,
    meshes: &[Mesh],
    materials: &mut Materials,
    set: &DescriptorSet,
) -> Result<(usize, ObjectPush)> {
    let look = &setup.world.looks[crowd.key.look];
    let (mesh, buffers) = (&setup.world.model_of(crowd.key.look).meshes[crowd.key.mesh], &meshes[look.asset]);
    let outline = Outline::around(mesh, IMPOSTORS);
    let push = |material: usize| ObjectPush {
        impostor_center: outline.center,
        impostor_radius: outline.radius,
        impostor_half_height: outline.half_height,
        impostor_outlines: pack(&outline.half_widths),
        ..push_of(&look.materials[material])
    };
    let texel = 2.0 * outline.radius / IMPOSTORS.cell.x as f32;
    let level = mesh.levels.iter().rfind(|level| level.error <= 0.5 * texel).unwrap_or(&mesh.levels[0]);

    let desc = GraphicsDesc {
        input: INPUT,
        constants: &[spec::MAPS.set(1), spec::ALPHA_MODE.set(objects::ALPHA_MASK)],
        ..GraphicsDesc::new(&objects::BAKE_VERT, Some(&objects::BAKE_FRAG))
    };
    let sets = |part: &Submesh| [set, &materials.sets[materials.set_of(crowd.key.look, part.material)]];
    let bake = Bake {
        name: "object impostors",
        grid: IMPOSTORS,
        has_albedo: true,
        desc,
        sets: &[set, &materials.sets[0]],
    };
    let atlas = bake.run(setup, |pass, pipeline| {
        level.parts.iter().fold(pass.mesh(buffers), |pass, part| pass.uses(pipeline, &sets(part))).run(
            |cmd| {
                buffers.bind(cmd);
                for part in &level.parts {
                    let indices =
                        crowd.first_index + part.indices.start..crowd.first_index + part.indices.end;
                    cmd.bind(pipeline, &sets(part)).push(&push(part.material));
                    cmd.draw_instances(indices, crowd.first_vertex, IMPOSTORS.pictures());
                }
            },
        );
    })?;
    let largest =
        mesh.levels[0].parts.iter().max_by_key(|part| part.indices.len()).map_or(0, |part| part.material);
    Ok((materials.add(atlas), push(largest)))
}

/// A byte for each, as `impostor.vert` unpacks them.
fn pack(half_widths: &[[f32; 2]]) -> UVec3 {
    let bytes: Vec<_> =
        half_widths.as_flattened().iter().map(|width| (width / 2.0 * 255.0).ceil() as u8).collect();
    bytemuck::pod_read_unaligned(&bytes)
}
