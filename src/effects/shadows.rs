//! Shadows of the key light: cascades near the eye, into which other effects cast, and the mountains' own
//! shadow at every distance.

use crate::frame::{Effect, EffectInfo, Frame, Kernel, Knob, Rows, Setup, Stage, cascades, shared};
use crate::gpu::Access::{self, Color, DepthTest, DepthWrite};
use crate::gpu::{Blend, Depth, GraphicsDesc, Load, Pipeline, RenderTarget, Result};
use crate::shaders::{MountainPush, shadows};

pub static INFO: EffectInfo = EffectInfo {
    name: "shadows",
    summary: "Stable, filtered cascades, and the shadows of mountains",
    color: [126, 110, 190],
    starts_on: true,
    knobs: &[&cascades::SIZE, &cascades::COUNT, &cascades::DISTANCE, &TAPS, &shared::MOUNTAIN_TEXELS],
    applies: |_| true,
    build: |setup| Ok(Box::new(Shadows::new(setup)?)),
};

static TAPS: Knob = Knob::quality(
    "shadows.taps",
    "Filtered comparisons for each pixel",
    1.0..=32.0,
    [1.0, 2.0, 4.0, 8.0, 16.0],
)
.whole();

/// The sun moves slowly, so the mountains' shadow is refreshed over this many frames.
const MOUNTAIN_FRAMES: u32 = 16;
const MOUNTAIN_STEPS: u32 = 48;

struct Shadows {
    clear: RenderTarget,
    mountains: Kernel,
    /// Whether the mountain shadow is up to date with terrain being drawn or not.
    had_terrain: Option<bool>,
    /// Frames since that last changed.
    terrain_age: u32,
    resolve_pass: RenderTarget,
    resolve: Pipeline,
}

impl Shadows {
    fn new(setup: &Setup) -> Result<Self> {
        let maps = &setup.shared.maps;
        let resolve_pass = resolve_pass(setup)?;
        let resolve = GraphicsDesc {
            constants: &[setup.settings.whole(&TAPS)],
            ..GraphicsDesc::fullscreen(&shadows::RESOLVE_FRAG, Depth::DRAWN, Blend::Replace)
        };
        let cleared = [(&maps.cascade_atlas, DepthWrite, Load::Clear([0.0; 4]))];
        Ok(Self {
            clear: RenderTarget::new(setup.gpu, "clear cascades", &cleared)?,
            mountains: setup.kernel(&shadows::MOUNTAINS_COMP, &[maps.mountain_shadow.written()])?,
            had_terrain: None,
            terrain_age: 0,
            resolve: setup.graphics("shadow resolve", &resolve_pass, &[], resolve)?,
            resolve_pass,
        })
    }

    fn shade_mountains(&mut self, frame: &mut Frame) {
        let maps = &frame.shared.maps;
        let map = &maps.mountain_shadow;
        let has_terrain = frame.world.ground.is_some() && frame.settings.is_on("terrain");
        let has_changed = self.had_terrain.replace(has_terrain) != Some(has_terrain);
        self.terrain_age = if has_changed { 0 } else { self.terrain_age.saturating_add(1) };
        if has_terrain {
            let due = frame.rows_due(if has_changed && !frame.is_easing_in { 1 } else { MOUNTAIN_FRAMES });
            let catching_up = Rows::catching_up(self.terrain_age).filter(|_| frame.is_easing_in);
            let rows = catching_up.filter(|rows| rows.stride < due.stride).unwrap_or(due);
            let push = MountainPush { first_row: rows.first, row_stride: rows.stride, steps: MOUNTAIN_STEPS };
            frame.compute("mountains").sample(maps.ground()).dispatch(&self.mountains, &push, rows.of(map));
        } else if has_changed {
            let pass = frame.transfer("mountains").image(map, Access::TransferWrite);
            pass.run(|cmd| cmd.clear(map, shared::NO_MOUNTAINS));
        }
    }

    fn resolve(&self, frame: &mut Frame) {
        let shared = frame.shared;
        frame
            .render("resolve", &self.resolve_pass)
            .sample(shared.maps.shadows())
            .sample([&shared.targets.normal])
            .run(|cmd| cmd.bind(&self.resolve, &[]).draw_fullscreen());
    }
}

fn resolve_pass(setup: &Setup) -> Result<RenderTarget> {
    let targets = &setup.shared.targets;
    let attachments = [(&targets.sunlight, Color, Load::Discard), (&targets.depth, DepthTest, Load::Keep)];
    RenderTarget::new(setup.gpu, "shadow resolve", &attachments)
}

impl Effect for Shadows {
    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        match stage {
            Stage::Simulate => {
                self.shade_mountains(frame);
                frame.render("clear", &self.clear).run(|_| {});
            }
            Stage::Light => self.resolve(frame),
            _ => {}
        }
    }

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.resolve_pass = resolve_pass(setup)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use crate::renderer::testing::Rig;

    /// The share of the valley floor that the sun reaches from the south, where a ridge stands 3 km away.
    fn sunlit_share(elevation: f64, effects: &[&str]) -> f64 {
        let mut rig = Rig::of(
            &format!("[terrain]\nfjord = 255\n[sun]\nazimuth = 180\nelevation = {elevation}"),
            effects,
            &[],
        );
        rig.draw(DVec3::new(50.0, 90.0, 1.0), DVec3::new(50.0, 0.0, 0.0), 0.0);
        let sunlight = rig.shared().targets.sunlight.download::<u8>().unwrap();
        sunlight.iter().map(|&light| f64::from(light) / 255.0).sum::<f64>() / sunlight.len() as f64
    }

    #[test]
    fn mountains_shade_the_valley_at_low_sun_only() {
        assert!(sunlit_share(55.0, &["terrain", "shadows"]) > 0.99);
        assert!(sunlit_share(6.0, &["terrain", "shadows"]) < 0.01);
        assert_eq!(sunlit_share(6.0, &["terrain"]), 1.0);
    }
}
