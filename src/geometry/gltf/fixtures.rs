//! Reads a glTF file's cameras, and the lights of `KHR_lights_punctual`.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4};

use anyhow::{Context, Result, bail, ensure};
use glam::Vec3;
use serde::Deserialize;

use super::document::{Document, TreeNode, item};
use crate::geometry::limits::MAX_NUMBER;
use crate::geometry::{Lamp, LampShape, Lens, Projection};

#[derive(Deserialize)]
struct WrittenLight {
    #[serde(rename = "type")]
    kind: String,
    color: Option<Vec3>,
    intensity: Option<f32>,
    range: Option<f32>,
    #[serde(default)]
    spot: Cone,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Cone {
    inner_cone_angle: f32,
    outer_cone_angle: Option<f32>,
}

#[derive(Deserialize)]
struct WrittenCamera {
    name: Option<String>,
    perspective: Option<Frustum>,
    orthographic: Option<Frustum>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Frustum {
    yfov: f64,
    ymag: f64,
    znear: f64,
}

pub fn light_of(node: &TreeNode) -> Option<usize> {
    Some(node.extensions.as_ref()?.light["light"].as_u64()? as usize)
}

pub fn lamp(document: &Document, index: usize) -> Result<Lamp> {
    let lights =
        document.extensions["KHR_lights_punctual"]["lights"].as_array().map_or(&[][..], Vec::as_slice);
    let light = WrittenLight::deserialize(item(lights, "lights", index)?)?;
    let outer = light.spot.outer_cone_angle.unwrap_or(FRAC_PI_4).clamp(1e-3, FRAC_PI_2);
    let shape = match light.kind.as_str() {
        "point" => LampShape::Point,
        "spot" => LampShape::Spot { inner: light.spot.inner_cone_angle.clamp(0.0, outer), outer },
        "directional" => LampShape::Directional,
        other => bail!("it has the unknown type '{other:.40}'"),
    };
    Ok(Lamp {
        shape,
        color: light.color.unwrap_or(Vec3::ONE).clamp(Vec3::ZERO, Vec3::ONE),
        intensity: light.intensity.unwrap_or(1.0).clamp(0.0, MAX_NUMBER as f32),
        range: light.range.filter(|&range| range > 0.0),
    })
}

pub fn lens(document: &Document, node: &TreeNode, index: usize) -> Result<Lens> {
    let camera = WrittenCamera::deserialize(item(&document.cameras, "cameras", index)?)?;
    let frustum =
        camera.perspective.as_ref().or(camera.orthographic.as_ref()).context("it has no projection")?;
    let projection = if camera.perspective.is_some() {
        ensure!(frustum.yfov > 0.0 && frustum.yfov < std::f64::consts::PI, "its `yfov` is {}", frustum.yfov);
        Projection::Perspective(frustum.yfov)
    } else {
        ensure!((1e-9..MAX_NUMBER).contains(&frustum.ymag.abs()), "its `ymag` is {}", frustum.ymag);
        Projection::Orthographic(frustum.ymag.abs())
    };
    let names = camera.name.into_iter().chain(node.name.as_deref().map(String::from));
    Ok(Lens { names: names.filter(|name| !name.is_empty()).collect(), projection, near: frustum.znear })
}
