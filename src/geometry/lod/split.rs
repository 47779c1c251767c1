//! Cuts a mesh into compact chunks by median splits, and locks their shared vertices so that no crack opens.

use std::collections::HashMap;

use glam::Vec3;
use serde::Serialize;

use crate::geometry::weld::points_of;
use crate::geometry::{Extras, Mesh, Vertex};

/// Which of a mesh's triangles go into which chunk.
pub struct Partition<'a> {
    mesh: &'a Mesh,
    /// Each chunk's triangle indices. They are sorted, and so grouped by part.
    chunks: Vec<Vec<u32>>,
    /// For each vertex, whether it lies where chunks meet.
    is_locked: Vec<bool>,
}

#[derive(Default, Serialize)]
pub struct Chunk {
    /// Each belongs to one part, so that a triangle's part can be told from its corners.
    pub vertices: Vec<Vertex>,
    pub extras: Extras,
    pub part_of_vertex: Vec<usize>,
    pub is_locked: Vec<bool>,
    pub triangles: Vec<[u32; 3]>,
    /// The material of each part.
    pub materials: Vec<usize>,
}

impl<'a> Partition<'a> {
    pub fn new(mesh: &'a Mesh, count: usize) -> Self {
        let position = |index: u32| mesh.vertices[index as usize].position;
        let centers =
            mesh.triangles().iter().map(|triangle| triangle.map(position).iter().sum::<Vec3>() / 3.0);
        let mut chunks = Vec::<Vec<u32>>::new();
        median_split(&mut centers.zip(0..).collect::<Vec<_>>(), count, &mut chunks);
        let triangles = mesh.triangles();
        let sets = chunks.iter().map(|numbers| numbers.iter().map(|&number| triangles[number as usize]));
        Self { mesh, is_locked: borders(&mesh.vertices, sets), chunks }
    }

    pub fn chunks(&self) -> usize {
        self.chunks.len()
    }

    pub fn chunk(&self, nth: usize) -> Chunk {
        let (parts, triangles) = (&self.mesh.levels[0].parts, self.mesh.triangles());
        let part_of = |number: u32| {
            parts.partition_point(|part| part.indices.end <= parts[0].indices.start + 3 * number)
        };
        let (mut chunk, mut sources) = (Chunk::default(), Vec::new());
        for numbers in self.chunks[nth].chunk_by(|&a, &b| part_of(a) == part_of(b)) {
            let mut new_indices = HashMap::new();
            let mut renumber = |index: u32| {
                *new_indices.entry(index).or_insert_with(|| {
                    chunk.vertices.push(self.mesh.vertices[index as usize]);
                    sources.push(index);
                    chunk.is_locked.push(self.is_locked[index as usize]);
                    chunk.part_of_vertex.push(chunk.materials.len());
                    chunk.vertices.len() as u32 - 1
                })
            };
            chunk
                .triangles
                .extend(numbers.iter().map(|&number| triangles[number as usize].map(&mut renumber)));
            chunk.materials.push(parts[part_of(numbers[0])].material);
        }
        Chunk { extras: self.mesh.extras.select(&sources), ..chunk }
    }
}

/// For each vertex, whether triangles of two or more of `sets` touch its position.
pub fn borders(vertices: &[Vertex], sets: impl Iterator<Item = impl Iterator<Item = [u32; 3]>>) -> Vec<bool> {
    let points = points_of(vertices);
    let (mut owners, mut is_shared) = (vec![None; points.len()], vec![false; points.len()]);
    for (triangles, owner) in sets.zip(0_u32..) {
        for point in triangles.flatten().map(|index| points[index as usize] as usize) {
            is_shared[point] |= *owners[point].get_or_insert(owner) != owner;
        }
    }
    points.iter().map(|&point| is_shared[point as usize]).collect()
}

/// Divides triangle centres into `count` equal chunks, by recursive splits along the longest axis.
fn median_split(centers: &mut [(Vec3, u32)], count: usize, chunks: &mut Vec<Vec<u32>>) {
    if count == 1 {
        let mut numbers: Vec<_> = centers.iter().map(|&(_, number)| number).collect();
        numbers.sort_unstable();
        return chunks.push(numbers);
    }
    let (min, max) = centers
        .iter()
        .fold((Vec3::MAX, Vec3::MIN), |(min, max), &(center, _)| (min.min(center), max.max(center)));
    let axis = (max - min).max_position();
    let cut = centers.len() * (count / 2) / count;
    // Ties go by index, or a row of equal centres would be split at random and leave a ragged border.
    centers.select_nth_unstable_by(cut, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
    let (low, high) = centers.split_at_mut(cut);
    median_split(low, count / 2, chunks);
    median_split(high, count - count / 2, chunks);
}
