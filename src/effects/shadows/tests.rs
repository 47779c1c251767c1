use glam::DVec3;

use crate::renderer::testing::Rig;
use crate::shaders::slots;

/// The share of the valley floor that the sun reaches from the south, where a ridge stands 3 km away.
fn sunlit_share(elevation: f64, switched_off: Option<&str>) -> f64 {
    let mut rig = Rig::of(
        &format!("[terrain]\nfjord = 255\n[sun]\nazimuth = 180\nelevation = {elevation}"),
        &["terrain", "shadows"],
        &[],
    );
    if let Some(effect) = switched_off {
        rig.renderer.apply(&rig.renderer.settings().without(effect)).unwrap();
    }
    rig.draw(DVec3::new(50.0, 90.0, 1.0), DVec3::new(50.0, 0.0, 0.0), 0.0);
    let sunlight = rig.image(slots::SHADOW_MASK).download::<u8>().unwrap();
    sunlight.iter().map(|&light| f64::from(light) / 255.0).sum::<f64>() / sunlight.len() as f64
}

#[test]
fn shadows_that_were_cached_through_a_flight_are_those_that_a_seek_draws() {
    let scene = "[sun]\nazimuth = 70\nelevation = 25\n\
        [[object]]\nid = 'floor'\nshape = { kind = 'box', size = [3000, 1, 3000] }\n\
        [[object]]\nid = 'posts'\nshape = { kind = 'box', size = [3, 16, 3] }\n\
        grid = { count = [30, 1, 30], spacing = [19, 0, 19] }\n\
        [[object]]\nid = 'beam'\nposition = [40, 12, 30]\nspin = 90\nshape = { kind = 'box', size = [40, 1, 4] }";
    let mut rig = Rig::of(scene, &["objects", "shadows"], &[]);
    let mut sunlight_after = |frames: std::ops::RangeInclusive<u32>| {
        rig.renderer.cut();
        for time in frames.map(|frame| f64::from(frame) / 60.0) {
            let eye = DVec3::new(20.0 * time, 25.0, 9.0 * time);
            rig.draw(eye, eye + DVec3::new((0.5 * time).cos(), -0.7, (0.5 * time).sin()), time);
        }
        rig.image(slots::SHADOW_MASK).download::<u8>().unwrap()
    };
    let (kept, sought) = (sunlight_after(0..=80), sunlight_after(80..=80));
    let differing = kept.iter().zip(&sought).filter(|(kept, sought)| kept.abs_diff(**sought) > 160).count();
    let shaded = sought.iter().filter(|&&light| light < 60).count();
    assert!(shaded > sought.len() / 10 && differing < shaded / 100, "{differing} of {shaded} differ");
}

#[test]
fn a_pebble_that_the_cascades_do_not_reach_has_a_contact_shadow_on_its_far_side_only() {
    let scene = "[sun]\nazimuth = 90\nelevation = 15\n[[camera]]\nname = 'a'\neye = [0, 1, 0]\ntarget = [0, 0, 0]\n\
        [[object]]\nid = 'floor'\nshape = { kind = 'box', size = [80, 1, 80] }\nposition = [0, -0.5, 0]\n\
        [[object]]\nid = 'pebble'\nshape = { kind = 'box', size = [0.1, 0.2, 0.3] }";
    let light_at = |steps: f64, x: f64| {
        let mut rig = Rig::of(
            scene,
            &["objects", "shadows"],
            &[("shadows.contact", steps), ("shadows.size", 128.0), ("shadows.cascades", 1.0)],
        );
        rig.draw(DVec3::new(x, 1.5, 0.01), DVec3::X * x, 0.0);
        let mask = rig.image(slots::SHADOW_MASK);
        mask.download::<u8>().unwrap()[(mask.size().y / 2 * mask.size().x + mask.size().x / 2) as usize]
    };
    // The sun is in the east, and the shadow is 37 cm long.
    assert!(light_at(16.0, -0.12) < 80 && light_at(0.0, -0.12) > 160);
    assert!(light_at(16.0, -0.5) > 200 && light_at(16.0, 0.12) > 200);
}

#[test]
fn mountains_shade_the_valley_at_low_sun_only() {
    assert!(sunlit_share(55.0, None) > 0.99);
    assert!(sunlit_share(6.0, None) < 0.01);
    assert_eq!(sunlit_share(6.0, Some("shadows")), 1.0);
}
