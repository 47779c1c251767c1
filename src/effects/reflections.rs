//! Reflections on wet and smooth surfaces: screen-space reflections (SSR), and where those find nothing, rays through
//! the objects' BVH and the land. McGuire and Mara, "Efficient GPU Screen-Space Ray Tracing", 2014.

use crate::frame::{Effect, EffectInfo, Frame, Knob, Output, Plan, Setup, Stage};
use crate::gpu::{Blend, Depth, GraphicsDesc, Load, Pipeline, RenderTarget, Result};
use crate::shaders::{ReflectionPush, ReflectionUniforms, reflections, slots, spec};
use crate::world::World;

pub static INFO: EffectInfo = EffectInfo {
    name: "reflections",
    summary: "Reflections on wet and smooth surfaces and glass, by SSR and rays traced in software",
    color: [110, 200, 205],
    knobs: &[&ROUGHNESS, &STEPS, &PIXELS],
    outputs: &[&LIGHT],
    applies: has_smooth_surfaces,
    build: |setup| Ok(Box::new(Reflections::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static LIGHT: Output = Output::image(slots::REFLECTED_LIGHT, [0.0; 4]);

const ROUGHEST: f32 = 0.5;

static ROUGHNESS: Knob = Knob::quality(
    "reflections.roughness",
    "Roughness up to which a surface mirrors its surroundings",
    0.0..=ROUGHEST as f64,
    [0.0, 0.28, 0.36, 0.42, 0.42],
);
static STEPS: Knob = Knob::quality(
    "reflections.steps",
    "Steps of each ray across the screen",
    4.0..=64.0,
    [6.0, 8.0, 16.0, 24.0, 40.0],
)
.whole();
static PIXELS: Knob = Knob::quality(
    "reflections.pixels",
    "Width in pixels of the square that shares a ray; lower is finer",
    1.0..=4.0,
    [4.0, 3.0, 2.0, 1.0, 1.0],
)
.whole();

/// A shore is wet.
fn has_smooth_surfaces(world: &World) -> bool {
    let mut materials = world.looks.iter().flat_map(|look| &look.materials);
    let has_shore = world.scene.terrain.is_some() && world.scene.water.is_some();
    has_shore || materials.any(|material| material.roughness < ROUGHEST || material.roughness_map.is_some())
}

struct Reflections {
    target: RenderTarget,
    trace: Pipeline,
}

impl Reflections {
    fn new(setup: &Setup) -> Result<Self> {
        let target = target(setup)?;
        let desc = GraphicsDesc {
            constants: &[spec::STEPS.set(setup.settings.whole(&STEPS))],
            ..GraphicsDesc::fullscreen(&reflections::TRACE_FRAG, Depth::Ignore, Blend::Replace)
        };
        Ok(Self { trace: setup.graphics("reflections", &target, &[], desc)?, target })
    }
}

fn target(setup: &Setup) -> Result<RenderTarget> {
    setup.coarse_target(&LIGHT, &PIXELS, Load::Clear([0.0; 4]))
}

impl Effect for Reflections {
    fn prepare(&mut self, frame: &Frame, plan: &mut Plan) {
        let (roughest, step) = (frame.settings.get(&ROUGHNESS), frame.settings.whole(&PIXELS));
        plan.effects.reflections = ReflectionUniforms { roughest, pixel_step: step as i32 };
    }

    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        if stage == Stage::Lighting {
            let push = ReflectionPush { has_history: (frame.age > 0).into() };
            frame
                .render("trace", &self.target)
                .run_with(&self.trace, &[], |cmd| cmd.push(&push).draw_fullscreen());
        }
    }

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.target = target(setup)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use crate::renderer::testing::Rig;

    /// The light in the middle of a wall, which has a sunlit red block behind the eye.
    fn mirrored(material: &str, effects: &[&str]) -> glam::Vec3 {
        let scene = format!(
            "[sun]\nazimuth = 0\nelevation = 60\n[material.red]\ncolor = [0.8, 0, 0]\n[material.wall]\nroughness = 0\n{material}\n\
             [[object]]\nid = 'wall'\nshape = {{ kind = 'box', size = [4, 4, 0.1] }}\nmaterial = 'wall'\n\
             [[object]]\nid = 'block'\nshape = {{ kind = 'box', size = [4, 4, 1] }}\nmaterial = 'red'\nposition = [0, 0, 9]"
        );
        let mut rig = Rig::of(&scene, effects, &[]);
        rig.draw(DVec3::Z * 3.0, DVec3::ZERO, 0.0);
        Rig::middle_of(&rig.targets().color.image).truncate()
    }

    #[test]
    fn a_mirror_and_a_pane_show_what_is_behind_the_eye() {
        let mirror = "metallic = 1\ncolor = [1, 1, 1]";
        let (on, off) = (mirrored(mirror, &["objects", "reflections"]), mirrored(mirror, &["objects"]));
        assert!(on.x > 0.2 && on.y < 0.05 * on.x && off.y > 0.5 * off.x, "{on} and {off}");
        // Each of a pane's two faces reflects 4% head on.
        let pane = mirrored("opacity = 0.1\ncolor = [0, 0, 0]", &["objects", "reflections"]);
        assert!(((pane.x - pane.y) / on.x - 0.077).abs() < 0.01, "{pane} and {on}");
    }
}
