use std::collections::BTreeSet;

use glam::{DVec3, IVec2, Vec3, Vec3Swizzles};

use super::Trees;
use super::species::{Lod, Models};
use crate::renderer::testing::Rig;
use crate::shaders::trees::*;
use crate::shaders::{DrawCommand, TreeTile};

const EYE: DVec3 = DVec3::new(180.0, 45.0, -60.0);
const TARGET: DVec3 = DVec3::new(600.0, 60.0, -200.0);

/// As `pack_tree` packs it.
type Packed = [u32; 2];

fn planted(rig: &Rig) -> BTreeSet<Packed> {
    let planting = &rig.effect::<Trees>().planting;
    let (tiles, trees) =
        (planting.tiles.download::<TreeTile>().unwrap(), planting.trees.download::<Packed>().unwrap());
    let by_tile = tiles.iter().zip(trees.chunks(planting.tile_capacity as usize));
    by_tile.flat_map(|(tile, trees)| &trees[..tile.count as usize]).copied().collect()
}

fn listed_for_camera(rig: &Rig) -> BTreeSet<Packed> {
    let lists = &rig.effect::<Trees>().lists;
    let (draws, listed) =
        (lists.draws.buffer.download::<DrawCommand>().unwrap(), lists.listed.download::<u32>().unwrap());
    let members = |list: u32| {
        let draw = draws[list as usize];
        let count = match list {
            LIST_NEAR_IMPOSTORS => draw.index_count / 6,
            LIST_FAR_IMPOSTORS => draw.index_count / 3,
            _ => draw.instance_count,
        };
        &listed[lists.starts[list as usize] as usize..][..count as usize]
    };
    let trees = rig.effect::<Trees>().planting.trees.download::<Packed>().unwrap();
    (LIST_CLOSE_MESHES..LIST_COUNT).flat_map(members).map(|&index| trees[index as usize]).collect()
}

/// The foot, for a tree within 8 km of the origin, and the height.
fn unpack([place, rest]: Packed) -> (DVec3, f32) {
    let quarters = IVec2::new((place as i16).into(), ((place >> 16) as i16).into()).as_dvec2();
    let foot = DVec3::new(quarters.x / 4.0, f64::from(rest >> 11) / 128.0, quarters.y / 4.0);
    (foot, (rest >> 3 & 255) as f32 / 255.0 * TALLEST_TREE)
}

#[test]
fn over_100_000_trees_of_every_species_stand_on_the_ground_within_range() {
    let mut rig = Rig::valley(&["trees"], &[]);
    rig.draw(EYE, TARGET, 0.0);
    let range = f64::from(rig.effect::<Trees>().push.range);
    let trees: Vec<_> =
        planted(&rig).into_iter().filter(|&tree| unpack(tree).0.distance(EYE) < range).collect();
    assert!(trees.len() > 100_000, "{} trees", trees.len());
    assert_eq!(trees.iter().map(|tree| tree[1] & 3).collect::<BTreeSet<_>>().len() as u32, SPECIES_COUNT);
    for (foot, _) in trees.into_iter().step_by(101).map(unpack) {
        assert!(
            foot.y > 1.0 && (foot.y - rig.ground_height(foot.x, foot.z)).abs() < 0.06,
            "a tree is at {foot}"
        );
    }
}

#[test]
fn trees_beside_a_clearing_keep_their_skirts_and_most_within_a_stand_do_not() {
    let scene = "[terrain]\nfjord = 255\n[forest]\nclearings = [{ center = [180, -60], radius = 20 }]";
    let mut rig = Rig::of(scene, &["trees"], &[("trees.range", 500.0)]);
    rig.draw(EYE, TARGET, 0.0);
    let trees = planted(&rig);
    let [beside, within] = [0.0..25.0, 45.0..150.0].map(|ring| {
        let near = trees.iter().filter(|&&tree| ring.contains(&unpack(tree).0.xz().distance(EYE.xz())));
        let is_bare: Vec<_> = near.map(|tree| tree[1] % MODEL_COUNT >= SPECIES_COUNT).collect();
        is_bare.iter().filter(|&&is_bare| is_bare).count() as f32 / is_bare.len().max(1) as f32
    });
    assert!(beside == 0.0 && within > 0.5, "{beside} are bare beside it, and {within} within");
}

#[test]
fn every_mesh_of_a_tree_is_about_as_wide_as_its_impostor_and_within_what_is_culled() {
    const WIDEST_SCALE: f32 = 1.15;
    let models = Models::grow();
    for (model, lod) in
        (0..MODEL_COUNT).flat_map(|model| [Lod::Close, Lod::Fine, Lod::Coarse].map(|lod| (model, lod)))
    {
        let reaches = models.mesh.positions(models.indices(model, lod)).map(|point| point.xz().length());
        let (radius, baked) = (reaches.fold(0.0, f32::max), models.all[model as usize].crown_radius);
        assert!((radius / baked - 1.0).abs() < 0.15, "model {model}: {radius} against {baked}");
        assert!(WIDEST_SCALE * radius < WIDEST_CROWN);
    }
}

#[test]
fn a_tree_is_where_it_was_when_you_come_back() {
    let mut rig = Rig::valley(&["trees"], &[("trees.range", 500.0)]);
    rig.draw(EYE, TARGET, 0.0);
    let before = planted(&rig);
    for away in
        [DVec3::new(-90_000.0, 0.0, 7000.0), DVec3::new(700.0, 0.0, -300.0), DVec3::new(-200.0, 0.0, 130.0)]
    {
        rig.draw(EYE + away, TARGET, 0.0);
        assert_ne!(planted(&rig), before);
    }
    rig.draw(EYE, TARGET, 0.0);
    assert_eq!(planted(&rig), before);
}

#[test]
fn more_density_adds_trees_and_moves_none() {
    let [usual, dense] = [1.0, 2.5].map(|density| {
        let mut rig = Rig::valley(&["trees"], &[("trees.range", 500.0), ("trees.density", density)]);
        rig.draw(EYE, TARGET, 0.0);
        planted(&rig)
    });
    assert!(dense.is_superset(&usual) && (dense.len() as f32 / usual.len() as f32 - 2.5).abs() < 0.05);
}

#[test]
fn the_gpus_culling_equals_the_cpus() {
    let mut rig = Rig::valley(&["trees"], &[("trees.range", 1200.0)]);
    rig.draw(EYE, TARGET, 0.0);
    let (listed, planes) = (listed_for_camera(&rig), rig.camera().uniforms().planes);
    assert!(listed.len() > 3000);
    for tree in planted(&rig) {
        let (foot, height) = unpack(tree);
        let middle = (foot - EYE).as_vec3() + Vec3::Y * 0.5 * height;
        let clearances = planes.map(|plane| plane.dot(middle.extend(1.0)) + plane.y.abs() * 0.5 * height);
        let clearance = clearances.into_iter().fold(f32::MAX, f32::min) + WIDEST_CROWN * height;
        // In the outer part of the range, each tree vanishes at a distance of its own.
        let reach = foot.distance(EYE) as f32 / 1200.0;
        if clearance > 0.01 && reach < 1.0 - THINNING {
            assert!(listed.contains(&tree), "the tree at {foot} is missing");
        } else if clearance < -0.01 || reach > 1.0 {
            assert!(!listed.contains(&tree), "the tree at {foot} is drawn unseen");
        }
    }
}
