//! Reads the keys of one of a glTF file's animations.

use std::collections::HashMap;

use anyhow::{Context, Result, ensure};
use glam::DVec4;
use serde::Deserialize;
use serde_json::Value;

use super::accessor::Accessor;
use super::asset::Asset;
use super::document::{Document, from_json, item};
use crate::geometry::limits::MAX_KEY_VALUES;
use crate::geometry::{Animation, Curve, Importer, Interpolation};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Written {
    channels: Vec<Channel>,
    samplers: Vec<Sampler>,
}

#[derive(Deserialize)]
struct Channel {
    sampler: usize,
    target: Target,
}

#[derive(Deserialize)]
struct Target {
    node: Option<usize>,
    path: String,
    #[serde(default)]
    extensions: Value,
}

#[derive(Deserialize)]
struct Sampler {
    input: usize,
    output: usize,
    #[serde(default)]
    interpolation: Interpolation,
}

/// The curves that move one node.
#[derive(Default)]
pub struct NodeCurves {
    pub translation: Option<Curve>,
    pub rotation: Option<Curve>,
    pub scale: Option<Curve>,
    /// One for each morph target, or none.
    pub weights: Vec<Curve>,
}

/// An animation that has its keys, but as yet no bones.
#[derive(Default)]
pub struct Channels {
    pub animation: Animation,
    pub nodes: HashMap<usize, NodeCurves>,
    /// Where the times of each input accessor begin. Channels often share them.
    inputs: HashMap<usize, u32>,
}

/// An animation without a name goes by its number.
pub fn names(document: &Document) -> Vec<String> {
    #[derive(Deserialize)]
    struct Named {
        name: String,
    }
    let named = document.animations.iter().map(|written| serde_json::from_str::<Named>(written.get()).ok());
    let names = named.map(|named| named.map(|named| named.name).filter(|name| !name.is_empty()));
    names.enumerate().map(|(number, name)| name.unwrap_or_else(|| number.to_string())).collect()
}

impl Channels {
    pub fn read(importer: &mut Importer, asset: &Asset, index: usize) -> Result<Self> {
        let written: Written = from_json(asset.document.animations[index].get())?;
        let mut channels = Self::default();
        for (nth, Channel { sampler, target }) in written.channels.iter().enumerate() {
            let mut add = || match target.node_and_path() {
                Some((node, path)) => {
                    channels.add(asset, item(&written.samplers, "samplers", *sampler)?, node, path)
                }
                None => {
                    importer
                        .warn(asset.path, "ignoring the animation of materials, lights and cameras' lenses");
                    Ok(())
                }
            };
            add().with_context(|| format!("channels[{nth}]"))?;
        }
        Ok(channels)
    }

    fn add(&mut self, asset: &Asset, sampler: &Sampler, node: usize, path: &str) -> Result<()> {
        let mesh = item(&asset.document.nodes, "nodes", node)?.mesh;
        let (width, curves) = match path {
            "weights" => (
                1,
                mesh.and_then(|mesh| asset.document.meshes.get(mesh)).map_or(0, |mesh| mesh.target_count()),
            ),
            "rotation" => (4, 1),
            _ => (3, 1),
        };
        let (input, output) = (
            Accessor::open(asset, sampler.input, 1..=1)?,
            Accessor::open(asset, sampler.output, width..=width)?,
        );
        if input.count == 0 || curves == 0 {
            return Ok(());
        }
        let interpolation = sampler.interpolation;
        let count =
            input.count.saturating_mul(if interpolation == Interpolation::CubicSpline { 3 } else { 1 });
        let wanted = count.saturating_mul(curves);
        ensure!(
            wanted <= MAX_KEY_VALUES - self.animation.values.len(),
            "over the limit of {MAX_KEY_VALUES} keys"
        );
        ensure!(output.count >= wanted, "it has {} of the {wanted} values that its keys need", output.count);

        let first_time = self.add_times(sampler.input, &input)?;
        let values = &mut self.animation.values;
        let mut read = Vec::new();
        for curve in 0..curves {
            read.push(Curve {
                interpolation,
                keys: input.count as u32,
                first_time,
                first_value: values.len() as u32,
            });
            for nth in 0..count {
                let value = output.get(nth * curves + curve)?;
                // Rotations are rounded when written. A spline's tangents have any length.
                let is_unit = width == 4 && interpolation != Interpolation::CubicSpline;
                values.push(if is_unit { value.normalize_or(DVec4::W) } else { value }.as_vec4());
            }
        }
        let node = self.nodes.entry(node).or_default();
        match path {
            "translation" => node.translation = read.pop(),
            "rotation" => node.rotation = read.pop(),
            "scale" => node.scale = read.pop(),
            _ => node.weights = read,
        }
        Ok(())
    }

    fn add_times(&mut self, index: usize, input: &Accessor) -> Result<u32> {
        if let Some(&known) = self.inputs.get(&index) {
            return Ok(known);
        }
        let Animation { times, duration, .. } = &mut self.animation;
        let first = times.len();
        for nth in 0..input.count {
            times.push(input.get(nth)?.x as f32);
        }
        ensure!(times[first..].is_sorted(), "accessors[{index}]: its times are not in order");
        *duration = duration.max(times[times.len() - 1]);
        self.inputs.insert(index, first as u32);
        Ok(first as u32)
    }
}

impl Target {
    /// `None` for anything but a node's transform or weights, which `KHR_animation_pointer` may name too.
    fn node_and_path(&self) -> Option<(usize, &str)> {
        let (node, path) = match self.extensions["KHR_animation_pointer"]["pointer"].as_str() {
            Some(pointer) => {
                let (node, path) = pointer.strip_prefix("/nodes/")?.split_once('/')?;
                (node.parse().ok()?, path)
            }
            None => (self.node?, self.path.as_str()),
        };
        ["translation", "rotation", "scale", "weights"].contains(&path).then_some((node, path))
    }
}
