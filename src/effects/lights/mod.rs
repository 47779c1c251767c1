//! Point and spot lights by clustered shading, with their halos and beams. Olsson, Billeter and Assarsson, "Clustered
//! Deferred and Forward Shading", 2012.

mod shadows;

use std::rc::Rc;

use ash::vk::BufferUsageFlags;
use glam::DVec3;

use self::shadows::LampShadows;
use crate::frame::{
    DebugView, Effect, EffectInfo, Frame, Geometry, Kernel, Output, Plan, Scale, Setup, Stage, split_position,
};
use crate::gpu::{Access, Blend, Buffer, Depth, GraphicsDesc, Pipeline, Result};
use crate::sets;
use crate::shaders::lights::{self, CLUSTER_SLICES, CLUSTERS_ACROSS, CLUSTERS_DOWN, DIRECTIONAL};
use crate::shaders::{Lamp, LitLamp, slots};
use crate::world::{Mount, World};

pub static INFO: EffectInfo = EffectInfo {
    name: "lights",
    summary: "Clustered point and spot lights, with shadows, halos and beams",
    color: [250, 165, 60],
    knobs: &[&shadows::COUNT, &shadows::SIZE, &shadows::BUDGET],
    outputs: &[&LIT, &CLUSTERS, &shadows::ATLAS],
    debug_views: &[&COUNTS],
    applies: |world| !world.lamps.is_empty(),
    build: |setup| Ok(Box::new(Lights::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static LIT: Output = Output::storage(slots::LIT_LAMPS);
static CLUSTERS: Output = Output::storage(slots::LAMP_CLUSTERS);

/// A spot light's usual penumbra, as a share of the cosines from its edge to its axis.
const PENUMBRA: f32 = 0.6;
/// The end of the view's scale, in a scene with that many lamps.
const MOST_SHOWN: u32 = 256;

static COUNTS: DebugView = DebugView {
    name: "lights",
    summary: "lights in the pixel's cluster",
    scale: |setup| Scale::doubling((setup.world.lamps.len() as u32).next_power_of_two().clamp(4, MOST_SHOWN)),
    idle: "Nothing to show: no light is lit by day",
    ..DebugView::DEFAULT
};

struct Lights {
    /// Those that move come first in `lamps`, and are written again each frame.
    moving: Vec<(usize, Mount)>,
    moved: Vec<Lamp>,
    lamps: Rc<Buffer>,
    clusters: Rc<Buffer>,
    /// For each of the world's lamps, its place in `lamps`.
    places: Vec<u32>,
    /// In a group of a cluster, and in a whole one.
    words: (u32, u32),
    shadows: Option<LampShadows>,
    are_any_lit_by_day: bool,
    cull: Kernel,
    shade: Pipeline,
    glow: Geometry,
    show_counts: Option<Pipeline>,
}

impl Lights {
    fn new(setup: &Setup) -> Result<Self> {
        let (gpu, world, target) = (setup.gpu, setup.world, &setup.targets.blend_pass);
        let (moving, still): (Vec<_>, Vec<_>) =
            world.lamps.iter().copied().partition(|(_, mount)| world.is_moving(mount));
        let lamps: Vec<_> = moving.iter().chain(&still).map(|placed| lamp(world, placed, 0.0)).collect();
        let count = lamps.len() as u32;
        let (words, words_a_group) = (count.div_ceil(32), count.div_ceil(32 * 32));
        let words = (words_a_group, 1 + words.next_multiple_of(words_a_group));
        let mut next = [moving.len() as u32, 0];
        let mut take = |kind: usize| {
            next[kind] += 1;
            next[kind] - 1
        };
        let places = world.lamps.iter().map(|(_, mount)| take(world.is_moving(mount).into())).collect();

        let lamps = Buffer::upload(gpu, "lamps", &lamps, BufferUsageFlags::STORAGE_BUFFER)?;
        let lit = setup.output_storage::<LitLamp>(&LIT, count)?;
        let clusters = setup
            .output_storage::<u32>(&CLUSTERS, CLUSTERS_ACROSS * CLUSTERS_DOWN * CLUSTER_SLICES * words.1)?;
        let shade = GraphicsDesc::rays(&lights::SHADE_FRAG, Depth::DRAWN, Blend::Over);
        let glow = GraphicsDesc {
            vertex: &lights::GLOW_VERT,
            fragment: Some(&lights::GLOW_FRAG),
            depth: Depth::Ignore,
            ..shade
        };
        let counts = GraphicsDesc::rays(&lights::SHOW_FRAG, Depth::Ignore, Blend::Replace);
        Ok(Self {
            moved: Vec::with_capacity(moving.len()),
            are_any_lit_by_day: world.scene.lights.iter().any(|light| light.always),
            cull: setup.kernel(
                &lights::CULL_COMP,
                &sets::lights::Cull { lamps: &lamps, lit: &lit, clusters: &clusters },
            )?,
            shade: setup.graphics("lamplight", target, &[], shade)?,
            glow: setup.sprites("halos and beams", &[], glow)?,
            show_counts: setup.debug_pipeline(&COUNTS, &[], counts)?,
            moving,
            lamps,
            clusters,
            places,
            words,
            shadows: LampShadows::new(setup)?,
        })
    }

    fn are_any_lit(&self, frame: &Frame) -> bool {
        self.are_any_lit_by_day || frame.moment.darkness() > 0.0
    }

    fn cull(&mut self, frame: &mut Frame) {
        self.moved.clear();
        self.moved.extend(self.moving.iter().map(|placed| lamp(frame.world, placed, frame.moment.time)));
        let pass = frame.transfer("cull").buffer(&self.lamps, Access::TransferWrite);
        pass.buffer(&self.clusters, Access::TransferWrite).run(|cmd| {
            cmd.update(&self.lamps, &self.moved);
            cmd.fill(&self.clusters, 0);
        });
        frame.compute("cull").dispatch_groups(&self.cull, &(), [self.places.len() as u32, 1, 1]);
    }
}

fn lamp(world: &World, (index, mount): &(usize, Mount), time: f64) -> Lamp {
    let (light, transform) = (&world.scene.lights[*index], world.mount_transform(mount, time));
    let (whole, part) = split_position(transform.translation);
    let cosine = |degrees: f32| (degrees / 2.0).to_radians().cos();
    let outer = if light.is_directional {
        DIRECTIONAL
    } else {
        light.direction.map_or(-1.0, |_| cosine(light.angle))
    };
    Lamp {
        whole,
        range: light.range,
        part,
        flicker: light.flicker,
        color: light.color * light.intensity,
        always: light.always.into(),
        direction: transform
            .transform_vector3(light.direction.unwrap_or(DVec3::Y))
            .normalize_or(DVec3::Y)
            .as_vec3(),
        cosine: outer,
        inner_cosine: light.inner_angle.map_or(outer + PENUMBRA * (1.0 - outer), cosine).max(outer + 1e-5),
        radius: light.radius,
        unused: 0.0,
        glow: light.glow,
    }
}

impl Effect for Lights {
    fn prepare(&mut self, frame: &Frame, plan: &mut Plan) {
        if self.are_any_lit(frame) {
            (plan.effects.lights.words_a_group, plan.effects.lights.words_a_cluster) = self.words;
        }
        self.shadows.iter_mut().for_each(|shadows| shadows.prepare(frame, plan, |lamp| self.places[lamp]));
    }

    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        let targets = frame.targets;
        match stage {
            _ if !self.are_any_lit(frame) => {}
            Stage::Simulate => self.cull(frame),
            Stage::Views => self.shadows.iter().for_each(|shadows| shadows.draw(frame)),
            Stage::AdditiveLight => {
                frame
                    .render("shade", &targets.blend_pass)
                    .run_with(&self.shade, &[], |cmd| cmd.draw_fullscreen());
                frame.show(self.show_counts.as_ref(), &[], |cmd| cmd.draw_fullscreen());
            }
            Stage::Transparent => {
                frame.render_sprites("glow", &self.glow, &[], |cmd| cmd.draw(6 * self.places.len() as u32))
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use half::f16;

    use super::*;
    use crate::renderer::testing::Rig;
    use crate::shaders::common::MAX_LIGHT;

    /// The red light on a floor at night, from above, under `count` lamps that share one place and one intensity.
    fn floor_light(count: u32) -> Vec<f32> {
        let scene = format!(
            "[sun]\nelevation = -30\n[[object]]\nid = 'floor'\nshape = {{ kind = 'box', size = [99, 1, 99] }}\n\
             [[object]]\nid = 'lamps'\nposition = [5, 3, -4]\ngrid = {{ count = [{count}, 1, 1], spacing = [0, 0, 0] }}\n\
             [[light]]\nparent = 'lamps'\nrange = 6\nglow = 0\nintensity = {}",
            20.0 / f64::from(count)
        );
        let mut rig = Rig::of(&scene, &["objects", "lights"], &[("render.scale", 0.3)]);
        rig.draw(DVec3::new(0.0, 25.0, 1.0), DVec3::ZERO, 0.0);
        red_light(&rig)
    }

    fn red_light(rig: &Rig) -> Vec<f32> {
        let pixels = rig.targets().color.image.download::<[u16; 4]>().unwrap();
        pixels.iter().map(|pixel| f16::from_bits(pixel[0]).to_f32()).collect()
    }

    #[test]
    fn no_lamp_is_lost_however_many_share_a_cluster_and_none_shines_beyond_its_range() {
        let (one, many) = (floor_light(1), floor_light(1100));
        assert!(one.iter().zip(&many).all(|(one, many)| (one - many).abs() < 0.01 * one));
        let lit = one.iter().filter(|&&light| light > 1.02 * one[0]).count() as f32 / one.len() as f32;
        // A disc of 5.4 m radius on 41 m by 23 m of floor, less its faint rim.
        assert!((0.07..0.1).contains(&lit), "{lit} is lit");
    }

    /// The lamp's light on the floor, or on a pane that lies on it, at some times. A wall stands or passes between them.
    fn beyond_a_wall(wall: &str, lamp: &str, floor: &str, times: &[f64]) -> Vec<f32> {
        let scene = format!(
            "[sun]\nelevation = -30\n[material.floor]\n{floor}\n\
             [[object]]\nid = 'floor'\nshape = {{ kind = 'box', size = [30, 0.1, 30] }}\nmaterial = 'floor'\n\
             [[object]]\nid = 'wall'\nshape = {{ kind = 'box', size = [4, 9, 0.1] }}\n{wall}\n\
             [[light]]\nposition = [0, 2, -2]\nintensity = 200\nglow = 0\n{lamp}"
        );
        let mut rig = Rig::of(&scene, &["objects", "lights"], &[("render.scale", 0.3)]);
        let light = |&time: &f64| {
            rig.draw(DVec3::new(0.0, 2.0, 2.1), DVec3::Z * 2.0, time);
            Rig::middle_of(&rig.targets().color.image).x
        };
        times.iter().map(light).collect()
    }

    #[test]
    fn a_wall_stops_a_lamp_that_casts_shadows_for_as_long_as_it_is_in_the_way() {
        for floor in ["", "opacity = 0.9"] {
            let [lit, shaded] = ["", "shadows = true"].map(|lamp| beyond_a_wall("", lamp, floor, &[0.0])[0]);
            assert!(lit > 1.0 && shaded < 0.05 * lit, "{lit} and {shaded}");
        }
        let passing = "route = { points = [[-40, 0, 0], [90, 0, 0]], speed = 10 }\nsteer = false";
        let light = beyond_a_wall(passing, "shadows = true", "", &[0.0, 4.0, 4.0, 8.0, 8.0]);
        assert!(light[2] < 0.05 * light[0] && (light[4] / light[0] - 1.0).abs() < 0.02, "{light:?}");
    }

    #[test]
    fn a_thousand_halos_in_one_place_stay_well_within_half_floats() {
        let scene = "[sun]\nelevation = -30\n\
            [[object]]\nid = 'lamps'\ngrid = { count = [1000, 1, 1], spacing = [0, 0, 0] }\n\
            [[light]]\nparent = 'lamps'\nrange = 20\nintensity = 1e6";
        let mut rig = Rig::of(scene, &["lights"], &[("render.scale", 0.3)]);
        rig.draw(40.0 * DVec3::Z, DVec3::ZERO, 0.0);
        let brightest = red_light(&rig).into_iter().fold(0.0, f32::max);
        assert!((0.5..1.5).contains(&(brightest / MAX_LIGHT)), "{brightest}");
    }
}
