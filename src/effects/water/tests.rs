//! Wakes and the view from below, against what physics says of them.

use std::f32::consts::TAU;

use glam::{DVec3, Vec2, Vec4};
use half::f16;

use super::Water;
use super::wakes::warp;
use crate::renderer::testing::Rig;
use crate::shaders::common::GRAVITY;

const TIME: f64 = 60.0;

fn boat(id: &str, route: &str) -> String {
    format!("[[object]]\nid = '{id}'\nfloat = 1\nshape = {{ kind = 'box' }}\nroute = {{ {route} }}\n")
}

fn calm_sea(more: &str, effects: &[&str]) -> Rig {
    Rig::of(&format!("[wind]\nspeed = 0.5\n[water]\n{more}"), effects, &[("water.ripples", 320.0)])
}

/// Gives the height, slope and foam of all wakes at a place in the world.
fn wakes_seen(rig: &mut Rig, eye: DVec3, time: f64) -> impl Fn(Vec2) -> Vec4 + use<> {
    rig.draw(eye, eye.with_y(0.0) + DVec3::X, time);
    let wakes = &rig.effect::<Water>().wakes;
    let (texels, side) = (wakes.maps.download::<[u16; 4]>().unwrap(), wakes.maps.size().x as usize);
    let (maps, eye) = (wakes.shown.clone(), Vec2::new(eye.x as f32, eye.z as f32));
    move |place| {
        let values = maps.iter().enumerate().filter_map(|(layer, map)| {
            let own = (map.heading * Vec2::new(1.0, -1.0)).rotate(place - eye - map.origin);
            let uv = (warp(own, map.scale) - map.start) / map.span;
            let at = uv * map.texels - 0.5;
            let texel = |x: usize, y: usize| {
                let index = (layer * side + at.y as usize + y) * side + at.x as usize + x;
                Vec4::from(texels[index].map(|bits| f16::from_bits(bits).to_f32()))
            };
            let row = |y| texel(0, y).lerp(texel(1, y), at.x.fract());
            (at.min_element() > 0.0 && at.max_element() < map.texels - 1.0)
                .then(|| row(0).lerp(row(1), at.y.fract()))
        });
        values.sum()
    }
}

#[test]
fn at_any_speed_a_wake_has_kelvins_angle_and_the_length_of_wave_that_keeps_up() {
    for speed in [3.5_f32, 5.0] {
        let route = format!("points = [[0, 0, 0], [900, 0, 0]], speed = {speed}");
        let (mut rig, bow) =
            (calm_sea(&boat("a", &route), &["water"]), Vec2::X * (speed * TIME as f32 + 0.5));
        let wake = wakes_seen(&mut rig, DVec3::new(bow.x.into(), 12.0, 0.0), TIME);
        let wavelength = TAU * speed * speed / GRAVITY;
        let height = |degrees: f32, waves: f32| {
            wake(bow - Vec2::from_angle(degrees.to_radians()) * waves * wavelength).x
        };
        // In wavelengths. Nearer to the hull, the wedge has no sharp edge yet.
        let astern = || (250..480).map(|step| step as f32 / 100.0);

        let crossings: Vec<_> =
            astern().filter(|&at| height(0.0, at) * height(0.0, at + 0.01) < 0.0).collect();
        let measured = 2.0 * (crossings[crossings.len() - 1] - crossings[0]) / (crossings.len() - 1) as f32;
        assert!((measured - 1.0).abs() < 0.03, "at {speed} m/s waves are {measured} of 2πv²/g");

        // Across the cusp the height is an Airy function, which has 0.66 of its peak on the cusp itself.
        let swell = |degrees: f32| astern().map(|at| height(degrees, at).powi(2)).sum::<f32>().sqrt();
        let angles = || (100..400).map(|step| step as f32 / 10.0);
        let peak = angles().map(swell).fold(0.0, f32::max);
        let cusp = angles().rfind(|&degrees| swell(degrees) > 0.66 * peak).unwrap();
        assert!((cusp - 19.47).abs() < 1.5, "at {speed} m/s the half angle is {cusp}°");
        assert!(swell(35.0) < 0.1 * peak);
    }
}

#[test]
fn foam_follows_each_boats_turns_and_a_seek_finds_the_same_wakes() {
    let bend = boat("a", "points = [[-900, 0, 0], [0, 0, 0], [0, 0, 900]], smooth = false, speed = 6");
    let straight = boat("b", "points = [[60, 0, -900], [60, 0, 900]], speed = 6");
    let (mut rig, eye) = (calm_sea(&(bend + &straight), &["water"]), DVec3::new(10.0, 90.0, 0.0));
    let places = [(-8.0, 0.0), (0.0, 8.0), (60.0, 8.0), (0.0, -15.0), (30.0, 0.0)].map(Vec2::from);
    let sought = places.map(wakes_seen(&mut rig, eye, 153.0));
    assert_eq!(sought.map(|texel| texel.w > 0.02), [true, true, true, false, false], "{sought:?}");
    rig.draw(eye, DVec3::ZERO, 152.9);
    assert_eq!(places.map(wakes_seen(&mut rig, eye, 153.0)), sought);
}

fn brightness(rig: &Rig) -> impl Fn(u32, u32) -> f32 + use<> {
    let picture = rig.renderer.picture().unwrap();
    move |x, y| picture.get_pixel(x, y).0.map(f32::from).iter().sum()
}

#[test]
fn snells_window_ends_at_the_critical_angle() {
    let mut rig = calm_sea("[sun]\nazimuth = 270\nelevation = 40", &["water", "sky"]);
    rig.draw(DVec3::NEG_Y * 2.0, DVec3::X * 2.0, 0.0);
    let (at, camera) = (brightness(&rig), rig.camera());
    let fall = |row: &u32| (at(80, row - 1) - at(80, *row)) as i32;
    let edge = (1..90).max_by_key(fall).unwrap() as f32;
    let degrees = (camera.forward + camera.down * (edge / 45.0 - 1.0)).normalize().y.acos().to_degrees();
    assert!((degrees - 48.6).abs() < 1.0, "the window ends at {degrees}°");
}

#[test]
fn fog_stays_above_the_waterline() {
    let pictures = [&["water", "sky"][..], &["water", "sky", "fog"]].map(|effects| {
        let mut rig = calm_sea("[fog]\nvisibility = 60", effects);
        rig.draw(DVec3::ZERO, DVec3::X, 0.0);
        brightness(&rig)
    });
    let change = |row| (pictures[0](80, row) - pictures[1](80, row)).abs();
    assert!(change(15) > 20.0 && change(75) == 0.0, "{} above and {} below", change(15), change(75));
}

#[test]
fn caustics_gather_light_and_make_none() {
    let mut rig = Rig::of("[wind]\nspeed = 6\n[water]", &["water"], &[]);
    rig.draw(DVec3::NEG_Y * 5.0, DVec3::X, 3.0);
    let texels = rig.effect::<Water>().underwater.caustics.tile.download::<[u16; 4]>().unwrap();
    let light = || texels.iter().map(|texel| f16::from_bits(texel[0]).to_f32());
    let mean = light().sum::<f32>() / texels.len() as f32;
    assert!((mean - 1.0).abs() < 0.1 && light().fold(0.0, f32::max) > 3.0, "the mean is {mean}");
}
