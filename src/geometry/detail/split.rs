//! Cuts a mesh into compact pieces, and finds the vertices that must stay put for no crack to open.

use std::collections::HashMap;

use glam::Vec3;

use crate::geometry::weld::points_of;
use crate::geometry::{Mesh, Vertex};

/// Which of a mesh's triangles go into which piece.
pub struct Plan<'a> {
    mesh: &'a Mesh,
    /// For each piece its triangles' numbers, rising, and so in the order of their parts.
    pieces: Vec<Vec<u32>>,
    /// For each vertex, whether it lies where pieces meet.
    is_locked: Vec<bool>,
}

#[derive(Default)]
pub struct Piece {
    /// Each belongs to one part, so that a triangle's part can be told from its corners.
    pub vertices: Vec<Vertex>,
    pub part_of_vertex: Vec<usize>,
    pub is_locked: Vec<bool>,
    pub triangles: Vec<[u32; 3]>,
    /// Each part's.
    pub materials: Vec<usize>,
}

impl<'a> Plan<'a> {
    pub fn new(mesh: &'a Mesh, count: usize) -> Self {
        let position = |index: u32| mesh.vertices[index as usize].position;
        let centers =
            mesh.triangles().iter().map(|triangle| triangle.map(position).iter().sum::<Vec3>() / 3.0);
        let mut pieces = Vec::<Vec<u32>>::new();
        divide(&mut centers.zip(0..).collect::<Vec<_>>(), count, &mut pieces);
        let triangles = mesh.triangles();
        let sets = pieces.iter().map(|numbers| numbers.iter().map(|&number| triangles[number as usize]));
        Self { mesh, is_locked: borders(&mesh.vertices, sets), pieces }
    }

    pub fn pieces(&self) -> usize {
        self.pieces.len()
    }

    pub fn piece(&self, nth: usize) -> Piece {
        let (parts, triangles) = (&self.mesh.levels[0].parts, self.mesh.triangles());
        let part_of = |number: u32| {
            parts.partition_point(|part| part.indices.end <= parts[0].indices.start + 3 * number)
        };
        let mut piece = Piece::default();
        for numbers in self.pieces[nth].chunk_by(|&a, &b| part_of(a) == part_of(b)) {
            let mut new_indices = HashMap::new();
            let mut renumber = |index: u32| {
                *new_indices.entry(index).or_insert_with(|| {
                    piece.vertices.push(self.mesh.vertices[index as usize]);
                    piece.is_locked.push(self.is_locked[index as usize]);
                    piece.part_of_vertex.push(piece.materials.len());
                    piece.vertices.len() as u32 - 1
                })
            };
            piece
                .triangles
                .extend(numbers.iter().map(|&number| triangles[number as usize].map(&mut renumber)));
            piece.materials.push(parts[part_of(numbers[0])].material);
        }
        piece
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

/// Deals numbered centres into `count` equal pieces, by cutting across the longest side again and again.
fn divide(centers: &mut [(Vec3, u32)], count: usize, pieces: &mut Vec<Vec<u32>>) {
    if count == 1 {
        let mut numbers: Vec<_> = centers.iter().map(|&(_, number)| number).collect();
        numbers.sort_unstable();
        return pieces.push(numbers);
    }
    let (min, max) = centers
        .iter()
        .fold((Vec3::MAX, Vec3::MIN), |(min, max), &(center, _)| (min.min(center), max.max(center)));
    let axis = (max - min).max_position();
    let cut = centers.len() * (count / 2) / count;
    // Ties go by number, or a row of equal centres would be dealt at random and leave a ragged border.
    centers.select_nth_unstable_by(cut, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
    let (low, high) = centers.split_at_mut(cut);
    divide(low, count / 2, pieces);
    divide(high, count - count / 2, pieces);
}
