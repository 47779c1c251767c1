//! A pipeline for each way in which a material is drawn, made only for the ways that the world has.

use std::mem::offset_of;

use ash::vk::{CompareOp, CullModeFlags, Format};

use super::catalogue::Entry;
use super::crowds::IMPOSTORS;
use super::materials::ANISOTROPY;
use crate::frame::{Geometry, Purpose, Setup};
use crate::geometry::shapes::{Facing, Shape};
use crate::geometry::{Alpha, Map, Material, Vertex};
use crate::gpu::{Blend, Depth, DescriptorSet, GraphicsDesc, Pipeline, Result, VertexInput};
use crate::shaders::objects::{
    self, ALPHA_BLEND, ALPHA_MASK, ALPHA_OPAQUE, FACING_FIXED, FACING_UPRIGHT, FACING_VIEWER,
};
use crate::shaders::{SpecValue, common, spec};

pub const INPUT: VertexInput = VertexInput {
    stride: size_of::<Vertex>(),
    attributes: &[
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, position)),
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, normal)),
        (Format::R32G32_SFLOAT, offset_of!(Vertex, uv)),
        (Format::R8G8B8A8_UNORM, offset_of!(Vertex, color)),
    ],
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Caster,
    Surface,
    MovingSurface,
    Land,
    Impostor,
    ImpostorCaster,
    Glow,
    Glass(Side, Layer),
}

/// Two-sided glass is drawn twice, its far side first, unless that would upset the order of its instances.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Far,
    Near,
    Both,
}

/// Glass that transmits first tints what is behind it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    Filter,
    Light,
}

#[derive(PartialEq)]
struct Variant {
    role: Role,
    cull: CullModeFlags,
    /// Whether a caster needs no more than its positions.
    is_bare: bool,
    is_weathered: bool,
    constants: Vec<SpecValue>,
}

#[derive(Default)]
pub struct Pipelines {
    /// Whether anything moves. If not, no pass needs the motion image.
    pub has_motion: bool,
    built: Vec<(Variant, Geometry)>,
}

impl Pipelines {
    pub fn new(has_motion: bool) -> Self {
        Self { has_motion, built: Vec::new() }
    }

    pub fn get(&self, index: usize, purpose: Purpose) -> &Pipeline {
        &self.built[index].1[purpose]
    }

    /// `sets` are the objects' own, and the material's or the impostors'.
    pub fn index_for(
        &mut self,
        setup: &Setup,
        sets: &[&DescriptorSet],
        entry: &Entry,
        role: Role,
    ) -> Result<usize> {
        let variant = Variant::of(setup, entry, role);
        if let Some(known) = self.built.iter().position(|(known, _)| *known == variant) {
            return Ok(known);
        }
        let geometry = variant.build(setup, sets, self.has_motion)?;
        self.built.push((variant, geometry));
        Ok(self.built.len() - 1)
    }
}

impl Variant {
    fn of(setup: &Setup, entry: &Entry, role: Role) -> Self {
        let world = setup.world;
        let look = &world.looks[entry.key.look];
        let material = &look.materials[entry.material];
        let facing = match world.assets[look.asset].shape.as_ref().and_then(Shape::facing) {
            None => FACING_FIXED,
            Some(Facing::Upright) => FACING_UPRIGHT,
            Some(Facing::Viewer) => FACING_VIEWER,
        };
        let [front, back] = [CullModeFlags::FRONT, CullModeFlags::BACK];
        let (front, back) = if entry.key.is_mirrored { (back, front) } else { (front, back) };
        let cull = match role {
            Role::Glass(Side::Far, _) => front,
            Role::Glass(Side::Near, _) => back,
            Role::Surface | Role::MovingSurface | Role::Land | Role::Glow if !material.is_two_sided => back,
            // A roof that is one sheet must cast a shadow too.
            _ => CullModeFlags::NONE,
        };
        let extras = &world.model_of(entry.key.look).meshes[entry.key.mesh].extras;
        let mut constants = vec![spec::FACING.set(facing), spec::IS_DEFORMED.set(extras.deforms())];
        let is_bare = role == Role::Caster && material.is_opaque();
        if matches!(role, Role::Impostor | Role::ImpostorCaster) {
            constants.clear();
        } else if !is_bare && role != Role::Land {
            let is_shaded = !matches!(role, Role::Caster | Role::Glow);
            let has_tangents = is_shaded && material.normal_map.is_some() && !extras.tangents.is_empty();
            constants.extend(material_constants(material, role));
            constants.extend([
                spec::HAS_TANGENTS.set(has_tangents),
                spec::IS_MIRRORED.set(has_tangents && entry.key.is_mirrored),
                spec::IS_TWO_SIDED.set(cull != back),
                spec::IS_ANISOTROPIC.set(setup.settings.whole(&ANISOTROPY) > 1),
            ]);
        }
        let wear = entry
            .key
            .weathering
            .constants(setup.settings, material)
            .filter(|_| matches!(role, Role::Surface | Role::MovingSurface));
        let is_weathered = wear.is_some();
        constants.extend(wear.into_iter().flatten());
        Self { role, cull, is_bare, is_weathered, constants }
    }

    fn build(&self, setup: &Setup, sets: &[&DescriptorSet], has_motion: bool) -> Result<Geometry> {
        let surface = if has_motion { Setup::surface_beside_moving } else { Setup::surface };
        let constants = &self.constants;
        let grid = IMPOSTORS.constants();
        let impostors = |fragment| GraphicsDesc {
            constants: &grid,
            ..GraphicsDesc::new(&objects::IMPOSTOR_VERT, Some(fragment))
        };
        let desc = |fragment| GraphicsDesc {
            input: INPUT,
            cull: self.cull,
            constants,
            ..GraphicsDesc::new(&objects::DRAW_VERT, Some(fragment))
        };
        let blended = |name, fragment, comparison, blend| {
            let desc = GraphicsDesc { depth: Depth::Test(comparison), blend, ..desc(fragment) };
            setup.geometry(name, &setup.targets.blend_pass, sets, desc)
        };
        let caster = |name, desc| setup.caster(name, sets, desc).map(Geometry::from);
        match self.role {
            Role::Caster if !self.is_bare => caster("cut-out object casters", desc(&objects::CASTER_FRAG)),
            Role::Caster => {
                let input = VertexInput { attributes: &INPUT.attributes[..1], ..INPUT };
                let bare = GraphicsDesc {
                    vertex: &objects::CASTER_VERT,
                    fragment: None,
                    input,
                    ..desc(&objects::CASTER_FRAG)
                };
                caster("object casters", bare)
            }
            Role::Surface if self.is_weathered => {
                let desc =
                    GraphicsDesc { vertex: &objects::WEATHERED_VERT, ..desc(&objects::WEATHERED_FRAG) };
                surface(setup, "weathered objects", sets, desc)
            }
            Role::MovingSurface if self.is_weathered => {
                let (vertex, fragment) = (&objects::WEATHERED_MOVING_VERT, &objects::WEATHERED_MOVING_FRAG);
                setup.moving_surface(
                    "moving weathered objects",
                    sets,
                    GraphicsDesc { vertex, ..desc(fragment) },
                )
            }
            Role::Surface => surface(setup, "objects", sets, desc(&objects::SURFACE_FRAG)),
            Role::Impostor => surface(setup, "object impostors", sets, impostors(&objects::IMPOSTOR_FRAG)),
            Role::ImpostorCaster => {
                caster("object impostor casters", impostors(&common::IMPOSTOR_CASTER_FRAG))
            }
            Role::Land => surface(setup, "objects as land", sets, desc(&objects::LAND_FRAG)),
            Role::MovingSurface => {
                let desc = GraphicsDesc { vertex: &objects::MOVING_VERT, ..desc(&objects::MOVING_FRAG) };
                setup.moving_surface("moving objects", sets, desc)
            }
            Role::Glow => blended("glowing objects", &objects::GLOW_FRAG, CompareOp::EQUAL, Blend::Over),
            Role::Glass(_, Layer::Filter) => {
                blended("tinting glass", &objects::GLASS_FRAG, CompareOp::GREATER, Blend::Multiply)
            }
            Role::Glass(_, Layer::Light) => {
                blended("glass", &objects::GLASS_FRAG, CompareOp::GREATER, Blend::Over)
            }
        }
    }
}

/// Only what a role needs of a material, so that many materials share a pipeline.
fn material_constants(material: &Material, role: Role) -> [SpecValue; 7] {
    let (is_glass, transmits) =
        (matches!(role, Role::Glass(..)), role != Role::Glow && material.transmission > 0.0);
    // Colour, normal, roughness, emissive, occlusion and transmission.
    let is_read = match role {
        Role::Caster => [true, false, transmits, false, false, transmits],
        Role::Glow => [material.is_unlit, false, false, true, false, false],
        _ => [true, true, true, is_glass, true, transmits],
    };
    let bits = |test: fn(&Map) -> bool| {
        let maps = material.maps().into_iter().zip(is_read);
        maps.rfold(0, |bits, (map, is_read)| bits << 1 | u32::from(is_read && map.as_ref().is_some_and(test)))
    };
    let alpha_mode = match material.alpha {
        Alpha::Mask(_) if role != Role::Glow => ALPHA_MASK,
        Alpha::Blend if role != Role::Glow => ALPHA_BLEND,
        _ => ALPHA_OPAQUE,
    };
    [
        spec::MAPS.set(bits(|_| true)),
        spec::MAPS_WITH_OWN_UV.set(bits(|map| map.uv_set > 0)),
        spec::ALPHA_MODE.set(alpha_mode),
        spec::IS_SOLID_PART.set(material.is_blended() && !is_glass && role != Role::Glow),
        spec::IS_UNLIT.set(material.is_unlit),
        spec::TRANSMITS.set(transmits),
        spec::IS_FILTER.set(matches!(role, Role::Glass(_, Layer::Filter))),
    ]
}
