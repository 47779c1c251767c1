//! OBJ faces of every shape keep all their area.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{triangles, try_import, vector_areas};
use crate::geometry::Model;

fn import(outline: &[[f32; 3]]) -> (Model, String) {
    let positions: String = outline.iter().map(|[x, y, z]| format!("v {x} {y} {z}\n")).collect();
    let corners: String = (1..=outline.len()).map(|index| format!(" {index}")).collect();
    try_import(&[("a.obj", format!("{positions}f{corners}").as_bytes())]).unwrap()
}

/// The outline from each of its corners, in both directions.
fn every_order<T: Copy>(outline: &[T]) -> impl Iterator<Item = Vec<T>> {
    let turned = (0..outline.len()).map(|start| [&outline[start..], &outline[..start]].concat());
    turned.flat_map(|turned| [turned.iter().rev().copied().collect(), turned])
}

fn flat(outline: &[(i32, i32)]) -> Vec<[f32; 3]> {
    outline.iter().map(|&(x, y)| [x as f32, y as f32, 0.0]).collect()
}

fn area(model: &Model) -> f32 {
    vector_areas(model).map(Vec3::length).sum()
}

#[test]
fn a_flat_face_is_covered_exactly() {
    let keyhole = [(0, 0), (4, 0), (4, 4), (0, 4), (0, 0), (1, 1), (1, 3), (3, 3), (3, 1), (1, 1)];
    let in_line = [(0, 0), (1, 0), (2, 0), (3, 0), (3, 1), (2, 1), (1, 1), (0, 1)];
    let repeated = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 1), (1, 2), (0, 2), (0, 0)];
    let pinched = [(0, 0), (1, 0), (1, 1), (2, 1), (2, 2), (1, 2), (1, 1), (0, 1)];
    let bent_spike = [(0, 0), (2, 0), (2, 2), (4, 2), (4, 5), (4, 2), (2, 2), (0, 2)];
    for (outline, counts, expected) in [
        (&keyhole[..], 8..=8, 12.0),
        (&in_line, 6..=6, 3.0),
        (&repeated, 4..=4, 3.0),
        (&pinched, 4..=6, 2.0),
        (&bent_spike, 2..=4, 4.0),
    ] {
        for outline in every_order(&flat(outline)) {
            let (model, warnings) = import(&outline);
            assert!(counts.contains(&triangles(&model).count()), "{outline:?}");
            assert_eq!((area(&model), warnings.as_str()), (expected, ""), "{outline:?}");
        }
    }
}

#[test]
fn a_twisted_face_has_two_triangles_fewer_than_corners() {
    let quad = [[0.0, 0.0, 0.0], [2.0, 2.0, 0.5], [2.0, 0.0, 0.0], [0.0, 1.5, 0.5]];
    let folded =
        [[0, 0, 0], [9, 0, 0], [9, 0, 1], [9, 9, 1], [9, 9, 0], [0, 9, 0]].map(|at| at.map(|x| x as f32));
    for outline in every_order(&quad).chain(every_order(&folded)) {
        assert_eq!(triangles(&import(&outline).0).count(), outline.len() - 2, "{outline:?}");
    }
}

#[test]
fn a_bow_tie_whose_halves_cancel_is_drawn() {
    for outline in every_order(&flat(&[(0, 0), (2, 2), (2, 0), (0, 2)])) {
        let (model, warnings) = import(&outline);
        assert_eq!((triangles(&model).count(), area(&model)), (2, 4.0));
        for (corners, facing) in triangles(&model).zip(vector_areas(&model)) {
            assert_eq!(corners.map(|corner| corner.normal), [facing.normalize(); 3]);
        }
        assert!(warnings.ends_with("a.obj:5: faces that cross themselves may look wrong"), "{warnings}");
    }
}

#[test]
fn a_tangled_face_covers_all_that_it_encloses() {
    let mut random = fastrand::Rng::with_seed(1);
    for corners in (4..30).chain([100, 300]) {
        let outline: Vec<_> = (0..corners).map(|_| [random.f32(), random.f32(), 0.0]).collect();
        let model = import(&outline).0;
        assert_eq!(triangles(&model).count(), corners - 2);
        let outline: Vec<_> = outline.iter().map(|corner| Vec2::from_slice(corner)).collect();
        for point in (0..200).map(|_| Vec2::new(random.f32(), random.f32())) {
            let covers = |triangle: [_; 3]| encloses(&triangle, point);
            let is_covered =
                triangles(&model).map(|corners| corners.map(|corner| corner.position.xy())).any(covers);
            assert!(is_covered || !encloses(&outline, point), "{point} in {outline:?}");
        }
    }
}

fn encloses(outline: &[Vec2], point: Vec2) -> bool {
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    edges.map(|(&a, &b)| (a - point).angle_to(b - point)).sum::<f32>().abs() > 3.0
}

#[test]
fn a_sliver_between_faces_is_kept() {
    let obj = "v 0 0 0\nv 1 0 0\nv 2 0 0\nv 1 1 0\nf 1 3 4\nf 1 2 3";
    let (model, warnings) = try_import(&[("a.obj", obj.as_bytes())]).unwrap();
    assert_eq!(vector_areas(&model).collect::<Vec<_>>(), [Vec3::Z, Vec3::ZERO]);
    assert!(model.meshes[0].vertices.iter().all(|vertex| vertex.normal == Vec3::Z) && warnings.is_empty());
}
