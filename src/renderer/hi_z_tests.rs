//! Occlusion culling must change nothing but the work.

use glam::DVec3;

use super::testing::Rig;

const BALL: &str = "shape = { kind = 'revolution', profile = [[0, -1], [1.3, -1], [1.3, 1], [0, 1]], sides = 24, steps = 12 }";
const HERD_BEHIND_A_WALL: &str = "\
    [[object]]\nid = 'wall'\nshape = { kind = 'box' }\nposition = [0, 0, 25]\nscale = [60, 40, 1]\n\
    [[object]]\nid = 'herd'\nBALL\ngrid = { count = [12, 1, 12], spacing = [3, 1, 3] }\n\
    [[object]]\nid = 'top'\nBALL\nposition = [0, 4, 0]\nspin = 1";

/// The depths are the same with and without culling. No view is announced as a cut, so each begins from what the one
/// before it saw. Gives the triangles of each view's second frame, without culling and with it.
fn compare(rig: impl Fn(&[(&str, f64)]) -> Rig, views: &[(DVec3, DVec3)]) -> Vec<[u64; 2]> {
    let mut rigs = [0.0, 1.0].map(|is_on| rig(&[("render.hiz", is_on)]));
    let mut frame = |(eye, target): (DVec3, DVec3)| {
        let [all, culled] = rigs.each_mut().map(|rig| {
            let triangles = rig.triangles_of(|rig| rig.draw(eye, target, 0.0));
            (rig.targets().gbuffer.depth.download::<f32>().unwrap(), triangles)
        });
        let differing = all.0.iter().zip(&culled.0).filter(|(a, b)| a != b).count();
        assert_eq!(differing, 0, "from {eye}");
        [all.1, culled.1]
    };
    views.iter().map(|&view| [frame(view), frame(view)][1]).collect()
}

#[test]
fn what_a_wall_hides_is_not_drawn_and_appears_at_once_when_the_eye_jumps_round_it() {
    let eyes = [[0.0, 2.0, 35.0], [0.0, 6.0, -45.0], [0.0, 2.0, 35.0], [41.0, 2.0, 33.0]];
    let views = eyes.map(|eye| (DVec3::from(eye), DVec3::ZERO));
    let triangles =
        compare(|knobs| Rig::of(&HERD_BEHIND_A_WALL.replace("BALL", BALL), &["objects"], knobs), &views);
    for [all, culled] in [triangles[0], triangles[2]] {
        assert!(all > 200 && culled < 20, "{culled} of {all}");
    }
}

#[test]
fn mountains_hide_land_trees_and_houses_and_leave_no_hole() {
    let views = [
        ([40.0, 6.0, -40.0], [-40.0, 9.0, 70.0]),
        ([650.0, 950.0, -650.0], [-200.0, 900.0, -2300.0]),
        ([150.0, 30.0, 40.0], [230.0, 42.0, -60.0]),
        ([-2500.0, 900.0, 1800.0], [0.0, 0.0, 0.0]),
    ];
    let views = views.map(|(eye, target)| (DVec3::from(eye), DVec3::from(target)));
    let triangles = compare(|knobs| Rig::valley(&["terrain", "trees", "objects"], knobs), &views);
    let [all, culled] = [0, 1].map(|side| triangles.iter().map(|view| view[side]).sum::<u64>());
    assert!(culled < all * 9 / 10, "{triangles:?}");
}
