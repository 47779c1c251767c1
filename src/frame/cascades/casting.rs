//! Where casters are drawn in one stage: a view and an area for each cascade that is due.

use std::ops::Range;

use glam::{UVec2, Vec4};

use super::upkeep::Area;
use crate::gpu::Commands;
use crate::shaders::ViewUniforms;
use crate::shaders::common::MAX_CASCADES;

pub(super) const COLUMNS: u32 = 2;

#[derive(Default)]
pub struct Casting {
    /// Texels across each cascade.
    pub size: u32,
    pub views: [ViewUniforms; MAX_CASCADES as usize],
    areas: [Option<Area>; MAX_CASCADES as usize],
}

impl Casting {
    /// With no cascade due, and views that cull everything.
    pub(super) fn none(size: u32) -> Self {
        let nothing = ViewUniforms { planes: [Vec4::W * -1e30; 6], ..ViewUniforms::default() };
        Self { size, views: [nothing; _], areas: [None; _] }
    }

    pub(super) fn add(&mut self, cascade: u32, view: ViewUniforms, area: Area) {
        (self.views[cascade as usize], self.areas[cascade as usize]) = (view, Some(area));
    }

    /// From the first cascade that is due to the last.
    pub fn due(&self) -> Range<u32> {
        let mut due = self.areas().map(|(cascade, _)| cascade);
        due.next().map_or(0..0, |first| first..due.last().unwrap_or(first) + 1)
    }

    /// Each within the atlas.
    pub fn areas(&self) -> impl Iterator<Item = (u32, Area)> {
        let in_atlas =
            |cascade, area: Area| (cascade, Area { corner: self.corner(cascade) + area.corner, ..area });
        (0..).zip(self.areas).filter_map(move |(cascade, area)| Some(in_atlas(cascade, area?)))
    }

    /// The corner and the size of what holds them all. A render pass must have at least a texel.
    pub fn bounds(&self) -> (UVec2, UVec2) {
        let first = self.areas().map(|(_, area)| area.corner).reduce(UVec2::min).unwrap_or_default();
        let end = self.areas().map(|(_, area)| area.corner + area.size).fold(first + 1, UVec2::max);
        (first, end - first)
    }

    /// Calls `draw` with the number of each cascade that is due, with viewport and scissor on its part of the atlas.
    pub fn for_each(&self, cmd: &mut Commands, mut draw: impl FnMut(&mut Commands, u32)) {
        for (cascade, area) in self.areas() {
            cmd.viewport(self.corner(cascade), UVec2::splat(self.size));
            draw(cmd.scissor(area.corner, area.size), cascade);
        }
    }

    pub fn corner(&self, cascade: u32) -> UVec2 {
        UVec2::new(cascade % COLUMNS, cascade / COLUMNS) * self.size
    }
}
