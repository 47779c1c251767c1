//! Levels of detail.

use std::{collections::HashMap, f32::consts::TAU};

use glam::{Vec2, Vec3};

use super::damage::assert_is_sound;
use crate::geometry::{Alpha, Lod, Material, Mesh, Model, Submesh, Vertex, generate_lods};

/// The triangles are dealt in order into one equal part for each of `alphas`.
fn simplified(vertices: Vec<Vertex>, indices: Vec<u32>, alphas: &[Alpha]) -> Model {
    let share = (indices.len() / alphas.len()) as u32;
    let parts = (0..alphas.len() as u32)
        .map(|nth| Submesh { indices: nth * share..(nth + 1) * share, material: nth as usize });
    let materials = alphas.iter().map(|&alpha| Material { alpha, ..Material::plain("") });
    let mut model = Model::of(Mesh::new(vertices, indices, parts.collect()).unwrap(), materials.collect());
    generate_lods(&mut [&mut model], &|_| {});
    assert_is_sound(&model);
    model
}

fn vertex(position: Vec3, normal: Vec3) -> Vertex {
    Vertex { position, normal, uv: Vec2::ZERO, color: Vertex::WHITE }
}

/// A ring of radius 3 around the Z axis, whose tube has radius 1.
fn torus(cells: u32, is_faceted: bool, alphas: &[Alpha]) -> Model {
    let point = |ring: u32, tube: u32| {
        let [ring, tube] =
            [ring, tube].map(|step| Vec2::from_angle(TAU * (step % cells) as f32 / cells as f32));
        let normal = (ring * tube.x).extend(tube.y);
        vertex(3.0 * ring.extend(0.0) + normal, normal)
    };
    let cell = |nth: u32| {
        [(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)].map(|(a, b)| (nth / cells + a, nth % cells + b))
    };
    let corners = (0..cells * cells).flat_map(cell);
    if is_faceted {
        let facets = corners.zip(0..).map(|((ring, tube), nth)| Vertex {
            normal: point(nth / 6 / cells, nth / 6 % cells).normal,
            ..point(ring, tube)
        });
        return simplified(facets.collect(), (0..6 * cells * cells).collect(), alphas);
    }
    let vertices = (0..cells * cells).map(|nth| point(nth / cells, nth % cells));
    simplified(
        vertices.collect(),
        corners.map(|(ring, tube)| ring % cells * cells + tube % cells).collect(),
        alphas,
    )
}

fn corners(mesh: &Mesh, level: &Lod) -> Vec<[Vec3; 3]> {
    let indices =
        level.parts.iter().flat_map(|part| part.indices.clone()).map(|at| mesh.indices[at as usize]);
    indices.map(|index| mesh.vertices[index as usize].position).collect::<Vec<_>>().as_chunks().0.to_vec()
}

#[test]
fn each_level_is_a_half_or_a_third_and_stays_within_its_error() {
    for is_faceted in [false, true] {
        let mesh = &torus(96, is_faceted, &[Alpha::Opaque]).meshes[0];
        let off_torus = |at: Vec3| (Vec2::new(at.truncate().length() - 3.0, at.z).length() - 1.0).abs();
        let stray = |level| {
            corners(mesh, level).iter().map(|[a, b, c]| off_torus((a + b + c) / 3.0)).fold(0.0, f32::max)
        };
        assert!(mesh.levels.len() >= 6);
        for (nth, level) in mesh.levels.iter().enumerate().take(6).skip(1) {
            let share = corners(mesh, level).len() as f32 / corners(mesh, &mesh.levels[nth - 1]).len() as f32;
            assert!((share * if nth < 3 { 2.0 } else { 3.0 } - 1.0).abs() < 0.1, "level {nth} keeps {share}");
            let added = stray(level) - stray(&mesh.levels[0]);
            assert!(added <= level.error, "level {nth} strays by {added}, not {}", level.error);
        }
    }
}

#[test]
fn no_crack_opens_between_parts_or_chunks_at_different_levels() {
    let model = torus(192, false, &[Alpha::Opaque, Alpha::Opaque, Alpha::Blend, Alpha::Opaque]);
    assert_eq!((model.meshes.len(), model.nodes.len()), (18, 18));
    assert_eq!(model.meshes.iter().map(|mesh| mesh.triangles().len()).sum::<usize>(), 2 * 192 * 192);
    for levels in [[0, 1, 2], [3, 0, 3], [2, 3, 1]] {
        // In a closed surface, each edge is travelled as often one way as the other.
        let mut balance = HashMap::<_, i32>::new();
        for (mesh, level) in model.meshes.iter().zip(levels.into_iter().cycle()) {
            for triangle in corners(mesh, &mesh.levels[level]) {
                let [a, b, c] = triangle.map(|corner| corner.to_array().map(f32::to_bits));
                for (from, to) in [(a, b), (b, c), (c, a)] {
                    *balance.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i32;
                }
            }
        }
        assert!(balance.values().all(|&count| count == 0), "{levels:?}");
    }
}

#[test]
fn foliage_keeps_its_area_as_it_is_thinned() {
    let leaves = (0..500).flat_map(|nth| {
        let stem = Vec3::new((nth % 10) as f32, (nth / 10 % 10) as f32, (nth / 100) as f32);
        let size = 0.1 + nth as f32 / 2000.0;
        [Vec3::ZERO, Vec3::X, Vec3::X + Vec3::Y, Vec3::Y].map(|corner| vertex(stem + size * corner, Vec3::Z))
    });
    let indices = (0..500).flat_map(|leaf| [0, 1, 2, 0, 2, 3].map(|corner| 4 * leaf + corner));
    let mesh = &simplified(leaves.collect(), indices.collect(), &[Alpha::Mask(0.5)]).meshes[0];
    let area =
        |level| corners(mesh, level).iter().map(|[a, b, c]| (b - a).cross(c - a).length()).sum::<f32>();
    assert!(mesh.levels.iter().all(|level| area(level) >= 0.85 * area(&mesh.levels[0])));

    // From afar a few large leaves stand for the rest, within the same box, and all over it.
    let coarsest = corners(mesh, &mesh.levels[mesh.levels.len() - 1]);
    assert!(coarsest.len() <= 1000 / 4, "{} triangles", coarsest.len());
    assert_eq!(mesh.bounds.min.z - mesh.bounds.max.z, -4.0);
    assert!(mesh.bounds.min.x == 0.0 && mesh.bounds.max.x < 9.36, "{:?}", mesh.bounds);
    for quadrant in [[false, false], [false, true], [true, false], [true, true]] {
        assert!(
            coarsest.iter().map(|[a, b, c]| (a + b + c) / 3.0).any(|at| [at.x > 4.5, at.y > 4.5] == quadrant)
        );
    }
}

/// A box as twelve facets.
fn block(corner: Vec3, size: Vec3) -> impl Iterator<Item = Vertex> {
    let sides = (0..3).flat_map(|axis| [0.0, 1.0].map(|side| (axis, side)));
    sides.flat_map(move |(axis, side)| {
        let roll = move |list: [f32; 3]| Vec3::from([0, 1, 2].map(|nth| list[(nth + 3 - axis) % 3]));
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
        let at = move |(u, v)| if side > 0.0 { roll([side, u, v]) } else { roll([side, v, u]) };
        corners.map(|uv| vertex(corner + size * at(uv), roll([2.0 * side - 1.0, 0.0, 0.0])))
    })
}

/// The levels of a torus with some facets added.
fn with_torus(more: impl Iterator<Item = Vertex>) -> Mesh {
    let ring = torus(48, false, &[Alpha::Opaque]).meshes.remove(0);
    let facets: Vec<_> = ring
        .triangles()
        .as_flattened()
        .iter()
        .map(|&index| ring.vertices[index as usize])
        .chain(more)
        .collect();
    let indices = (0..facets.len() as u32).collect();
    simplified(facets, indices, &[Alpha::Opaque]).meshes.remove(0)
}

#[test]
fn masts_of_small_pieces_chains_and_wires_outlive_the_levels_that_simplify_the_rest() {
    let stack = |count: u32, size: Vec3, pitch: f32| {
        (0..count).flat_map(move |nth| block(Vec3::Y * (6.0 + nth as f32 * size.y * pitch), size))
    };
    let rod = Vec3::new(0.02, 0.25, 0.02);
    for (count, size, pitch) in [
        (40, rod, 1.0),
        (40, rod, 1.01),
        (60, Vec3::splat(0.02), 1.01),
        (1, Vec3::new(0.005, 10.0, 0.005), 1.0),
    ] {
        let mesh = with_torus(stack(count, size, pitch));
        let outline = |level, side: Vec3| {
            let thin = corners(&mesh, level).into_iter().filter(|[a, ..]| a.y > 5.0);
            thin.map(|[a, b, c]| (b - a).cross(c - a).dot(side).abs()).sum::<f32>()
        };
        let (finest, coarsest) = (&mesh.levels[0], &mesh.levels[mesh.levels.len() - 1]);
        for side in (0..24).map(|nth| glam::Quat::from_rotation_y(TAU * nth as f32 / 24.0) * Vec3::X) {
            assert!(outline(coarsest, side) >= 0.6 * outline(finest, side), "{count} of {size}, from {side}");
        }
        let used = &mesh.indices[coarsest.parts[0].indices.start as usize..];
        for [a, b, c] in
            used.as_chunks().0.iter().map(|triangle| triangle.map(|index| mesh.vertices[index as usize]))
        {
            let facet = (b.position - a.position).cross(c.position - a.position);
            assert!(a.normal.dot(facet) >= 0.3 * facet.length(), "{count} of {size}");
        }
        assert!(4 * corners(&mesh, coarsest).len() < corners(&mesh, finest).len(), "{count} of {size}");
    }
}

#[test]
fn small_things_on_a_broad_surface_go() {
    let rivets =
        (0..100).flat_map(|nth| block((3.0 * Vec2::from_angle(nth as f32)).extend(1.0), Vec3::splat(0.01)));
    let mesh = with_torus(rivets);
    assert!(corners(&mesh, &mesh.levels[mesh.levels.len() - 1]).len() < 200);
}
