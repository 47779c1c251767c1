//! Who plays an animation, and where in its loop each is. Instances at one phase share a player, and so one pose.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Result, ensure};
use glam::DAffine3;

use super::World;
use super::motion::Timetable;
use crate::geometry::Animation;

/// Of all players together. They then fit in the smallest storage buffer that Vulkan allows.
const MAX_POSED_VERTICES: u64 = 5_000_000;
const MAX_POSED_JOINTS: u64 = 2_500_000;
/// Steps of the golden ratio spread any number of instances evenly over a loop.
const GOLDEN_STEP: f64 = 0.618_033_988_749_895;
/// Far below a frame, and far above the rounding of a leg's length.
const LOOP_TOLERANCE: f64 = 1e-6;

/// What drives an animation.
#[derive(Clone)]
pub enum Drive {
    /// The scene's clock, at this pace.
    Clock(f64),
    /// The distance gone along a route, with this many metres for each loop.
    Stride(Rc<Timetable>, f64),
}

impl Drive {
    /// Equal for drives that always agree.
    fn key(&self) -> (Option<*const Timetable>, u64) {
        match self {
            Self::Clock(pace) => (None, pace.to_bits()),
            Self::Stride(timetable, stride) => (Some(Rc::as_ptr(timetable)), stride.to_bits()),
        }
    }

    /// Seconds into a loop that lasts `duration`.
    fn seconds_at(&self, time: f64, duration: f64) -> f64 {
        match self {
            Self::Clock(pace) => (time * pace).rem_euclid(duration),
            Self::Stride(timetable, stride) => {
                let loops = timetable.strides_at(time, *stride);
                (loops - (loops + LOOP_TOLERANCE).floor()).max(0.0) * duration
            }
        }
    }
}

/// How an actor's instances play their model's animation.
pub struct Playback {
    pub drive: Drive,
    /// The share of the loop by which the first instance is ahead.
    pub phase: f64,
    pub is_in_step: bool,
}

/// The players of one animation with one drive.
pub struct Troupe {
    pub asset: usize,
    drive: Drive,
    /// For each player, the seconds by which it is ahead of the troupe's clock.
    pub leads: Vec<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Player {
    pub troupe: u32,
    pub nth: u32,
}

impl World {
    pub fn animation_of(&self, troupe: &Troupe) -> &Animation {
        self.assets[troupe.asset].model.animation.as_ref().expect("only animated models have troupes")
    }

    /// Seconds into the loop.
    pub fn troupe_clock(&self, troupe: &Troupe, time: f64) -> f32 {
        let duration = f64::from(self.animation_of(troupe).duration);
        if duration > 0.0 { troupe.drive.seconds_at(time, duration) as f32 } else { 0.0 }
    }

    /// A player's animation, and the seconds into it. `shaders/objects/keys.comp` adds in the same way.
    pub fn cue(&self, player: Player, time: f64) -> (&Animation, f32) {
        let troupe = &self.troupes[player.troupe as usize];
        let (animation, seconds) =
            (self.animation_of(troupe), self.troupe_clock(troupe, time) + troupe.leads[player.nth as usize]);
        (animation, if seconds >= animation.duration { seconds - animation.duration } else { seconds })
    }

    pub fn joint_at(&self, (player, joint): (Player, u32), time: f64) -> DAffine3 {
        let (animation, seconds) = self.cue(player, time);
        animation.joint_at(joint, seconds)
    }

    /// Gives each animated instance its player. Returns a warning if there is no room for a phase each.
    pub(super) fn cast_players(&mut self) -> Result<Option<String>> {
        self.cast_with(|_, phase| phase);
        let wanted = self.crowding(|troupe| troupe.leads.len());
        if wanted <= 1.0 {
            return Ok(None);
        }
        let least = self.crowding(|_| 1);
        ensure!(
            least <= 1.0,
            "the animated models pass the limit of {MAX_POSED_VERTICES} vertices or {MAX_POSED_JOINTS} joints"
        );
        let share = (1.0 - least) / wanted;
        let phases: Vec<_> =
            self.troupes.iter().map(|troupe| (troupe.leads.len() as f64 * share).floor() + 1.0).collect();
        self.cast_with(|troupe, phase| (phase * phases[troupe]).floor() / phases[troupe]);
        let count: usize = self.troupes.iter().map(|troupe| troupe.leads.len()).sum();
        Ok(Some(format!("the animated instances share {count} poses, as there is no room for one each")))
    }

    /// `round` is given a troupe's number and a phase.
    fn cast_with(&mut self, round: impl Fn(usize, f64) -> f64) {
        let (mut troupes, mut known_troupes, mut known_players) =
            (Vec::new(), HashMap::new(), HashMap::new());
        for actor in &mut self.actors {
            let Some(asset) = actor.look.map(|look| self.looks[look].asset) else { continue };
            let Some(animation) = &self.assets[asset].model.animation else { continue };
            let Playback { ref drive, phase, is_in_step } = actor.playback;
            let troupe = *known_troupes.entry((asset, drive.key())).or_insert_with(|| {
                troupes.push(Troupe { asset, drive: drive.clone(), leads: Vec::new() });
                troupes.len() - 1
            });
            let leads = &mut troupes[troupe].leads;
            let player = |instance: usize| {
                let spread = if is_in_step { 0.0 } else { instance as f64 * GOLDEN_STEP };
                let lead = round(troupe, (phase + spread).rem_euclid(1.0)) as f32 * animation.duration;
                *known_players.entry((troupe, lead.to_bits())).or_insert_with(|| {
                    leads.push(lead);
                    Player { troupe: troupe as u32, nth: leads.len() as u32 - 1 }
                })
            };
            actor.players = (0..actor.instances.len()).map(player).collect();
        }
        self.troupes = troupes;
    }

    /// The share of the tighter limit that so many players in each troupe would take.
    fn crowding(&self, players: impl Fn(&Troupe) -> usize) -> f64 {
        let share = |troupe: &Troupe| {
            let (model, animation) = (&self.assets[troupe.asset].model, self.animation_of(troupe));
            let vertices: usize =
                model.figures().iter().map(|(mesh, _)| model.meshes[*mesh].vertices.len()).sum();
            let joints = animation.joints.len().max(animation.bones.len() + animation.weights.len());
            let each =
                (vertices as f64 / MAX_POSED_VERTICES as f64).max(joints as f64 / MAX_POSED_JOINTS as f64);
            each * players(troupe) as f64
        };
        self.troupes.iter().map(share).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::tests::rigged;

    /// The first actor's x, and the share of its loop that it has played, to three decimals.
    fn walker(route: &str) -> impl Fn(f64) -> [f64; 2] + use<> {
        let points = "points = [[0, 0, 0], [12, 0, 0], [19, 0, 0]], smooth = false";
        let world =
            rigged().in_scene(&format!("animation = '0'\nstride = 2\nroute = {{ {points}, {route} }}"));
        move |time| {
            let (animation, seconds) = world.cue(world.actors[0].players[0], time);
            let x = world.transform(&world.actors[0], time).translation.x;
            [x, f64::from(seconds / animation.duration)].map(|value| (value * 1e3).round() / 1e3)
        }
    }

    #[test]
    fn a_stride_follows_the_distance_gone_and_stands_at_its_first_frame_at_each_stop() {
        // From rest, x = t² / 4 for 2 s. It reaches point 1 at 15 s and leaves at 20 s, for 7 m in 4 strides.
        let stops = "stops = [{ point = 0, wait = 1 }, { point = 1, wait = 5 }, { point = 2, wait = 5 }]";
        let at = walker(&format!("speed = 1, acceleration = 0.5, {stops}"));
        assert_eq!([0.5, 2.0, 3.0, 6.5].map(&at), [[0.0, 0.0], [0.25, 0.125], [1.0, 0.5], [4.5, 0.25]]);
        assert_eq!([15.0, 17.3, 19.9].map(&at), [[12.0, 0.0]; 3]);
        assert_eq!([23.625, 31.0].map(&at), [[14.625, 0.5], [19.0, 0.0]]);
    }

    #[test]
    fn a_shuttle_steps_backwards_on_its_way_back() {
        // Each way takes 20 s.
        let at = walker("speed = 1, shuttle = true");
        assert_eq!([at(5.25), at(34.75)], [[4.75, 0.5]; 2]);
        assert!(at(5.3)[1] > 0.5 && at(34.8)[1] < 0.5);
    }

    #[test]
    fn a_stride_without_a_route_is_refused() {
        let error = World::of("[[object]]\nid = 'a'\nshape = { kind = 'box' }\nstride = 1").err().unwrap();
        assert!(format!("{error:#}").contains("`stride` needs a `route`"), "{error:#}");
    }
}
