//! Endless terrain: CDLOD patches that take their heights from the ground map, and are shaded in a deferred pass.
//! Strugar, "Continuous Distance-Dependent Level of Detail for Rendering Heightmaps", 2009.

use ash::vk::{CullModeFlags, Format};
use glam::UVec2;

use crate::frame::{
    Effect, EffectInfo, Frame, GBuffer, Geometry, HiZ, Knob, Mobility, Plan, Setup, Stage, ViewPass, Views,
};
use crate::gpu::Access::{Color, DepthTest, DepthWrite};
use crate::gpu::{
    Blend, Depth, DescriptorSet, GraphicsDesc, Image, ImageDesc, Load, Pipeline, RenderTarget, Result,
};
use crate::sets;
use crate::shaders::common::CAMERA_VIEW;
use crate::shaders::{spec, terrain};
use crate::techniques::Cdlod;

pub static INFO: EffectInfo = EffectInfo {
    name: "terrain",
    summary: "Endless eroded mountains, with CDLOD",
    color: [176, 137, 98],
    knobs: &[&DETAIL, &TEXELS, &STONES, &CRAGS, &PARALLAX],
    applies: |world| world.ground.is_some(),
    build: |setup| Ok(Box::new(Terrain::new(setup)?)),
    ..EffectInfo::DEFAULT
};

static DETAIL: Knob = Knob::quality(
    "terrain.detail",
    "Range of each CDLOD level, in its own grid cells; higher gives smaller triangles",
    32.0..=224.0,
    [32.0, 104.0, 200.0, 224.0, 224.0],
)
.whole();

pub static TEXELS: Knob = Knob::quality(
    "terrain.texels",
    "Resolution of each level of the terrain clipmap, which sets the detail of distant slopes",
    512.0..=2048.0,
    [512.0, 1024.0, 1024.0, 1024.0, 2048.0],
)
.powers_of_two();

static STONES: Knob = Knob::quality(
    "terrain.stones",
    "Layers of detail texture on near ground: pebbles, rock, turf and forest floor",
    0.0..=2.0,
    [0.0, 1.0, 2.0, 2.0, 2.0],
)
.whole();

static CRAGS: Knob = Knob::quality(
    "terrain.crags",
    "Layers of texture for the joints and ledges of cliffs; 0 leaves plain strata",
    0.0..=2.0,
    [0.0, 2.0, 2.0, 2.0, 2.0],
)
.whole();

static PARALLAX: Knob = Knob::quality(
    "terrain.parallax",
    "Parallax occlusion mapping steps through shingle; 0 leaves it flat",
    0.0..=32.0,
    [0.0, 0.0, 8.0, 12.0, 24.0],
)
.whole();

struct Terrain {
    patches: Cdlod,
    hi_z: Option<HiZ>,
    set: DescriptorSet,
    map: DescriptorSet,
    shape: Geometry,
    caster: Pipeline,
    material: Pipeline,
    passes: Passes,
}

struct Passes {
    shape: RenderTarget,
    material: RenderTarget,
}

impl Terrain {
    fn new(setup: &Setup) -> Result<Self> {
        let (patches, passes) = (Cdlod::land(setup, setup.settings.get(&DETAIL))?, Passes::new(setup)?);
        let set = setup.set("terrain", &sets::terrain::Draw { selected: &patches.selected })?;
        // The light's view is mirrored, so there this keeps the slopes that face away from it. Those cast
        // every shadow, and lit ground then has no depth of its own to stripe itself with.
        let shape =
            GraphicsDesc { cull: CullModeFlags::BACK, ..GraphicsDesc::new(&terrain::DRAW_VERT, None) };
        let drape = setup.world.drape.as_ref();
        let (size, texels) = drape.map_or((UVec2::ONE, &[[0; 4]][..]), |drape| (drape.size, &drape.texels));
        let desc = ImageDesc::flat(Format::R8G8B8A8_SRGB, size).mips(u32::MAX);
        let map = Image::upload(setup.gpu, "terrain map", desc, texels)?;
        let desc =
            ImageDesc::square(Format::R8G8B8A8_UNORM, terrain::TILE_TEXELS).layers(terrain::TILE_COUNT);
        let tiles = Image::new(setup.gpu, "terrain tiles", desc.mips(u32::MAX).storage())?;
        setup.bake(&terrain::TILES_COMP, &tiles, &())?;
        let map = setup.set("terrain maps", &sets::terrain::Material { map: &map, tiles: &tiles })?;
        let material = GraphicsDesc {
            constants: &[
                spec::HAS_MAP.set(drape.is_some()),
                spec::DETAIL_SCALES.set(setup.settings.whole(&STONES)),
                spec::CRAG_SCALES.set(setup.settings.whole(&CRAGS)),
                spec::PARALLAX_STEPS.set(setup.settings.whole(&PARALLAX)),
            ],
            ..GraphicsDesc::rays(&terrain::MATERIAL_FRAG, Depth::DRAWN, Blend::Replace)
        };
        Ok(Self {
            shape: setup.geometry("terrain shape", &passes.shape, &[&set], shape)?,
            caster: setup.caster("terrain caster", &[&set], shape)?,
            material: setup.graphics("terrain material", &passes.material, &[&map], material)?,
            hi_z: HiZ::new(setup)?,
            map,
            patches,
            set,
            passes,
        })
    }

    /// Terrain is the first surface, so every pixel with depth is its own. Shading those afterwards spends
    /// nothing on overdraw, or on the edges of thin, distant triangles.
    fn draw(&mut self, frame: &mut Frame) {
        if let Some(hi_z) = &self.hi_z {
            self.patches.select_first_phase(frame);
            self.draw_shape(frame, 0);
            hi_z.build(frame);
            self.patches.select_second_phase(frame);
            self.draw_shape(frame, 1);
        } else {
            self.patches.select(frame, CAMERA_VIEW, 1);
            self.draw_shape(frame, 0);
        }
        let pass = frame.render("material", &self.passes.material);
        pass.run_with(&self.material, &[&self.map], |cmd| cmd.draw_fullscreen());
    }

    fn draw_shape(&self, frame: &mut Frame, lane: u32) {
        frame.render_geometry("shape", &self.passes.shape, |pass, purpose| {
            self.patches
                .declare(pass)
                .run_with(&self.shape[purpose], &[&self.set], |cmd| self.patches.draw(cmd, lane));
        });
    }
}

impl Passes {
    fn new(setup: &Setup) -> Result<Self> {
        let GBuffer { albedo, normal, depth, .. } = &setup.targets.gbuffer;
        let material =
            [(albedo, Color, Load::Discard), (normal, Color, Load::Discard), (depth, DepthTest, Load::Keep)];
        Ok(Self {
            shape: RenderTarget::new(setup.gpu, "terrain shape", &[(depth, DepthWrite, Load::Keep)])?,
            material: RenderTarget::new(setup.gpu, "terrain material", &material)?,
        })
    }
}

impl Effect for Terrain {
    fn record(&mut self, stage: Stage, frame: &mut Frame) {
        if stage == Stage::Occluders {
            self.draw(frame);
        }
    }

    fn prepare(&mut self, _: &Frame, plan: &mut Plan) {
        plan.effects.terrain.is_drawn = 1;
    }

    fn draw_views(&mut self, views: &Views, pass: ViewPass, frame: &mut Frame) {
        let ViewPass::Shadow(target, Mobility::Static) = pass else { return };
        self.patches.select(frame, views.first, views.count);
        self.patches.declare(frame.render_views("cast", target, views)).run_with(
            &self.caster,
            &[&self.set],
            |cmd| {
                views.for_each(cmd, |cmd, lane| self.patches.draw(cmd, lane));
            },
        );
    }

    fn resize(&mut self, setup: &Setup) -> Result<()> {
        self.passes = Passes::new(setup)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use glam::{DVec3, Vec3};

    use crate::frame::GBuffer;
    use crate::renderer::testing::Rig;

    const COARSEST: [(&str, f64); 2] = [("terrain.detail", 32.0), ("render.scale", 2.0)];

    fn depths(rig: &mut Rig, eye: DVec3) -> Vec<f32> {
        rig.draw(eye, eye + DVec3::new(10.0, -9.0, 3.0), 0.0);
        rig.targets().gbuffer.depth.download().unwrap()
    }

    #[test]
    fn no_crack_shows_between_levels_of_detail() {
        let mut rig = Rig::valley(&["terrain"], &COARSEST);
        for (x, z, height) in
            [(700.0, -2300.0, 30.0), (-431_000.5, 250_000.25, 140.0), (9000.0, 9000.0, 2500.0)]
        {
            let eye = DVec3::new(x, rig.ground_height(x, z) + height, z);
            assert_eq!(
                depths(&mut rig, eye).iter().filter(|&&depth| depth == 0.0).count(),
                0,
                "holes from {eye}"
            );
        }
    }

    /// A level that popped in would move a whole patch by a good share of a cell between two frames.
    #[test]
    fn levels_of_detail_change_without_a_pop() {
        let mut rig = Rig::valley(&["terrain"], &COARSEST);
        let start = DVec3::new(700.0, rig.ground_height(700.0, -2300.0) + 150.0, -2300.0);
        let mut before = depths(&mut rig, start);
        for step in 1..80 {
            let now = depths(&mut rig, start + DVec3::X * 0.25 * f64::from(step));
            let jumped = before.iter().zip(&now).filter(|(a, b)| (*a / *b - 1.0).abs() > 0.008).count();
            assert!(jumped < now.len() / 100, "{jumped} pixels jumped at step {step}");
            before = now;
        }
    }

    /// What the G-buffer holds for a pixel.
    struct Texel {
        green: f32,
        roughness: f32,
        normal: Vec3,
    }

    fn texels(rig: &mut Rig, eye: DVec3, target: DVec3) -> Vec<Texel> {
        rig.draw(eye, target, 0.0);
        let GBuffer { albedo, normal, depth, .. } = &rig.targets().gbuffer;
        let surfaces =
            albedo.download::<[u8; 4]>().unwrap().into_iter().zip(normal.download::<u32>().unwrap());
        let unpack = |(albedo, normal): ([u8; 4], u32)| {
            let [x, z] = [0, 10].map(|shift| (normal >> shift & 1023) as f32 / 511.5 - 1.0);
            Texel {
                green: (f32::from(albedo[1]) / 255.0).powi(2),
                roughness: (normal >> 24 & 63) as f32 / 63.0,
                normal: Vec3::new(x, 1.0 - x.abs() - z.abs(), z).normalize(),
            }
        };
        let drawn = surfaces.zip(depth.download::<f32>().unwrap()).filter(|(_, depth)| *depth > 0.0);
        drawn.map(|(surface, _)| unpack(surface)).collect()
    }

    fn mean(values: impl Iterator<Item = f32>) -> f32 {
        let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
        sum / count
    }

    /// The first point of the cove's beach that is so high.
    fn beach_at(rig: &Rig, height: f64) -> DVec3 {
        let mut inland = (-600..200).map(|step| 0.1 * f64::from(step));
        DVec3::new(inland.find(|&x| rig.ground_height(x, -30.0) > height).unwrap(), height, -30.0)
    }

    #[test]
    fn the_beach_is_dark_and_glossy_only_near_the_water() {
        let mut rig = Rig::valley(&["terrain"], &[]);
        let [wet, dry] = [0.2, 0.8].map(|height| {
            let spot = beach_at(&rig, height);
            let seen = texels(&mut rig, spot + DVec3::new(0.05, 0.6, 0.0), spot);
            [mean(seen.iter().map(|texel| texel.green)), mean(seen.iter().map(|texel| texel.roughness))]
        });
        assert!(wet[0] < 0.7 * dry[0] && wet[1] < 0.3 && dry[1] > 0.7, "{wet:?} and {dry:?}");
    }

    /// Pebbles that stand up hide their far sides, where a flat picture of pebbles shows both alike.
    #[test]
    fn parallax_shows_a_low_eye_the_near_sides_of_pebbles() {
        let [flat, raised] = [0.0, 16.0].map(|steps| {
            let mut rig = Rig::valley(&["terrain"], &[("terrain.parallax", steps), ("render.scale", 2.0)]);
            let spot = beach_at(&rig, 0.8);
            let seen = texels(&mut rig, spot + DVec3::new(0.0, 0.4, 0.6), spot);
            mean(seen.iter().map(|texel| texel.normal.z))
        });
        assert!(raised > flat + 0.03, "{raised} and {flat}");
    }

    #[test]
    fn snow_lies_on_ledges_and_leaves_walls_bare() {
        for crags in [0.0, 2.0] {
            let mut rig = Rig::valley(&["terrain"], &[("terrain.crags", crags), ("render.scale", 2.0)]);
            let seen =
                texels(&mut rig, DVec3::new(650.0, 950.0, -650.0), DVec3::new(-200.0, 1600.0, -2300.0));
            let snowy = |slopes: Range<f32>| {
                let sloping = seen.iter().filter(|texel| slopes.contains(&texel.normal.y));
                mean(sloping.map(|texel| f32::from(texel.green > 0.5)))
            };
            let (ledges, walls) = (snowy(0.65..1.0), snowy(0.0..0.35));
            assert!(ledges > 0.05 && walls < 0.25 * ledges, "{ledges} of ledges and {walls} of walls");
        }
    }
}
