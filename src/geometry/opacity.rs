//! Finds how opaque a blended material is in effect. Exporters mark as blended much that is solid, wholly or in part.

use std::collections::HashMap;
use std::rc::Rc;

use glam::Vec2;

use super::{Alpha, Map, Material, Model, Texture};
use crate::shaders::objects::SOLID_OPACITY;

/// The least and the most of each channel of each texture, from 0 to 1.
#[derive(Default)]
pub struct ChannelRanges(HashMap<(*const Texture, usize), Vec2>);

impl ChannelRanges {
    fn of(&mut self, map: &Option<Map>, channel: usize) -> Vec2 {
        let Some(Map { texture, .. }) = map else { return Vec2::ONE };
        *self
            .0
            .entry((Rc::as_ptr(texture), channel))
            .or_insert_with(|| range(texture.pixels.pixels().map(|pixel| pixel[channel])))
    }
}

fn range(bytes: impl Iterator<Item = u8>) -> Vec2 {
    let (least, most) = bytes.fold((u8::MAX, 0), |(least, most), byte| (least.min(byte), most.max(byte)));
    Vec2::new(least.into(), most.into()) / 255.0
}

impl Model {
    pub(super) fn settle_opacities(&mut self) {
        let mut vertex_alphas = vec![Vec2::X; self.materials.len()];
        for mesh in &self.meshes {
            for part in mesh.levels[0].parts.iter().filter(|part| self.materials[part.material].is_blended())
            {
                let indices = &mesh.indices[part.indices.start as usize..part.indices.end as usize];
                let own = range(indices.iter().map(|&index| mesh.vertices[index as usize].color[3]));
                let all = &mut vertex_alphas[part.material];
                *all = Vec2::new(all.x.min(own.x), all.y.max(own.y));
            }
        }
        let mut ranges = ChannelRanges::default();
        for (material, vertex_alpha) in self.materials.iter_mut().zip(vertex_alphas) {
            material.settle_opacity(vertex_alpha, &mut ranges);
        }
    }
}

impl Material {
    /// Stops blending if nothing shows through, and otherwise notes whether any of it is solid.
    /// `vertex_alpha` is the least and the most of its vertices.
    pub fn settle_opacity(&mut self, vertex_alpha: Vec2, ranges: &mut ChannelRanges) {
        let (mut coverage, mut transmitted) = (Vec2::ONE, Vec2::ZERO);
        if self.alpha == Alpha::Blend {
            coverage = self.color.w * vertex_alpha * ranges.of(&self.color_map, 3);
        }
        if self.transmission > 0.0 {
            let metal = self.metallic * ranges.of(&self.roughness_map, 2);
            let dielectric = 1.0 - Vec2::new(metal.y, metal.x);
            transmitted = self.transmission * ranges.of(&self.transmission_map, 0) * dielectric;
        }
        if self.alpha == Alpha::Blend && coverage.x >= SOLID_OPACITY {
            self.alpha = Alpha::Opaque;
        }
        if 1.0 - transmitted.y >= SOLID_OPACITY {
            self.transmission = 0.0;
        }
        self.is_partly_solid = self.is_blended() && coverage.y * (1.0 - transmitted.x) >= SOLID_OPACITY;
    }
}
