//! The lists of visible trees, one for each lane of shadow views and each level of detail, and the culling that fills them.

use std::rc::Rc;

use ash::vk::BufferUsageFlags;
use glam::IVec2;

use super::Ranges;
use super::planting::Planting;
use super::species::{Lod, Models};
use crate::frame::{Frame, Kernel, Setup, Views};
use crate::gpu::{Buffer, Result};
use crate::sets;
use crate::shaders::trees::{self, *};
use crate::shaders::{DrawCommand, TreeCullPush, spec};
use crate::techniques::IndirectDraws;

pub struct Lists {
    pub listed: Rc<Buffer>,
    pub starts: Vec<u32>,
    pub draws: IndirectDraws,
    /// How many tiles, nearest first, are culled for the camera and for each shadow view.
    camera_tiles: u32,
    caster_tiles: u32,
    caster_lanes: u32,
    push: TreeCullPush,
    for_camera: Kernel,
    for_shadows: Kernel,
}

impl Lists {
    pub fn new(setup: &Setup, planting: &Planting, models: &Models, ranges: Ranges) -> Result<Self> {
        let Ranges { range, detail, close_end, mesh_casters } = ranges;
        let (gpu, offsets) = (setup.gpu, tiles_by_distance(planting.tiles_across, range));
        // A list has room for every tree that could be near enough, so none can overflow.
        let tiles_within =
            |metres| offsets.partition_point(|&offset| least_distance(offset) <= metres) as u32;
        let tiles_to_lod = |lod: f32| tiles_within(lod * detail * TALLEST_TREE / TYPICAL_TREE);
        let shadow_views = (setup.shadow_views)();
        let caster_tiles = tiles_within(shadow_views.range);
        let (mut starts, mut empty, mut room, mut caster_room) = (Vec::new(), Vec::new(), 0, 0);
        for list in 0..LIST_COUNT {
            let one_long_draw = DrawCommand { instance_count: 1, ..DrawCommand::default() };
            let mesh = |lod| DrawCommand::of(models.indices((list - LIST_MESH_CASTERS) % MODEL_COUNT, lod));
            let (tiles, draw) = match list {
                ..LIST_MESH_CASTERS if list >= shadow_views.count => (0, one_long_draw),
                ..LIST_MESH_CASTERS => (caster_tiles, one_long_draw),
                LIST_MESH_CASTERS..LIST_CLOSE_MESHES => (tiles_within(mesh_casters), mesh(Lod::Fine)),
                LIST_CLOSE_MESHES..LIST_FINE_MESHES => (tiles_to_lod(close_end), mesh(Lod::Close)),
                LIST_FINE_MESHES..LIST_COARSE_MESHES => (tiles_to_lod(FINE_MESH_END), mesh(Lod::Fine)),
                LIST_COARSE_MESHES..LIST_NEAR_IMPOSTORS => (tiles_to_lod(1.0), mesh(Lod::Coarse)),
                LIST_NEAR_IMPOSTORS => (tiles_to_lod(NEAR_IMPOSTOR_END), one_long_draw),
                _ => (tiles_within(range), one_long_draw),
            };
            // The shadows have been drawn before the camera's lists are filled, so both use the same room.
            if list == LIST_CLOSE_MESHES {
                caster_room = std::mem::take(&mut room);
            }
            starts.push(room);
            empty.push(draw);
            room += tiles * planting.tile_capacity;
        }

        let listed =
            Buffer::storage::<u32>(gpu, "tree lists (trees.range, trees.density)", room.max(caster_room))?;
        let draws = IndirectDraws::new(gpu, "tree draws", &empty)?;
        let bindings = sets::trees::Cull {
            tiles: &planting.tiles,
            trees: &planting.trees,
            tile_offsets: &Buffer::upload(
                gpu,
                "tree tile order",
                &offsets,
                BufferUsageFlags::STORAGE_BUFFER,
            )?,
            list_starts: &Buffer::upload(gpu, "tree list starts", &starts, BufferUsageFlags::STORAGE_BUFFER)?,
            listed: &listed,
            draws: &draws.buffer,
            hi_z: &setup.frame_set.hi_z,
        };
        let (tiles_across, tile_capacity) = (planting.tiles_across as i32, planting.tile_capacity);
        Ok(Self {
            for_camera: setup.kernel(&trees::CULL_COMP, &bindings)?,
            for_shadows: setup.specialized_kernel(
                &trees::CULL_COMP,
                &bindings,
                &[spec::FOR_SHADOWS.set(true)],
            )?,
            push: TreeCullPush {
                tiles_across,
                tile_capacity,
                detail,
                range,
                close_end,
                mesh_casters,
                ..TreeCullPush::default()
            },
            listed,
            starts,
            draws,
            camera_tiles: offsets.len() as u32,
            caster_tiles,
            caster_lanes: shadow_views.count,
        })
    }

    pub fn cull_for_camera(&self, frame: &mut Frame, planting: &Planting) {
        let push =
            TreeCullPush { eye_slot: planting.eye_slot(frame), occlusion: frame.occlusion(), ..self.push };
        self.cull(frame, &self.for_camera, &push, [self.camera_tiles, 1]);
    }

    /// In the first `mesh_lanes` views, near trees are listed as meshes.
    pub fn cull_for_shadows(&self, frame: &mut Frame, planting: &Planting, views: &Views, mesh_lanes: u32) {
        assert!(views.count <= self.caster_lanes, "an effect wants more views than its `shadow_views` says");
        let eye_slot = planting.eye_slot(frame);
        let push = TreeCullPush { eye_slot, first_view: views.first, mesh_lanes, ..self.push };
        self.cull(frame, &self.for_shadows, &push, [self.caster_tiles, views.count]);
    }

    fn cull(&self, frame: &mut Frame, kernel: &Kernel, push: &TreeCullPush, [tiles, views]: [u32; 2]) {
        self.draws.reset(frame, "cull");
        frame.compute("cull").dispatch_groups(kernel, push, [tiles, views, 1]);
    }
}

/// Offsets from the eye's tile to those that can be in range, nearest first.
fn tiles_by_distance(across: u32, range: f32) -> Vec<IVec2> {
    let across = across as i32;
    let all = (0..across * across).map(|index| IVec2::new(index % across, index / across) - across / 2);
    let mut offsets: Vec<_> = all.filter(|&offset| least_distance(offset) < range).collect();
    offsets.sort_by_key(|&offset| (least_distance(offset) as u32, offset.length_squared()));
    offsets
}

fn least_distance(offset: IVec2) -> f32 {
    ((offset.abs() - 1).max(IVec2::ZERO).as_vec2().length() * TILE_METRES as f32).floor()
}
