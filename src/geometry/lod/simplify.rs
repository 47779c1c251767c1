//! Makes each of a chunk's LODs from the one before, by edge collapse with quadric error metrics (Garland and
//! Heckbert 1997, "Surface simplification using quadric error metrics"), as `meshopt` implements it.
//!
//! Parts are simplified as one surface, so no crack opens between them. Their borders count as seams.

use std::collections::HashMap;

use glam::Vec3;
use meshopt::SimplifyOptions;

use super::coverage::Coverage;
use super::groups::{Group, area, groups};
use super::normals::Normals;
use super::split::Chunk;
use super::thinning::Thinning;
use crate::geometry::weld::positions_of;
use crate::geometry::{Lod, MAX_LODS, Mesh, Submesh, Vertex};

/// By how much each LOD divides the triangle count. The first steps are small, since fine LODs cost the most.
const REDUCTIONS: [usize; MAX_LODS - 1] = [2, 2, 3, 3, 3, 4, 4];
/// A level must have at most this share of the triangles of the one before to be worth its memory.
const MAX_KEPT_FRACTION: f32 = 0.8;
/// Below this, drawing a mesh at all costs more than its triangles do.
const MIN_TRIANGLES: usize = 16;
/// What edge collapse leaves is thinned if it has more triangles than this, in so many steps.
const FEWEST_THINNED: usize = 64;
const THINNING_STEPS: i32 = 6;
/// How often a group that lost too much area is tried again, at half the error each time.
const RETRIES: usize = 2;
/// How often a step is tried again with the thin parts that it lost held in place.
const KEEPING_RETRIES: usize = 4;
/// `meshopt` reports a mean distance around each vertex, and the greatest distance is more than that.
const ERROR_MARGIN: f32 = 1.25;

/// Normal, colour, texture coordinates and part; then the second texture coordinates, and a mix of the joints.
type Attributes = [f32; 14];
/// How many of them a mesh without extras has.
const PLAIN_ATTRIBUTES: usize = 9;
/// A change of shading is less visible than one of colour or silhouette.
const NORMAL_WEIGHT: f32 = 0.15;
const COLOR_WEIGHT: f32 = 0.5;
const MAX_UV_WEIGHT: f32 = 100.0;
const PART_WEIGHT: f32 = 2.0;
const JOINT_WEIGHT: f32 = 1.0;

/// `is_cut_out` tells for each material whether it is alpha-tested or blended.
pub fn with_lods(mut chunk: Chunk, is_cut_out: &[bool]) -> Mesh {
    let mut groups = groups(&mut chunk, is_cut_out);
    let simplifier = Simplifier::new(&chunk, &groups);
    let (mut indices, mut normals) = (Vec::new(), Normals::new(&chunk));
    let mut levels = vec![level(&chunk, &groups, None, &mut normals, &mut indices)];
    let mut kept = count_triangles(&groups);
    // A round that removes too little for a LOD may still find what must stay, which lets the next go further.
    for _ in 0..2 * MAX_LODS {
        // A morph target may raise any detail out of what is flat at rest.
        if levels.len() == MAX_LODS || kept <= MIN_TRIANGLES || chunk.extras.target_count > 0 {
            break;
        }
        let before = count_triangles(&groups);
        let has_learnt = simplifier.coarsen(&mut groups, REDUCTIONS[levels.len() - 1]);
        let count = count_triangles(&groups);
        if count == 0 || (count == before && !has_learnt) {
            break;
        }
        if count as f32 <= MAX_KEPT_FRACTION * kept as f32 {
            levels.push(level(&chunk, &groups, None, &mut normals, &mut indices));
            kept = count;
        }
    }
    if kept > FEWEST_THINNED && !chunk.extras.deforms() {
        add_thinned_levels(&chunk, is_cut_out, groups, &mut levels, &mut normals, &mut indices);
    }
    let (vertices, extras) = normals.into_vertices();
    let mesh = Mesh::new(vertices, indices, Vec::new()).expect("a chunk has vertices");
    Mesh { levels, extras, ..mesh }
}

/// The grid's cells double from step to step, and their size is added to the error.
fn add_thinned_levels(
    chunk: &Chunk,
    is_cut_out: &[bool],
    groups: Vec<Group>,
    levels: &mut Vec<Lod>,
    normals: &mut Normals,
    indices: &mut Vec<u32>,
) {
    let error = groups.iter().map(|group| group.error).fold(0.0, f32::max);
    let (loose, anchored): (Vec<_>, _) = groups.into_iter().partition(|group| group.is_loose);
    let mut thinning = Thinning::new(
        chunk,
        is_cut_out,
        &Vec::from_iter(loose.into_iter().flat_map(|group| group.triangles)),
    );
    let size = (thinning.bounds.max - thinning.bounds.min).max_element();
    for cell_size in (0..THINNING_STEPS).rev().map(|halvings| size / 2.0_f32.powi(halvings)) {
        thinning.thin(cell_size);
        let count = count_triangles(&anchored)
            + thinning.pieces.iter().map(|piece| piece.triangles.len()).sum::<usize>();
        let last = &levels[levels.len() - 1].parts;
        if levels.len() < MAX_LODS && 2 * count <= last.iter().map(|part| part.indices.len() / 3).sum() {
            levels.push(Lod {
                error: error + cell_size,
                ..level(chunk, &anchored, Some(&thinning), normals, indices)
            });
        }
    }
}

fn count_triangles(groups: &[Group]) -> usize {
    groups.iter().map(|group| group.triangles.len()).sum()
}

/// Appends the groups and the pieces as they are now to `indices`, by part, in the order that suits the GPU's vertex cache.
fn level(
    chunk: &Chunk,
    groups: &[Group],
    thinning: Option<&Thinning>,
    normals: &mut Normals,
    indices: &mut Vec<u32>,
) -> Lod {
    let mut by_part = vec![Vec::new(); chunk.materials.len()];
    // A triangle that has come to span two parts goes with most of its corners.
    let part_of = |triangle: [u32; 3]| {
        let [a, b, c] = triangle.map(|index| chunk.part_of_vertex[index as usize]);
        if b == c { b } else { a }
    };
    for &triangle in groups.iter().flat_map(|group| &group.triangles) {
        by_part[part_of(triangle)].extend(normals.mend(triangle));
    }
    let mut moved = HashMap::new();
    for (thinning, piece) in thinning.iter().flat_map(|all| all.pieces.iter().map(move |piece| (all, piece)))
    {
        for &triangle in &piece.triangles {
            by_part[part_of(triangle)].extend(normals.mend(triangle).map(|index| {
                *moved.entry(index).or_insert_with(|| normals.moved(index, |at| thinning.moved(piece, at)))
            }));
        }
    }
    let parts = by_part.iter().zip(&chunk.materials).map(|(unordered, &material)| {
        let start = indices.len() as u32;
        indices.extend(meshopt::optimize_vertex_cache(unordered, normals.vertex_count()));
        Submesh { indices: start..indices.len() as u32, material }
    });
    Lod { parts: parts.collect(), error: groups.iter().map(|group| group.error).fold(0.0, f32::max) }
}

struct Simplifier<'a> {
    chunk: &'a Chunk,
    attributes: Vec<Attributes>,
    /// One for each group.
    coverages: Vec<Coverage<'a>>,
}

/// Simplification stops at whichever it reaches first.
#[derive(Clone, Copy)]
struct Target {
    /// What the number of triangles is divided by.
    reduction: usize,
    error: f32,
}

impl<'a> Simplifier<'a> {
    fn new(chunk: &'a Chunk, groups: &[Group]) -> Self {
        let attributes =
            chunk.vertices.iter().enumerate().map(|(index, Vertex { normal, uv, color, .. })| {
                let [red, green, blue, _] = color.map(|channel| f32::from(channel) / 255.0);
                let part = chunk.part_of_vertex[index] as f32;
                let [u, v] = chunk.extras.uv_sets.first().map_or([0.0; 2], |set| set[index].to_array());
                let influences = chunk.extras.influences.of(index).iter();
                let [x, y, z] =
                    influences.map(|each| each.weight * mark_of(each.joint)).sum::<Vec3>().to_array();
                [normal.x, normal.y, normal.z, red, green, blue, uv.x, uv.y, part, u, v, x, y, z]
            });
        let coverages = groups.iter().map(|group| Coverage::new(chunk, &group.triangles)).collect();
        Self { chunk, attributes: attributes.collect(), coverages }
    }

    /// Simplifies by one step. Returns whether any group became exhausted, or changed what it keeps.
    fn coarsen(&self, groups: &mut [Group], reduction: usize) -> bool {
        let is_live = |(group, _): &(&mut Group, _)| !group.is_exhausted && !group.triangles.is_empty();
        let mut live: Vec<_> = groups.iter_mut().zip(&self.coverages).filter(is_live).collect();
        let all: Vec<_> = live.iter().flat_map(|(group, _)| &group.triangles).copied().collect();
        let kept: Vec<_> = live.iter().flat_map(|(group, _)| &group.kept).copied().collect();
        let weights = self.weights(&all);
        let mut target = Target { reduction, error: f32::MAX };
        // All groups should reach the same error. Simplifying them together finds that error.
        if live.len() > 1 {
            let (_, error) = self.simplify(&all, &self.marks(&kept), &weights, target, false);
            target = Target { reduction: usize::MAX, error };
        }
        let mut has_learnt = false;
        for (group, coverage) in &mut live {
            let mut target = target;
            for _ in 0..=RETRIES {
                let (triangles, error, kept) = self.simplify_visibly(group, coverage, &weights, target);
                if area(&self.chunk.vertices, &triangles, |vertex| vertex.position) >= group.min_area {
                    has_learnt |= kept != group.kept;
                    (group.triangles, group.kept) = (triangles, kept);
                    group.error += ERROR_MARGIN * error;
                    break;
                }
                (group.is_exhausted, target.error, has_learnt) = (true, error / 2.0, true);
            }
        }
        has_learnt
    }

    /// Simplifies again and again, each time keeping more, until nothing vanishes. Also gives what must still be kept.
    fn simplify_visibly(
        &self,
        group: &Group,
        coverage: &Coverage,
        weights: &Attributes,
        mut target: Target,
    ) -> (Vec<[u32; 3]>, f32, Vec<u32>) {
        let (mut is_kept, mut needed) = (self.marks(&group.kept), Vec::new());
        for _ in 0..=KEEPING_RETRIES {
            let (triangles, error) =
                self.simplify(&group.triangles, &is_kept, weights, target, group.is_loose);
            let reached = if target.error < f32::MAX { target.error } else { error };
            needed =
                coverage.needed(&group.triangles, &triangles, &is_kept, group.error + ERROR_MARGIN * reached);
            if needed.iter().all(|&vertex| is_kept[vertex as usize]) {
                return (triangles, error, needed);
            }
            needed.iter().for_each(|&vertex| is_kept[vertex as usize] = true);
            target = Target { reduction: usize::MAX, error: reached };
        }
        (group.triangles.clone(), 0.0, needed)
    }

    fn marks(&self, vertices: &[u32]) -> Vec<bool> {
        let mut marks = vec![false; self.chunk.vertices.len()];
        vertices.iter().for_each(|&vertex| marks[vertex as usize] = true);
        marks
    }

    /// A texture that slides by the size of a typical triangle counts as an error of that size.
    fn weights(&self, triangles: &[[u32; 3]]) -> Attributes {
        let uv_area = area(&self.chunk.vertices, triangles, |vertex| vertex.uv.extend(0.0));
        let uv_weight = (triangles.len() as f32 / 2.0 / uv_area).sqrt().min(MAX_UV_WEIGHT);
        let mut weights = [JOINT_WEIGHT; _];
        weights[..3].fill(NORMAL_WEIGHT);
        weights[3..6].fill(COLOR_WEIGHT);
        weights[6..11].copy_from_slice(&[uv_weight, uv_weight, PART_WEIGHT, uv_weight, uv_weight]);
        weights
    }

    /// The remaining triangles, and their error.
    fn simplify(
        &self,
        triangles: &[[u32; 3]],
        is_kept: &[bool],
        weights: &Attributes,
        target: Target,
        prunes: bool,
    ) -> (Vec<[u32; 3]>, f32) {
        // `Permissive` lets collapses cross creases and seams, as every edge of a flat-shaded mesh is one.
        // `ErrorClamped` limits the attribute error of that to the size of the triangles that change.
        let mut options = SimplifyOptions::ErrorAbsolute
            | SimplifyOptions::Sparse
            | SimplifyOptions::Permissive
            | SimplifyOptions::ErrorClamped;
        options.set(SimplifyOptions::Prune, prunes);
        // A limb that is straight at rest needs triangles along it to bend.
        let extras = &self.chunk.extras;
        options.set(SimplifyOptions::Regularize, extras.joint_count > 0);
        let is_plain = extras.joint_count == 0 && extras.uv_sets.is_empty();
        // Pruning takes no notice of locks, so what is kept whole stays out of it.
        let (mut kept, free): (Vec<[u32; 3]>, Vec<_>) =
            triangles.iter().partition(|triangle| triangle.iter().all(|&index| is_kept[index as usize]));
        let is_locked: Vec<_> =
            self.chunk.is_locked.iter().zip(is_kept).map(|(locked, kept)| locked | kept).collect();
        let mut error = 0.0;
        let indices = meshopt::simplify_with_attributes_and_locks(
            free.as_flattened(),
            &positions_of(&self.chunk.vertices),
            self.attributes.as_flattened(),
            if is_plain { &weights[..PLAIN_ATTRIBUTES] } else { weights },
            size_of::<Attributes>(),
            &is_locked,
            3 * (free.len() / target.reduction),
            target.error,
            options,
            Some(&mut error),
        );
        kept.extend_from_slice(indices.as_chunks().0);
        (kept, error)
    }
}

/// A point for each joint, far from those of its neighbours in the list: Roberts's R3 sequence.
fn mark_of(joint: u16) -> Vec3 {
    (f32::from(joint) * Vec3::new(0.819_172_5, 0.671_043_6, 0.549_700_5)).fract()
}
