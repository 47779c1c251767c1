use glam::{DVec3, Vec4};

use crate::renderer::testing::Rig;
use crate::shaders::slots;
use crate::world::Moment;

const FINE: [(&str, f64); 2] = [("indirect.spacing", 0.5), ("indirect.rays", 8.0)];

fn block(id: &str, size: [f64; 3], position: [f64; 3], material: &str) -> String {
    format!(
        "[[object]]\nid = '{id}'\nshape = {{ kind = 'box', size = {size:?} }}\nposition = {position:?}\nmaterial = '{material}'\n"
    )
}

/// A black floor at y = 0 with more on it, under a sun in the south.
fn yard(more: &str, effects: &[&str]) -> Rig {
    let scene = "[sun]\nazimuth = 180\nelevation = 20\n[[camera]]\nname = 'a'\neye = [0, 1, 0]\ntarget = [0, 0, 0]\n\
        [material.black]\ncolor = [0, 0, 0]\n[material.white]\ncolor = [1, 1, 1]\n[material.red]\ncolor = [0.8, 0, 0]\n";
    Rig::of(
        &format!("{scene}{}{more}", block("floor", [80.0, 1.0, 80.0], [0.0, -0.5, 0.0], "black")),
        effects,
        &FINE,
    )
}

fn on_ground(rig: &mut Rig, x: f64, z: f64) -> Vec4 {
    let y = rig.renderer.world.ground.as_ref().map_or(0.0, |ground| ground.height(x, z));
    rig.draw(DVec3::new(x, y + 1.0, z + 0.01), DVec3::new(x, y, z), 0.0);
    Rig::middle_of(rig.image(slots::INDIRECT_LIGHT))
}

#[test]
fn under_a_disc_the_sky_is_seen_as_geometry_says() {
    for (radius, height) in [(3.0, 3.0), (6.0, 3.0), (2.0, 4.0)] {
        let profile = format!("[[0, {height}], [{radius}, {height}]]");
        let disc = format!(
            "[[object]]\nid = 'disc'\nmaterial = 'black'\nshape = {{ kind = 'revolution', profile = {profile}, sides = 48 }}"
        );
        let found = on_ground(&mut yard(&disc, &["objects", "indirect"]), 0.0, 0.0).w;
        let truth: f32 = height * height / (height * height + radius * radius);
        assert!((found - truth).abs() < 0.06, "{found} is not {truth}");
    }
}

#[test]
fn a_sunlit_wall_colours_the_ground_before_it_and_not_behind_it() {
    let mut rig = yard(&block("wall", [40.0, 30.0, 0.1], [0.0, 15.0, 0.0], "red"), &["objects", "indirect"]);
    let (before, behind) = (on_ground(&mut rig, 0.0, 0.3), on_ground(&mut rig, 0.0, -0.3));
    // The wall fills half of what the floor sees.
    let key = Moment::new(&rig.renderer.world.scene, 0.0, None).exposure;
    let most = 0.5 * 0.8 * 20.0_f32.to_radians().cos() * key / std::f32::consts::PI;
    assert!((0.6..1.05).contains(&(before.x / most)) && before.y == 0.0, "{before} of {most}");
    assert!(behind.x < 0.01 * before.x, "{behind}");
}

#[test]
fn no_light_leaks_into_a_closed_room_with_thin_slanted_walls() {
    let room = block("room", [4.0, 6.0, 4.0], [0.0; 3], "white") + "yaw = 30";
    let mut rig = yard(&room, &["objects", "indirect"]);
    for (x, z) in [(0.0, 0.0), (1.6, -0.92), (2.45, 0.66), (-0.9, -1.6)] {
        let found = on_ground(&mut rig, x, z);
        assert!(found.w < 0.04 && found.x < 0.005, "{found} at {x}, {z}");
    }
    assert!(on_ground(&mut rig, 20.0, 0.0).w > 0.95);
}

#[test]
fn a_forests_floor_is_dark_and_green_beside_a_meadow() {
    let scene = "[terrain]\nfjord = 255\n[forest]\nclearings = [{ center = [60, 0], radius = 30 }]";
    let mut rig =
        Rig::of(scene, &["terrain", "trees", "indirect"], &[("trees.range", 200.0), ("trees.density", 0.0)]);
    let meadow = on_ground(&mut rig, 60.0, 0.0);
    let floors = [(60.0, 70.0), (130.0, 0.0), (60.0, -70.0)].map(|(x, z)| on_ground(&mut rig, x, z));
    let darkest = floors.into_iter().min_by(|a, b| a.w.total_cmp(&b.w)).unwrap();
    assert!(
        meadow.w > 0.75 && darkest.w < 0.4 * meadow.w && darkest.y > darkest.x.max(darkest.z),
        "{meadow} and {darkest}"
    );
}
