//! Cuts a polygon into triangles that cover it and face the same way.

use anyhow::{Result, ensure};

use super::Vertex;
use super::polygons::{edges_at, vector_area};

/// Ear clipping is quadratic at worst, so this bounds the time that one face can take.
const MOST_CONCAVE_CORNERS: usize = 10_000;
const AREA_TOLERANCE: f64 = 0.01;

/// Triangles as indices into `corners`; none if the polygon has no area.
pub fn triangulate(corners: &[Vertex]) -> Result<Vec<[usize; 3]>> {
    let Some(normal) = vector_area(corners).try_normalize() else { return Ok(Vec::new()) };
    let mut turns = (0..corners.len()).map(|corner| edges_at(corners, corner));
    if turns.all(|(arriving, leaving)| arriving.cross(leaving).dot(normal) > 0.0) {
        return Ok((2..corners.len()).map(|corner| [0, corner - 1, corner]).collect());
    }
    ensure!(corners.len() <= MOST_CONCAVE_CORNERS, "a concave face has over {MOST_CONCAVE_CORNERS} corners");

    // Dropping an axis, unlike rotating, is exact, so corners that touch or line up still do.
    let dropped = normal.abs().max_position();
    let flat: Vec<_> = (corners.iter())
        .flat_map(|corner| [1, 2].map(|step| f64::from(corner.position[(dropped + step) % 3])))
        .collect();
    let indices = earcutr::earcut(&flat, &[], 2).unwrap_or_default();
    let wound = indices.as_chunks().0.iter().map(|&[a, b, c]| {
        let area = vector_area(&[corners[a], corners[b], corners[c]]);
        if area[dropped] * normal[dropped] < 0.0 { [a, c, b] } else { [a, b, c] }
    });
    Ok(wound.collect())
}

/// Whether the triangles add up to the polygon, which they cannot if its outline crosses itself.
pub fn covers(corners: &[Vertex], triangles: &[[usize; 3]]) -> bool {
    let whole = vector_area(corners);
    let shares = triangles.iter().map(|triangle| vector_area(&triangle.map(|corner| corners[corner])));
    let covered: f64 = shares.map(|share| share.dot(whole).abs() / whole.length_squared()).sum();
    (covered - 1.0).abs() < AREA_TOLERANCE
}
