//! An object's many instances: listed, read from a CSV file, on a grid, or scattered.

mod header;
mod number;
mod sheet;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;

use anyhow::{Context, Result, ensure};
use glam::{DVec2, DVec3, IVec2, UVec3};

use self::sheet::{Column, read_rows};
use super::Rng;
use super::files::Files;
use super::scene::{Grid, Instance, Instances, Object, Scatter};
use crate::geometry::limits::MAX_INSTANCES;

const COLUMNS: [Column; 5] =
    [("x", None), ("y", Some(0.0)), ("z", None), ("yaw", Some(0.0)), ("scale", Some(1.0))];

pub fn instances_of(object: &Object, seed: u32, files: &mut Files) -> Result<Vec<Instance>> {
    Ok(match (&object.instances, &object.grid, &object.scatter) {
        (Some(Instances::Listed(listed)), ..) => listed.clone(),
        (Some(Instances::File(name)), ..) => {
            let text = files.text(&files.path(name))?;
            let mut warn = |warning| files.warn(format!("{}: {warning}", name.display()));
            from_csv(&text, &mut warn).with_context(|| name.display().to_string())?
        }
        (_, Some(grid), _) => on_grid(grid),
        (.., Some(scatter)) => scattered(scatter, &object.id, seed),
        _ => vec![Instance::default()],
    })
}

/// Centred in x and z, and upwards in y.
fn on_grid(&Grid { count, spacing }: &Grid) -> Vec<Instance> {
    let middle = (count.as_dvec3() - 1.0).with_y(0.0) / 2.0;
    let cell = |index| UVec3::new(index % count.x, index / count.x / count.z, index / count.x % count.z);
    let total = if count.min_element() == 0 { 0 } else { count.element_product() };
    (0..total)
        .map(|index| Instance {
            position: (cell(index).as_dvec3() - middle) * spacing,
            ..Instance::default()
        })
        .collect()
}

/// Seeded by the object's id, so that editing the rest of the scene moves none of them.
fn scattered(scatter: &Scatter, id: &str, seed: u32) -> Vec<Instance> {
    let name = id.bytes().fold(0_i32, |sum, byte| sum.wrapping_mul(131).wrapping_add(byte.into()));
    let mut rng = Rng::new(IVec2::new(name, 0), seed);
    let instance = |_| {
        let at = DVec2::from_angle(TAU * f64::from(rng.next_f32()))
            * scatter.radius
            * f64::from(rng.next_f32()).sqrt();
        let (yaw, scale) = (rng.between(0.0, 360.0), rng.between(scatter.scale.x, scatter.scale.y));
        Instance { position: DVec3::new(at.x, 0.0, at.y), yaw, scale }
    };
    (0..scatter.count).map(instance).collect()
}

fn from_csv(text: &str, warn: &mut dyn FnMut(String)) -> Result<Vec<Instance>> {
    let mut instances = Vec::new();
    read_rows(text, COLUMNS, warn, &mut |[x, y, z, yaw, scale]| {
        ensure!(instances.len() < MAX_INSTANCES, "it has more than the limit of {MAX_INSTANCES} instances");
        let instance = Instance { position: DVec3::new(x, y, z), yaw: yaw as f32, scale: scale as f32 };
        instance.validate().map(|()| instances.push(instance))
    })?;
    Ok(instances)
}
