//! What only some meshes have for each vertex: tangents, more texture coordinates, a skin, and morph targets.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};
use serde::{Deserialize, Serialize};

/// Each list is empty, or has an entry for every vertex.
#[derive(Default, Serialize, Deserialize)]
pub struct Extras {
    pub tangents: Vec<Tangent>,
    /// The sets after the first, which is `Vertex::uv`.
    pub uv_sets: Vec<Vec<Vec2>>,
    /// A vertex has at least one, and their weights add up to 1.
    pub influences: PerVertex<Influence>,
    /// Of the targets that move the vertex.
    pub deltas: PerVertex<MorphDelta>,
    /// How many joints the skin has, and how many morph targets there are. Either may be 0.
    pub joint_count: u32,
    pub target_count: u32,
}

/// A unit vector towards the right of the normal map, as SNORM. The map's up is `cross(normal, tangent) * w`.
/// All zeros stand for none.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
pub struct Tangent([i8; 4]);

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Influence {
    pub joint: u16,
    pub weight: f32,
}

/// What a morph target adds to a vertex at a weight of 1.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct MorphDelta {
    pub target: u32,
    pub position: Vec3,
    pub normal: Vec3,
    pub tangent: Vec3,
}

/// A list for each vertex, as compressed sparse rows.
#[derive(Serialize, Deserialize)]
pub struct PerVertex<T> {
    pub items: Vec<T>,
    ends: Vec<u32>,
}

impl Extras {
    /// Whether its vertices move against each other.
    pub fn deforms(&self) -> bool {
        self.joint_count + self.target_count > 0
    }

    /// Those of some vertices, in that order.
    pub fn select(&self, vertices: &[u32]) -> Self {
        fn select<T: Copy>(list: &[T], vertices: &[u32]) -> Vec<T> {
            vertices.iter().map_while(|&vertex| list.get(vertex as usize).copied()).collect()
        }
        Self {
            tangents: select(&self.tangents, vertices),
            uv_sets: self.uv_sets.iter().map(|set| select(set, vertices)).collect(),
            influences: self.influences.select(vertices),
            deltas: self.deltas.select(vertices),
            ..*self
        }
    }
}

impl Tangent {
    pub fn new(direction: Vec3, handedness: f32) -> Self {
        let tangent = direction.try_normalize().map_or(Vec4::ZERO, |unit| unit.extend(handedness.signum()));
        Self(tangent.to_array().map(|component| (127.0 * component).round() as i8))
    }

    pub fn vector(self) -> Vec4 {
        Vec4::from(self.0.map(f32::from)) / 127.0
    }
}

impl<T> Default for PerVertex<T> {
    fn default() -> Self {
        Self { items: Vec::new(), ends: Vec::new() }
    }
}

impl<T: Copy> PerVertex<T> {
    /// Adds the next vertex.
    pub fn push(&mut self, items: &[T]) {
        self.items.extend_from_slice(items);
        self.ends.push(self.items.len() as u32);
    }

    /// Where a vertex's list begins. Past the last vertex, that is the end.
    pub fn start(&self, vertex: usize) -> usize {
        let before = vertex.min(self.ends.len()).checked_sub(1);
        before.map_or(0, |before| self.ends[before] as usize)
    }

    pub fn of(&self, vertex: usize) -> &[T] {
        &self.items[self.start(vertex)..self.start(vertex + 1)]
    }

    fn select(&self, vertices: &[u32]) -> Self {
        let mut selected = Self::default();
        if !self.items.is_empty() {
            vertices.iter().for_each(|&vertex| selected.push(self.of(vertex as usize)));
        }
        selected
    }
}
