//! Revolutions, subdivision, patches and mountains.

use std::collections::HashSet;
use std::f32::consts::PI;

use glam::Vec3;

use super::{OCTAHEDRON, SHEET, corners, holds, mesh, shape, vector_area, volume, waves};
use crate::geometry::Mesh;

#[test]
fn a_revolved_semicircle_is_a_sphere_whichever_way_it_runs() {
    for way in [1.0, -1.0] {
        let angles = (0..=100).map(|step| PI * step as f32 / 100.0);
        let profile: Vec<_> = angles.map(|angle| [angle.sin().max(0.0), way * angle.cos()]).collect();
        let sphere = mesh("revolution", &format!("profile = {profile:?}\nsides = 128\nsteps = 2"));
        let area: f32 = corners(&sphere).map(|triangle| vector_area(triangle).length()).sum();
        assert!((area / (4.0 * PI) - 1.0).abs() < 2e-3);
        assert!((volume(&sphere) / (4.0 / 3.0 * PI) - 1.0).abs() < 2e-3);
        for vertex in &sphere.vertices {
            assert!(vertex.normal.distance(vertex.position) < 0.02);
            assert!((vertex.uv.y - vertex.position.angle_between(Vec3::Y) / PI).abs() < 1e-3);
        }
    }
}

#[test]
fn a_tripled_point_shades_sharp() {
    let cup = mesh("revolution", "profile = [[0,0], [1,0], [1,0], [1,0], [1,1]]");
    let at_corner = cup.vertices.iter().filter(|vertex| vertex.position == Vec3::Z && vertex.uv.x == 0.0);
    assert_eq!(at_corner.map(|vertex| vertex.normal).collect::<Vec<_>>(), [Vec3::Z, Vec3::NEG_Y]);
}

/// Vertices at one place count as one.
pub fn euler_characteristic(mesh: &Mesh) -> isize {
    let (mut places, mut edges) = (HashSet::new(), HashSet::new());
    for triangle in corners(mesh) {
        let [a, b, c] = triangle.map(|vertex| (vertex.position + 0.0).to_array().map(f32::to_bits));
        places.extend([a, b, c]);
        edges.extend([(a, b), (b, c), (c, a)].map(|(from, to)| (from.min(to), from.max(to))));
    }
    (places.len() + mesh.triangles().len()) as isize - edges.len() as isize
}

#[test]
fn loop_keeps_the_euler_characteristic_and_its_limit() {
    for (cage, faces, characteristic) in [(OCTAHEDRON, 8, 2), (SHEET, 4, 1)] {
        let coarse = mesh("subdivision", &format!("{cage}\nlevels = 0"));
        for levels in 1..5 {
            let fine = mesh("subdivision", &format!("{cage}\nlevels = {levels}"));
            assert_eq!(fine.triangles().len(), faces << (2 * levels));
            assert_eq!(euler_characteristic(&fine), characteristic);
            for (coarse, fine) in coarse.vertices.iter().zip(&fine.vertices).take(6) {
                assert!(coarse.position.distance(fine.position) < 1e-6);
                assert!(coarse.normal.distance(fine.normal) < 1e-6);
            }
        }
    }
}

#[test]
fn a_closed_cage_faces_out_however_it_is_wound() {
    let mirrored = OCTAHEDRON.replace("[0,1,0], [0,-1,0]", "[0,-1,0], [0,1,0]");
    assert!(volume(&mesh("subdivision", &mirrored)) > 0.0);
}

#[test]
fn patches_face_up_and_join_c1() {
    let steps = 200;
    let sea = mesh("patches", &format!("points = {}\nsteps = {steps}", waves(0.0)));
    assert!(sea.vertices.iter().all(|vertex| vertex.normal.y > 0.0));
    let side = 2 * steps + 1;
    for along in 0..side {
        for (joint, stride) in [(along * side + steps, 1), (steps * side + along, side)] {
            let [before, at, after] =
                [joint - stride, joint, joint + stride].map(|i| sea.vertices[i].position);
            assert!((at - before).distance(after - at) < 0.02 * at.distance(before));
        }
    }
}

#[test]
fn animated_patches_meet_their_keys_and_loop_smoothly_within_bounds() {
    let key = |time, phase| format!("{{ time = {time}, points = {} }}", waves(phase));
    let keys = [key(1, 0.0), key(2, 2.0), key(4, 4.0), key(5, 0.0)].join(",");
    let sea = shape("patches", &format!("repeat = true\nkeys = [{keys}]"));
    let (patches, mesh) = (sea.animated_patches().unwrap(), sea.mesh().unwrap());
    let net_at = |time| {
        let mut net = Vec::new();
        patches.net_at(time, &mut net);
        net
    };
    assert_eq!(net_at(0.0).len() as u32, patches.size().element_product());
    assert_eq!(net_at(6.0)[0].y, (2.0_f64.sin() / 2.0) as f32);
    for time in (-50..100).map(|tenths| f64::from(tenths) / 10.0) {
        let [before, now, after] = [-1e-3, 0.0, 1e-3].map(|offset| net_at(time + offset));
        for (index, point) in now.iter().enumerate() {
            assert!(holds(&mesh, point.truncate().into()));
            assert!(before[index].midpoint(after[index]).distance(*point) < 1e-5);
        }
    }
}

#[test]
fn a_mountain_has_its_size_a_level_rim_and_a_snowy_top() {
    for seed in 0..8 {
        let mountain = mesh("mountain", &format!("size = [8, 3, 8]\nlevels = 6\nseed = {seed}"));
        assert_eq!((mountain.bounds.min.y, mountain.bounds.max.y), (0.0, 3.0));
        for vertex in &mountain.vertices {
            if vertex.position.with_y(0.0).length() >= 4.0 {
                assert!(vertex.position.y == 0.0 && vertex.normal.y > 0.99);
            }
            assert!(vertex.color[2] < 200 || vertex.position.y > 1.0);
        }
        assert!(mountain.vertices.iter().any(|vertex| vertex.color[2] > 230));
        // A crest is sharper than the grid, so only most normals can be near their triangle's.
        let mut angles: Vec<_> = corners(&mountain)
            .map(|at| (at[0].normal + at[1].normal + at[2].normal).angle_between(vector_area(at)))
            .collect();
        angles.sort_by(f32::total_cmp);
        assert!(angles[angles.len() / 2] < 0.1 && angles[angles.len() - 1] < PI / 2.0);
    }
}

#[test]
fn a_mountain_depends_on_its_seed_alone() {
    let heights = |keys| mesh("mountain", keys).vertices.iter().map(|at| at.position.y).collect::<Vec<_>>();
    assert_eq!(heights("levels = 3"), heights("levels = 3\ncolors = false"));
    assert_ne!(heights("levels = 3"), heights("levels = 3\nseed = 1"));
    assert!(shape("mountain", "").is_painted() && !shape("mountain", "colors = false").is_painted());
}
