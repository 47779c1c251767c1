//! Reads a route's line from GeoJSON (RFC 7946), and from the looser forms that tools write.

mod choose;
mod features;
mod join;
#[cfg(test)]
mod tests;

use anyhow::{Context, Result, bail, ensure};
use glam::{DVec2, DVec3};
use serde_json::Value;

use self::features::{Feature, features};
use crate::document::{Syntax, ensure_text, excerpt, mend, plain};
use crate::world::projection::from_web_mercator;
use crate::world::scene::Place;

/// The codes that Web Mercator has gone by.
const WEB_MERCATOR: [&str; 4] = ["3857", "3785", "900913", "102100"];

/// The only line in `text`, or the one whose features have the name or id `wanted`.
pub fn read_line(text: &str, wanted: Option<&str>, place: &Place) -> Result<Vec<DVec3>> {
    let mended;
    let nodes = match features::parse(text) {
        Ok(nodes) => nodes,
        Err(_) => {
            ensure_text(text, "GeoJSON")?;
            mended = mend(text, Syntax::Json);
            features::parse(&mended).or_else(|error| {
                let line = mended.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
                bail!("it is not GeoJSON: {error}, at `{}`", excerpt(line, error.column()))
            })?
        }
    };
    let features = features(&nodes)?;
    let chosen = choose::choose(&features, wanted)?;
    let mut parts = Vec::new();
    for feature in &chosen {
        for part in feature.parts()? {
            parts.push(part.iter().map(|point| locate(point, feature, place)).collect::<Result<_>>()?);
        }
    }
    let line = join::join(parts, place);
    if chosen.len() > 1 { line.with_context(|| choose::choice_among(&chosen)) } else { line }
}

fn locate(point: &Value, feature: &Feature, place: &Place) -> Result<DVec3> {
    let number = |axis: usize| match &point[axis] {
        Value::String(text) => text.chars().filter_map(plain).collect::<String>().trim().parse().ok(),
        other => other.as_f64(),
    };
    let (Some(x), Some(y), altitude) = (number(0), number(1), number(2)) else {
        bail!("a point is {:.60}, but must be [longitude, latitude]", point.to_string())
    };
    ensure!(
        altitude.is_some() || point[2].is_null(),
        "a point's altitude is {}, which is no number",
        point[2]
    );
    let at = match feature.crs {
        _ if x.abs() <= 360.0 && y.abs() <= 360.0 => DVec2::new(x, y),
        Some(crs) if WEB_MERCATOR.iter().any(|code| crs.ends_with(code)) => {
            from_web_mercator(DVec2::new(x, y))
        }
        crs => bail!(
            "the point {x}, {y} is in {}, not in degrees; save the file in EPSG:4326, as `ogr2ogr -t_srs EPSG:4326` does",
            crs.unwrap_or("some projection")
        ),
    };
    place.locate(None, [Some(at.x), Some(at.y), altitude])
}
