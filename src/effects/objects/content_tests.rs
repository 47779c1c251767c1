//! Animation and blending on the GPU, against the CPU.

use glam::{DVec3, UVec2, Vec2, Vec3};
use half::f16;

use super::Objects;
use crate::geometry::tests::{GltfFile, rigged};
use crate::renderer::testing::Rig;
use crate::shaders::{DrawCommand, ObjectInstance, PosedVertex};

/// The rigged rectangle, with a curve of each other kind on its root.
fn dancer() -> GltfFile {
    let mut file = rigged();
    let spline = [[0.0; 3], [0.0; 3], [0.0, 4.0, 0.0], [2.0, 0.0, 0.0], [0.0, 0.0, 3.0], [0.0; 3]];
    file.animate(2, "translation", "CUBICSPLINE", &[0.0, 1.0], &spline);
    file.animate(2, "scale", "STEP", &[0.0, 0.3, 0.6], &[[1.0; 3], [1.0, 2.0, 3.0], [0.5, 1.0, 1.0]]);
    file
}

#[test]
fn every_player_is_skinned_as_on_the_cpu_and_knows_how_far_it_has_moved() {
    let mut rig = Rig::new(dancer().in_scene("animation = '0'\nscatter = { count = 40 }"), &["objects"], &[]);
    let times = [7.2, 7.25];
    times.into_iter().for_each(|time| rig.draw(DVec3::Z * 9.0, DVec3::ZERO, time));
    let posed: Vec<PosedVertex> = rig.effect::<Objects>().culling.set.buffer("posed").download().unwrap();

    let world = &rig.renderer.world;
    assert_eq!(posed.len(), 40 * 4);
    for (piece, found) in world.pieces_at(0.0).zip(posed.chunks(4)) {
        let ((player, posing), mesh) = (piece.animated.unwrap(), world.mesh_of(&piece));
        let [before, now] = times.map(|time| {
            let (animation, seconds) = world.cue(player, time);
            mesh.posed(&animation.pose_of(mesh, posing, seconds)).vertices
        });
        for ((found, now), before) in found.iter().zip(now).zip(before) {
            let halves = [found.moved_xy, found.moved_xy >> 16, found.moved_z_tangent];
            let moved = Vec3::from(halves.map(|bits| f16::from_bits(bits as u16).to_f32()));
            assert!(Vec3::from(found.position).abs_diff_eq(now.position, 2e-3), "{found:?} is not {now:?}");
            assert!(moved.abs_diff_eq(now.position - before.position, 5e-3));
            assert!(octahedral(found.normal).abs_diff_eq(now.normal, 2e-3));
        }
    }
}

/// As in `common/math.glsl`.
fn octahedral(packed: u32) -> Vec3 {
    let p = UVec2::new(packed & 0xffff, packed >> 16).as_vec2() / 65535.0 * 2.0 - 1.0;
    let y = 1.0 - p.abs().element_sum();
    let p = if y < 0.0 { (1.0 - Vec2::new(p.y, p.x).abs()) * p.signum() } else { p };
    Vec3::new(p.x, y, p.y).normalize()
}

#[test]
fn what_an_animation_carries_into_view_is_drawn_there_with_its_motion() {
    let mut rigid = GltfFile::rectangle();
    let mut skinned = rigged();
    for (file, node) in [(&mut rigid, 0), (&mut skinned, 2)] {
        let far = if node == 0 { 500.0 } else { 1000.0 };
        file.animate(
            node,
            "translation",
            "LINEAR",
            &[0.0, 0.1, 1.0],
            &[[0.0; 3], [far, 0.0, 0.0], [far * 1.0018, 0.0, 0.0]],
        );
        let mut rig = Rig::new(file.alone(), &["objects"], &[]);
        let seen = [0.0, 0.11, 0.12].map(|time| {
            rig.draw(DVec3::new(500.07, 0.1, 0.5), DVec3::new(500.07, 0.1, 0.0), time);
            rig.effect::<Objects>().culling.commands.download::<DrawCommand>().unwrap()[0].instance_count
        });
        assert_eq!(seen, [0, 1, 1]);
        let (motion, size) =
            (rig.targets().gbuffer.motion.download::<[u16; 4]>().unwrap(), rig.targets().scene_size());
        let moved = f16::from_bits(motion[(size.y / 2 * size.x + size.x / 2) as usize][0]).to_f32();
        assert!((moved - 0.01).abs() < 0.001, "{moved}");
    }
}

#[test]
fn thousands_of_blended_instances_are_listed_from_back_to_front() {
    let scene = "[material.glass]\nopacity = 0.5\n\
        [[object]]\nid = 'panes'\nshape = { kind = 'box' }\nmaterial = 'glass'\nscatter = { count = 5000 }\n\
        [[object]]\nid = 'post'\nshape = { kind = 'box' }\nspin = 1";
    let (mut rig, eye) =
        (Rig::of(scene, &["objects"], &[("objects.error", 0.0)]), DVec3::new(0.0, 30.0, 150.0));
    rig.draw(eye, DVec3::ZERO, 0.0);
    let objects = rig.effect::<Objects>();
    let instances: Vec<ObjectInstance> = objects.culling.instances.download().unwrap();
    let mut listed = objects.culling.set.buffer("listed").download::<u32>().unwrap()[1..=5000].to_vec();
    let metres = |&index: &u32| {
        let ObjectInstance { rows, whole, .. } = instances[index as usize];
        (whole.as_dvec3() + Vec3::from(rows.map(|row| row.w)).as_dvec3()).distance(eye)
    };
    assert!(listed.iter().map(metres).is_sorted_by(|far, near| far + 1e-3 > *near));
    listed.sort_unstable();
    assert!(listed.into_iter().eq(1..=5000));
}
