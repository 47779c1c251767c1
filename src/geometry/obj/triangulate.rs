//! Triangulates a polygon, keeping its winding: as a fan if it is convex, and otherwise by ear clipping.

use std::cmp::Reverse;

use anyhow::{Result, ensure};
use glam::DVec3;

use super::polygons::vector_area;

/// Ear clipping is quadratic at worst, so this bounds the time that one face can take.
const MAX_CONCAVE_CORNERS: usize = 10_000;
const AREA_TOLERANCE: f64 = 0.01;

/// Replaces `triangles` with indices into `outline`, which faces along `normal`: two fewer than it has
/// corners, less any triangle with two corners in one place. Returns whether they add up to the polygon.
/// If its outline crosses itself, they cover more.
pub fn triangulate(outline: &[DVec3], normal: DVec3, triangles: &mut Vec<[usize; 3]>) -> Result<bool> {
    let is_open = |&[a, b, c]: &[usize; 3]| {
        outline[a] != outline[b] && outline[b] != outline[c] && outline[c] != outline[a]
    };
    triangles.clear();
    if outline.len() == 3 {
        triangles.extend(Some([0, 1, 2]).filter(is_open));
        return Ok(true);
    }
    if is_convex(outline, normal) {
        triangles.extend((2..outline.len()).map(|corner| [0, corner - 1, corner]));
    } else {
        ensure!(
            outline.len() <= MAX_CONCAVE_CORNERS,
            "a concave face has over {MAX_CONCAVE_CORNERS} corners"
        );
        triangles.extend(clip_ears(outline, normal));
    }
    triangles.retain(is_open);
    let covered: f64 = triangles.iter().map(|&triangle| area(outline, triangle).dot(normal).abs()).sum();
    Ok(covered <= (1.0 + AREA_TOLERANCE) * vector_area(outline).length())
}

fn area(outline: &[DVec3], triangle: [usize; 3]) -> DVec3 {
    vector_area(&triangle.map(|corner| outline[corner]))
}

fn is_convex(outline: &[DVec3], normal: DVec3) -> bool {
    let (mut previous, mut this) = (outline[outline.len() - 2], outline[outline.len() - 1]);
    outline.iter().all(|&next| {
        let turn = (this - previous).cross(next - this).dot(normal);
        (previous, this) = (this, next);
        turn > 0.0
    })
}

fn clip_ears(outline: &[DVec3], normal: DVec3) -> Vec<[usize; 3]> {
    // Dropping an axis, unlike rotating, is exact, so corners that touch or line up still do.
    let dropped = normal.abs().max_position();
    // A corner that is given twice in a row can hide from the search for ears.
    let mut corners: Vec<_> = (0..outline.len()).collect();
    corners.dedup_by_key(|corner| outline[*corner]);
    let flat = corners.iter().flat_map(|&corner| [1, 2].map(|step| outline[corner][(dropped + step) % 3]));
    let ears = earcutr::earcut(&flat.collect::<Vec<_>>(), &[], 2).unwrap_or_default();
    let mut triangles: Vec<_> = ears.as_chunks().0.iter().map(|ear| ear.map(|nth| corners[nth])).collect();
    if triangles.len() < outline.len() - 2 {
        triangles = completed(outline, &triangles);
    }
    for triangle in &mut triangles {
        if area(outline, *triangle)[dropped] * normal[dropped] < 0.0 {
            triangle.swap(1, 2);
        }
    }
    triangles
}

/// Ear clipping skips corners that line up, and gives up where the outline crosses itself. This cuts the
/// polygon along the edges of the `ears` that it found, and fills every piece, so that no gap is left.
fn completed(outline: &[DVec3], ears: &[[usize; 3]]) -> Vec<[usize; 3]> {
    let edges = ears.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).chain([(0, outline.len() - 1)]);
    let mut cuts: Vec<_> = edges.map(|(a, b)| (a.max(b), Reverse(a.min(b)))).collect();
    cuts.sort_unstable();
    // The corners so far that have not been cut off.
    let (mut left, mut triangles) = (vec![0], Vec::new());
    for (end, Reverse(start)) in cuts {
        left.extend(left[left.len() - 1] + 1..=end);
        let first = left.partition_point(|&corner| corner < start);
        if left.len() - first > 2 {
            fill(outline, &left[first..], &mut triangles);
            left.drain(first + 1..left.len() - 1);
        }
    }
    triangles
}

/// Slivers go first, since a fan would give area to a bent spike that has none.
fn fill(outline: &[DVec3], piece: &[usize], triangles: &mut Vec<[usize; 3]>) {
    let mut left = Vec::new();
    for &corner in piece {
        while let [.., a, b] = left[..]
            && area(outline, [a, b, corner]) == DVec3::ZERO
        {
            triangles.push([a, b, corner]);
            left.pop();
        }
        left.push(corner);
    }
    triangles.extend(left[1..].windows(2).map(|edge| [left[0], edge[0], edge[1]]));
}
