use std::collections::BTreeMap;

use glam::{DVec3, Vec3Swizzles};

use super::Undergrowth;
use crate::renderer::testing::Rig;
use crate::shaders::undergrowth::*;
use crate::shaders::{DrawCommand, Growth};

const LAND: &str = "[terrain]\nfjord = 255\n[water]\n[forest]\n";
const WOOD: DVec3 = DVec3::new(130.0, 0.0, -90.0);

/// The kind and the root of all that is drawn from some metres above a spot, by its random bits.
fn seen_over(rig: &mut Rig, spot: DVec3, height: f64) -> BTreeMap<u32, (u32, DVec3)> {
    let eye = spot.with_y(rig.ground_height(spot.x, spot.z).max(0.0) + height);
    rig.draw(eye, eye - DVec3::new(0.0, 1.0, 0.1), 0.0);
    let scatter = &rig.effect::<Undergrowth>().scatter;
    let (draws, growths) = (
        scatter.draws.buffer.download::<DrawCommand>().unwrap(),
        scatter.growths.download::<Growth>().unwrap(),
    );
    let mut seen = BTreeMap::new();
    for (kind, list) in (0..KIND_COUNT).flat_map(|kind| [(kind, NEAR_GROWTH), (kind, FAR_GROWTH)]) {
        let count = draws[(kind * LISTS_PER_KIND + list) as usize].instance_count as usize;
        let listed = &growths[scatter.push_for(kind, list, 0).first as usize..][..count];
        seen.extend(listed.iter().map(|growth| (growth.bits, (kind, eye + growth.root.as_dvec3()))));
    }
    seen
}

fn rig(more: &str) -> Rig {
    Rig::of(&format!("{LAND}{more}"), &["undergrowth", "objects"], &[("undergrowth.range", 260.0)])
}

#[test]
fn it_stands_on_the_ground_and_stays_there_as_the_eye_moves() {
    let mut rig = rig("");
    let [before, after] = [WOOD, WOOD + 3.7].map(|spot| seen_over(&mut rig, spot, 18.0));
    let common: Vec<_> =
        before.iter().filter_map(|(bits, &(_, root))| Some((root, after.get(bits)?.1))).collect();
    assert!(common.len() > 200, "{} in both views", common.len());
    for (root, again) in common {
        assert!(root.distance(again) < 1e-3, "{root} has moved to {again}");
        assert!((-0.3..0.06).contains(&(root.y - rig.ground_height(root.x, root.z))), "one is at {root}");
    }
}

#[test]
fn nothing_grows_in_a_clearing_or_under_a_floor() {
    let clearing = "[[clearing]]\ncenter = [130, -90]\nradius = 6";
    let floor = "[[object]]\nid = 'floor'\nposition = [130, 0, -90]\non_ground = true\nshape = { kind = 'box', size = [12, 0.1, 12] }";
    let [wild, cleared, floored] = ["", clearing, floor].map(|more| {
        let seen = seen_over(&mut rig(more), WOOD, 18.0);
        seen.values().filter(|(_, root)| root.xz().distance(WOOD.xz()) < 5.0).count()
    });
    assert!(wild > 30 && cleared == 0 && floored == 0, "{wild} wild, {cleared} cleared, {floored} floored");
}

#[test]
fn the_shore_has_stones_and_no_plant_stands_in_the_sea() {
    let mut rig = rig("");
    let shore = (-100..100).map(f64::from).find(|&x| rig.ground_height(x, -30.0) > 0.0).unwrap();
    let seen = seen_over(&mut rig, DVec3::new(shore, 0.0, -30.0), 12.0);
    assert!(seen.values().filter(|(kind, _)| *kind >= KIND_ROCK).count() > 100);
    for (kind, root) in seen.into_values() {
        assert!(root.y > if kind < KIND_WRACK { 1.0 } else { -0.6 }, "kind {kind} is at {root}");
    }
}
